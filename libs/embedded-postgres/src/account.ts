import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { lchown, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { StartupError } from '#runtime';
import { errorCode } from './data-folder.js';

export interface Account {
  uid: number;
  gid: number;
}

const NOBODY: Account = { uid: 65_534, gid: 65_534 };

/** Postgres refuses to run as root, so root lends it another account. Other users run it as themselves. */
export async function postgresAccount(cluster: string): Promise<Account | undefined> {
  if (process.getuid?.() !== 0) return undefined;
  if (existsSync(cluster)) {
    const { uid, gid } = await stat(cluster);
    if (uid !== 0) return { uid, gid };
  }
  const id = async (flag: string): Promise<number> =>
    Number((await promisify(execFile)('id', [flag, 'postgres'])).stdout);
  try {
    return { uid: await id('-u'), gid: await id('-g') };
  } catch {
    return NOBODY;
  }
}

/** Gives a file or a whole folder to the account. The top changes last, so that it tells whether all did. */
export async function handOver(path: string, account: Account | undefined): Promise<void> {
  if (!account) return;
  const top = await stat(path);
  if (top.uid === account.uid) return;
  const inside = top.isDirectory() ? await readdir(path, { recursive: true }) : [];
  try {
    for (const name of [...inside, '.']) await lchown(join(path, name), account.uid, account.gid);
  } catch (error) {
    throw new StartupError(
      `Postgres cannot run as root, and ${path} cannot be given to user ${account.uid} (${errorCode(error)}). Run Sepal as another user, or set SEPAL_DATABASE_URL.`,
    );
  }
}
