import { existsSync, mkdirSync, readdirSync, renameSync, statSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { StartupError } from '#runtime';
import { PARTS, readArchive } from './archive.js';
import { createDataFolder, dataFolder, syncToDisk, withDraft, type DataFolder } from './data-folder.js';
import { lockFolder } from './folder-lock.js';
import { stopOrphan } from './pid-file.js';
import { runPostgres } from './postgres.js';

export interface Restored {
  createdAt: string;
  /** Where the data that the folder held has gone. */
  setAside: string | undefined;
}

/** Unpacks and tries the backup beside the present data, and only then puts it in its place. */
export async function restore(archive: string, dataDir: string, replace: boolean): Promise<Restored> {
  if (!existsSync(archive) || !statSync(archive).isFile())
    throw new StartupError(`There is no file ${archive}. Name an archive written by sepal backup.`);
  const folder = await createDataFolder(dataDir);
  const lock = await lockFolder(folder, 'Stop it, then restore.');
  try {
    if (!replace && holdsData(folder))
      throw new StartupError(
        `${dataDir} already holds data. Set SEPAL_DATA_DIR to another folder, or add --force to set that data aside.`,
      );
    return await unpackAndSwap(archive, folder);
  } finally {
    await lock.release();
  }
}

async function unpackAndSwap(archive: string, folder: DataFolder): Promise<Restored> {
  const draft = join(folder.root, '.restore');
  await rm(draft, { recursive: true, force: true });
  await mkdir(draft, { mode: 0o700 });
  return withDraft(draft, async () => {
    const { createdAt } = await readArchive(archive, draft);
    await (await runPostgres(dataFolder(draft))).stop();

    if (existsSync(folder.cluster)) await stopOrphan(folder.cluster);
    const setAside = swap(folder, draft);
    await syncToDisk(folder.root);
    return { createdAt, setAside };
  });
}

function holdsData(folder: DataFolder): boolean {
  return [folder.cluster, folder.files, folder.secrets].some(
    (path) => existsSync(path) && readdirSync(path).length > 0,
  );
}

/** Synchronous, so that no signal is handled half-way. A failed move undoes the earlier ones. */
function swap(folder: DataFolder, draft: string): string | undefined {
  const aside = holdsData(folder)
    ? join(folder.root, `replaced-${new Date().toISOString().replaceAll(':', '-')}`)
    : undefined;
  if (aside) mkdirSync(aside, { mode: 0o700 });

  const done: [from: string, to: string][] = [];
  const moveParts = (source: string, target: string): void => {
    for (const part of PARTS.filter((name) => existsSync(join(source, name)))) {
      renameSync(join(source, part), join(target, part));
      done.unshift([join(source, part), join(target, part)]);
    }
  };
  try {
    if (aside) moveParts(folder.root, aside);
    moveParts(draft, folder.root);
  } catch (error) {
    for (const [from, to] of done) renameSync(to, from);
    throw error;
  }
  return aside;
}
