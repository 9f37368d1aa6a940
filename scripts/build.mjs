// Builds into dist/, skipping each step whose inputs are unchanged. `--server` leaves out the console.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, runNode, say } from './run.mjs';

process.chdir(ROOT);

const STATE = 'dist/.build';
const CONSOLE = 'apps/admin-console';
const RUNTIME_BUILD = 'libs/script-handlers/build.mjs';
const COMMON_INPUTS = ['package.json', 'package-lock.json', 'tsconfig.json', 'scripts/build.mjs'];

function filesUnder(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .filter((name) => name !== 'node_modules' && !name.endsWith('.test.ts'))
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

/** Calls `build` with the inputs that were deleted since the last build, unless nothing has changed. */
function step({ name, inputs, output, build }) {
  const files = [...COMMON_INPUTS, ...inputs].flatMap(filesUnder);
  const hash = createHash('sha256');
  for (const file of files) hash.update(`\0${file}\0`).update(readFileSync(file));
  const digest = hash.digest('hex');

  const stateFile = join(STATE, `${name.replaceAll(' ', '-')}.json`);
  const last = existsSync(stateFile) ? JSON.parse(readFileSync(stateFile, 'utf8')) : { files: [] };
  if (last.digest === digest && existsSync(output)) return;

  say(`Building the ${name}...`);
  mkdirSync(STATE, { recursive: true });
  // No digest until the build has succeeded: a failed one may leave any mix of old and new output.
  writeFileSync(stateFile, JSON.stringify({ files: [...new Set([...last.files, ...files])] }));
  build(last.files.filter((file) => !files.includes(file)));
  writeFileSync(stateFile, JSON.stringify({ files, digest }));
}

step({
  name: 'server',
  inputs: ['apps/core-api/src', 'apps/cli/src', 'libs', 'bench'],
  output: 'dist/apps',
  build(deleted) {
    const buildInfo = join(STATE, 'server.tsbuildinfo');
    const stale = deleted.flatMap((file) => ['.js', '.js.map'].map((end) => file.replace(/\.ts$/, end)));
    for (const file of stale) rmSync(join('dist', file), { force: true });
    // tsc does not notice missing outputs, so it starts afresh whenever some are gone.
    if (stale.length > 0 || !existsSync('dist/apps')) rmSync(buildInfo, { force: true });
    runNode(['node_modules/typescript/bin/tsc', '--noCheck', '--tsBuildInfoFile', buildInfo]);
    if (existsSync(RUNTIME_BUILD)) runNode([RUNTIME_BUILD]);
  },
});

if (!process.argv.includes('--server') && existsSync(join(CONSOLE, 'vite.config.ts'))) {
  step({
    name: 'console',
    inputs: [CONSOLE, 'libs'],
    output: 'dist/admin-console/index.html',
    build() {
      const output = ['--outDir', join(ROOT, 'dist/admin-console'), '--emptyOutDir'];
      runNode([join(ROOT, 'node_modules/vite/bin/vite.js'), 'build', ...output, '--logLevel', 'warn'], {
        cwd: CONSOLE,
        env: { ...process.env, NODE_ENV: 'production' },
      });
    },
  });
}
