import { once } from 'node:events';
import { mkdtemp, open, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { StartupError } from '#runtime';
import { handOver } from './account.js';
import { errorCode, syncToDisk, type DataFolder } from './data-folder.js';
import { spawnProgram, type Programs } from './programs.js';
import { keepSecret } from './secrets.js';

export const DATABASE_USER = 'sepal';
const DRAFT_PREFIX = '.initdb-';

/** Runs initdb in a draft folder and renames it, so that a cluster is either whole or absent. */
export async function createCluster(folder: DataFolder, programs: Programs, durable: boolean): Promise<void> {
  const draft = await mkdtemp(join(folder.root, DRAFT_PREFIX));
  const passwordFile = `${draft}.password`;
  try {
    await writeFile(passwordFile, await keepSecret(folder, 'database-password'), { mode: 0o600 });
    await handOver(passwordFile, programs.account);
    await handOver(draft, programs.account);
    await initdb(programs, draft, passwordFile, durable);
    await rename(draft, folder.cluster);
    await syncToDisk(folder.root);
  } finally {
    await removeDrafts(folder);
  }
}

export async function removeDrafts(folder: DataFolder): Promise<void> {
  const drafts = (await readdir(folder.root)).filter((name) => name.startsWith(DRAFT_PREFIX));
  // The initdb of a killed server may still be writing in one; a later start removes it.
  await Promise.allSettled(
    drafts.map((name) => rm(join(folder.root, name), { recursive: true, force: true })),
  );
}

async function initdb(
  programs: Programs,
  cluster: string,
  passwordFile: string,
  durable: boolean,
): Promise<void> {
  const args = [
    `--username=${DATABASE_USER}`,
    '--pwfile=/dev/stdin',
    '--auth=scram-sha-256',
    '--encoding=UTF8',
    '--locale=C',
    ...(durable ? [] : ['--no-sync']),
  ];
  const password = await open(passwordFile);
  let complaint = '';
  try {
    const child = spawnProgram(programs, 'initdb', cluster, args, [password.fd, 'ignore', 'pipe']);
    child.stderr?.on('data', (chunk: Buffer) => (complaint += chunk.toString()));
    await once(child, 'close');
    if (child.exitCode === 0) return;
  } catch (error) {
    complaint = `initdb cannot be run (${errorCode(error)})`;
  } finally {
    await password.close();
  }
  const [reason = ''] = complaint.trim().split('\n');
  throw new StartupError(
    `The embedded database could not be created: ${reason}. Put that right, or set SEPAL_DATABASE_URL.`,
  );
}
