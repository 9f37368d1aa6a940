import { createReadStream, createWriteStream, existsSync } from 'node:fs';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { create, extract, type ReadEntry } from 'tar';
import { z } from 'zod';
import { StartupError, VERSION } from '#runtime';
import { errorCode, syncToDisk, withDraft } from './data-folder.js';

/** What a backup carries of the data folder. */
export const PARTS = ['secrets', 'files', 'postgres'];
const MANIFEST = 'sepal-backup.json';
const REQUIRED = [MANIFEST, 'postgres/PG_VERSION', 'secrets/database-password'];
const FORMAT = 1;
const SYNCS_AT_ONCE = 32;

const manifestSchema = z.object({
  format: z.literal(FORMAT),
  sepal: z.string(),
  createdAt: z.iso.datetime(),
});
export type Manifest = z.infer<typeof manifestSchema>;

/** Writes a data folder at rest as a gzipped tar file. */
export async function writeArchive(root: string, archive: string): Promise<void> {
  const manifest: Manifest = { format: FORMAT, sepal: VERSION, createdAt: new Date().toISOString() };
  await withDraft(join(root, MANIFEST), async () => {
    await writeFile(join(root, MANIFEST), JSON.stringify(manifest));
    const entries = [MANIFEST, ...PARTS].filter((name) => existsSync(join(root, name)));
    await pipeline(
      // Links are followed, as `files` may well lead to another disk.
      create({ cwd: root, follow: true, strict: true }, entries),
      createGzip({ level: 1 }),
      createWriteStream(archive, { flags: 'wx', mode: 0o600 }),
    );
  });
  await syncToDisk(archive);
}

/** Unpacks an archive into an empty folder, and checks that it is a whole backup. */
export async function readArchive(archive: string, target: string): Promise<Manifest> {
  const refusal = (reason: string): StartupError =>
    new StartupError(`${archive} is not a whole Sepal backup (${reason}). Nothing was changed.`);
  try {
    await unpack(archive, target);
  } catch (error) {
    if (/^(Z|TAR)_/.test(errorCode(error))) throw refusal((error as Error).message);
    throw error;
  }

  const missing = REQUIRED.find((name) => !existsSync(join(target, name)));
  if (missing) throw refusal(`it has no ${missing}`);
  const manifest = parseManifest(await readFile(join(target, MANIFEST), 'utf8'));
  if (!manifest) throw refusal(`Sepal ${VERSION} cannot read its ${MANIFEST}`);
  await syncTree(target);
  return manifest;
}

async function unpack(archive: string, target: string): Promise<void> {
  const failed = new AbortController();
  const files = extract({
    cwd: target,
    strict: true,
    preserveOwner: false,
    // Nothing is still being written when a failure is reported and the folder removed.
    sync: true,
    filter: (path, entry) => isPartOfBackup(path, entry as ReadEntry),
  });
  files.on('error', (error) => failed.abort(error));

  // Unzipping apart from tar reads to the very end, where the checksum is.
  await pipeline(createReadStream(archive), createGunzip(), async (chunks: AsyncIterable<Buffer>) => {
    for await (const chunk of chunks) {
      if (!failed.signal.aborted) files.write(chunk);
    }
  });
  if (!failed.signal.aborted) files.end();
  failed.signal.throwIfAborted();
}

function isPartOfBackup(path: string, { type }: ReadEntry): boolean {
  const [top = ''] = path.split('/');
  return [MANIFEST, ...PARTS].includes(top) && ['File', 'Directory', 'Link'].includes(type);
}

function parseManifest(text: string): Manifest | undefined {
  try {
    return manifestSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

async function syncTree(root: string): Promise<void> {
  const names = await readdir(root, { recursive: true });
  for (let start = 0; start < names.length; start += SYNCS_AT_ONCE)
    await Promise.all(names.slice(start, start + SYNCS_AT_ONCE).map((name) => syncToDisk(join(root, name))));
}
