import react from '@vitejs/plugin-react';
import { defaultClientConditions, defineConfig } from 'vite';

/** What the server's side of #domain imports. The console uses none of it, so it drops out of the bundle. */
const SERVER_ONLY = /^(node:|iconv-lite$|re2js$|saxes$)/;

export default defineConfig({
  plugins: [react()],
  cacheDir: '../../dist/.build/vite',
  resolve: { conditions: ['source', ...defaultClientConditions] },
  worker: { format: 'es' },
  build: {
    outDir: '../../dist/admin-console',
    emptyOutDir: true,
    reportCompressedSize: false,
    // The editor is large, and loads on demand.
    chunkSizeWarningLimit: 8000,
    rolldownOptions: {
      external: SERVER_ONLY,
      checks: { pluginTimings: false },
      treeshake: {
        moduleSideEffects: [
          { external: true, sideEffects: false },
          { test: /[\\/]libs[\\/][\w-]+[\\/]src[\\/]/, sideEffects: false },
        ],
      },
    },
  },
});
