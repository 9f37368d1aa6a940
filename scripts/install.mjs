// Installs the dependencies when they are missing, out of date or built for another Node.js.
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { QUICK_INSTALL_SCRIPTS, ROOT, run, say } from './run.mjs';

process.chdir(ROOT);

const NEEDS_COMPILER = Number.parseInt(process.versions.node) < 22;

function packagesOf(lockFile) {
  return existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, 'utf8')).packages : {};
}

function matchesLockFile() {
  // npm writes this list last, so an interrupted install does not pass.
  const installed = packagesOf('node_modules/.package-lock.json');
  return Object.entries(packagesOf('package-lock.json')).every(
    ([path, { version, optional, devOptional }]) =>
      path === '' || (installed[path] ? installed[path].version === version : optional || devOptional),
  );
}

/** The sandbox's engine is an optional dependency, and npm says nothing when one of those fails to build. */
function sandboxLoads() {
  const engine = NEEDS_COMPILER ? 'isolated-vm' : 'isolated-vm-6';
  return spawnSync(process.execPath, ['--no-node-snapshot', '-e', `require('${engine}')`]).status === 0;
}

// A linked node_modules belongs to another checkout, and npm ci would empty it.
const linked = lstatSync('node_modules', { throwIfNoEntry: false })?.isSymbolicLink();

if (!linked && !(matchesLockFile() && sandboxLoads())) {
  say('Installing the dependencies with npm ci...');
  if (NEEDS_COMPILER)
    say('On Node.js 20 this may compile the script sandbox, which takes 80 seconds or more.');
  const ci = ['ci', '--include=dev', '--include=optional', '--no-audit', '--no-fund'];
  // The addon is thin glue, so debug symbols and heavy optimization would only lengthen the wait.
  const env = { CXXFLAGS: '-g0 -O1', ...process.env };
  if (NEEDS_COMPILER) run('npm', ci, { env });
  else {
    // A plain install would also spend minutes compiling the engine that only Node.js 20 uses.
    run('npm', [...ci, '--ignore-scripts']);
    run('npm', ['rebuild', ...QUICK_INSTALL_SCRIPTS]);
  }

  if (!sandboxLoads()) {
    say(
      'The script sandbox (isolated-vm) could not be built. Install python3, make and a C++ compiler ' +
        '(Debian, Ubuntu: apt-get install python3 make g++; macOS: xcode-select --install) and try again' +
        (NEEDS_COMPILER ? ', or use Node.js 22 or 24, for which it comes ready-built.' : '.'),
    );
    process.exit(1);
  }
}
