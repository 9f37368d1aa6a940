import { Linter } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, test } from 'vitest';
import { importsGoDown, SERVER_SOURCE } from '../../scripts/layers.mjs';

function faultsOf(file: string, code: string) {
  const config = {
    files: ['**/*.ts'],
    languageOptions: { parser: tseslint.parser },
    plugins: { sepal: { rules: { layers: importsGoDown } } },
    rules: { 'sepal/layers': 'error' },
  };
  const filename = `${process.cwd()}/${SERVER_SOURCE}/${file}`;
  return new Linter().verify(code, config as any, filename).map(({ messageId }) => messageId);
}

test.each([
  ['content/tasks/a.ts', "import { a } from '../../engine/queue/b.js';", []],
  ['content/tasks/a.ts', "import { a } from '../components/b.js'; import { c } from './d.js';", []],
  ['server.ts', "import { a } from './app/demo/b.js'; import { z } from 'zod';", []],
  ['engine/queue/a.ts', "import { a } from '../../content/tasks/b.js';", ['upwards']],
  ['engine/queue/a.ts', "import type { A } from '../../access/b.js';", ['upwards']],
  ['engine/queue/a.ts', "type A = import('../../access/b.js').A;", ['upwards']],
  ['engine/queue/a.ts', "await import('#core-api/access/b');", ['upwards']],
  ['content/components/a.ts', "export * from '../tasks/b.js';", ['upwards']],
  ['app/demo/a.ts', "import { a } from '../../server.js';", ['upwards']],
  ['billing/a.ts', '', ['unlisted']],
])('the linter on %s with %s', (file, code, faults) => {
  expect(faultsOf(file, code)).toEqual(faults);
});
