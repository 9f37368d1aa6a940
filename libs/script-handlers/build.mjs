// Builds what tsc does not: the sandbox process, the guest runtime and the script API's declarations.
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'acorn';
import { build } from 'esbuild';
import * as domain from '#domain';

const here = fileURLToPath(new URL('.', import.meta.url));
const output = join(here, '../../dist/libs/script-handlers');

/** The guest gets the domain's dates and its lists of constants, without the libraries behind the rest. */
const guestDomain = {
  name: 'guest-domain',
  setup(bundler) {
    const constants = Object.entries(domain)
      .filter(([, value]) => Array.isArray(value) && value.every((item) => typeof item === 'string'))
      .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`);
    bundler.onResolve({ filter: /^#domain$/ }, ({ path }) => ({ path, namespace: 'guest' }));
    bundler.onLoad({ filter: /^/, namespace: 'guest' }, () => ({
      contents: [`export * from './dates.ts';`, ...constants].join('\n'),
      resolveDir: join(here, '../domain/src'),
    }));
  },
};

async function bundle(entry, options) {
  const { outputFiles } = await build({
    entryPoints: [join(here, entry)],
    absWorkingDir: here,
    bundle: true,
    format: 'esm',
    target: 'node20',
    write: false,
    ...options,
  });
  return outputFiles[0].text;
}

/**
 * A script that evaluates to the guest's `install`. It is handed every top-level value of the bundle to
 * freeze, so that no class that scripts reach only through its instances can be forgotten.
 */
async function guestRuntime() {
  const code = await bundle('src/guest/main.ts', { platform: 'neutral', plugins: [guestDomain] });
  const { body } = parse(code, { ecmaVersion: 'latest', sourceType: 'module' });
  const names = body.flatMap((node) => node.declarations ?? [node]).flatMap((node) => node.id?.name ?? []);
  const exports = body.find((node) => node.type === 'ExportNamedDeclaration');
  const install = `(callNative, frozen) => install(callNative, frozen ? [${names.join(', ')}] : undefined)`;
  return `(function () {\n'use strict';\n${code.slice(0, exports.start)}return ${install};\n})()`;
}

async function declarations() {
  const folder = join(here, 'declarations');
  const files = (await readdir(folder)).sort();
  const texts = await Promise.all(files.map((file) => readFile(join(folder, file), 'utf8')));
  return texts.join('\n').replaceAll(/^\/\* eslint-.*\n/gm, '');
}

await mkdir(output, { recursive: true });
await writeFile(
  join(output, 'sandbox.mjs'),
  await bundle('src/child/main.ts', { platform: 'node', packages: 'external' }),
);
await writeFile(join(output, 'runtime.js'), await guestRuntime());
await writeFile(join(output, 'script-api.d.ts'), await declarations());
