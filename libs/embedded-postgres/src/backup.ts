import { randomUUID } from 'node:crypto';
import { existsSync, realpathSync, statSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import { StartupError } from '#runtime';
import { PARTS, writeArchive } from './archive.js';
import { syncToDisk, withDraft, type DataFolder } from './data-folder.js';
import { lockFolder } from './folder-lock.js';
import { runPostgres } from './postgres.js';

/** Archives the folder while nothing else can use it, so the database and the files agree. */
export async function backUp(folder: DataFolder, archive: string, replace: boolean): Promise<void> {
  checkDestination(folder, archive, replace);
  const lock = await lockFolder(folder, 'Stop it, then back up.');
  try {
    // After a crash this ends a Postgres left running and replays its log. It also proves the data usable.
    await (await runPostgres(folder)).stop();

    const draft = `${archive}.${randomUUID()}.partial`;
    await withDraft(draft, async () => {
      await writeArchive(folder.root, draft);
      await rename(draft, archive);
    });
    await syncToDisk(dirname(archive));
  } finally {
    await lock.release();
  }
}

function checkDestination(folder: DataFolder, archive: string, replace: boolean): void {
  const parent = dirname(archive);
  if (!existsSync(parent)) throw new StartupError(`The folder ${parent} does not exist. Create it first.`);
  if (existsSync(archive)) {
    if (!statSync(archive).isFile())
      throw new StartupError(`${archive} is not a file. Name the archive itself, such as sepal.tar.gz.`);
    if (!replace)
      throw new StartupError(`${archive} exists. Choose another name, or add --force to replace it.`);
  }
  const carried = PARTS.map((part) => join(folder.root, part)).filter((path) => existsSync(path));
  if (carried.some((path) => (realpathSync(parent) + sep).startsWith(realpathSync(path) + sep)))
    throw new StartupError(`${archive} lies among the data to back up. Choose another folder.`);
}
