import { fileURLToPath } from 'node:url';

// Tests import this module from its source, but what build.mjs makes is only ever in dist/.
const FOLDER = import.meta.url.endsWith('.ts') ? '../../../dist/libs/script-handlers/' : '../';

export function builtFile(name: 'sandbox.mjs' | 'script-api.d.ts'): string {
  return fileURLToPath(new URL(FOLDER + name, import.meta.url));
}
