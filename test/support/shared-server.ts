import { afterAll, beforeAll } from 'vitest';
import { Api } from './api.js';
import { startSepal, type Sepal, type SepalOptions } from './server.js';

/** One server for a test file. Each test takes a scope of its own on it. */
export function useServer(options?: SepalOptions | (() => SepalOptions | Promise<SepalOptions>)) {
  let running: Sepal;
  beforeAll(async () => {
    running = await startSepal(typeof options === 'function' ? await options() : options);
  });
  afterAll(() => running?.stop());
  return {
    get server() {
      return running;
    },
    newScope: () => Api.inNewScope(running),
  };
}
