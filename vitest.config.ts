import { defineConfig } from 'vitest/config';

export default defineConfig({
  cacheDir: 'dist/.build/vitest',
  // `#domain` and the other libs resolve to their source.
  ssr: { resolve: { conditions: ['source', 'node'] } },
  test: {
    include: ['{apps,libs,test}/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    // One more than two cores, since tests also wait: for deadlines, back-offs and restarts.
    maxWorkers: 3,
    testTimeout: 120_000,
    hookTimeout: 180_000,
    teardownTimeout: 60_000,
    expect: { poll: { timeout: 30_000, interval: 100 } },
  },
});
