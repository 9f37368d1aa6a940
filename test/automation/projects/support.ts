import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from '../../support/server.js';

/** Texts by path. Null deletes a file. */
export type Files = Record<string, string | null>;

export const ORDERS: Files = {
  'settings.yaml': 'name: orders',
  'model/Order.cls.yaml':
    'tags:\n  Total: currency\n  Size: [S, M]\n  Marks: { type: string, multivalued: true }\n',
  'model/check.hdl.yaml': 'phase: before\naction: create\nfilter: { class: Order, Total: { lessThan: 0 } }\n',
  'model/check.js': "throw ExceptionBuilder.createFunctionalException('F00039', 'Negative');\n",
};

export function packed(files: Files) {
  const entries = Object.entries(files).flatMap(([path, text]) =>
    text === null ? [] : [[path, Buffer.from(text).toString('base64')]],
  );
  return { files: Object.fromEntries(entries) };
}

export function writeFiles(files: Files, folder = scratchFolder()): string {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    if (text === null) rmSync(join(folder, path));
    else writeFileSync(join(folder, path), text);
  }
  return folder;
}

export class Repository {
  readonly folder = scratchFolder();

  constructor() {
    this.git('init', '--initial-branch=main');
  }

  git(...args: string[]): string {
    const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'];
    const options = { cwd: this.folder, encoding: 'utf8', stdio: 'pipe' } as const;
    return execFileSync('git', [...settings.flatMap((one) => ['-c', one]), ...args], options).trim();
  }

  commit(files: Files, message = 'Change'): string {
    writeFiles(files, this.folder);
    this.git('add', '--all');
    this.git('commit', '--message', message);
    return this.git('rev-parse', 'HEAD');
  }
}
