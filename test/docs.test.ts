import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../apps/core-api/src/platform/package-root.js';
import { SETTING_NAMES } from '../apps/core-api/src/platform/settings.js';
import { scratchFolder } from './support/server.js';
import { useServer } from './support/shared-server.js';

const sepal = useServer({ args: ['--demo'] });
const read = (page: string) => readFileSync(join(PACKAGE_ROOT, page), 'utf8');
const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(PACKAGE_ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

const shellOf = (page: string) =>
  [...read(page).matchAll(/^```sh\n(.*?)^```/gms)]
    .map(([, block]) => block!)
    .filter((block) => !block.startsWith('npm '))
    .join('\n');

test('the commands of the README and of the guides answer what their comments show', async () => {
  const commands = ['README.md', 'docs/handlers.md', 'docs/api.md'].map(shellOf).join('\n');
  // A comment shows the output of the command above it, with … for any text.
  const shown = [...commands.matchAll(/^# (.*)$/gm)].map(([, text]) =>
    text!.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replaceAll('…', '.*'),
  );
  const script = commands.replaceAll('localhost:8080', sepal.server.url).replace(/^# .*$/gm, "printf '\\0'");
  const env = { ...process.env, PASSWORD: sepal.server.adminPassword, no_proxy: '*' };
  const { stdout } = await promisify(execFile)('bash', ['-e', '-c', script], { cwd: scratchFolder(), env });

  expect(shown.length).toBeGreaterThan(5);
  expect(stdout.split('\0').slice(0, -1)).toEqual(shown.map((pattern) => expect.stringMatching(pattern)));
});

test('every link between pages leads to a file and a heading', () => {
  const anchorsOf = (page: string) =>
    [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title!
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [
      ...read(page)
        .replace(/```.*?```|`[^`\n]*`/gs, '')
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g),
    ].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(join(PACKAGE_ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

test('the page of settings lists every setting, and no other', () => {
  expect(new Set(read('docs/settings.md').match(/SEPAL_\w+/g))).toEqual(new Set(SETTING_NAMES));
});
