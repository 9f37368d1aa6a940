import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, runNode } from './run.mjs';

const PROJECTS = { server: 'tsconfig.json', console: 'apps/admin-console/tsconfig.json' };

for (const [name, project] of Object.entries(PROJECTS)) {
  if (!existsSync(join(ROOT, project))) continue;
  const cache = ['--incremental', '--tsBuildInfoFile', `dist/.build/${name}-check.tsbuildinfo`];
  runNode(['node_modules/typescript/bin/tsc', '--project', project, '--noEmit', ...cache]);
}
