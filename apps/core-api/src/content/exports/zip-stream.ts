import { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import type { FileStore } from '../files/file-store.js';
import type { ArchiveEntry } from './archive-plan.js';

/** Most other formats are compressed already. */
const COMPRESSIBLE = /^text\/|[/+](json|xml)$/;

/** Opens one file at a time, as fast as the stream is read. Knowing each size lets yazl use ZIP64 where it must. */
export function zipStream(store: FileStore, entries: readonly ArchiveEntry[]): Readable {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const fail = (error: Error): void => void output.destroy(error);
  let current: Readable | undefined;
  zip.on('error', fail);
  output.once('close', () => current?.destroy());

  for (const { path, modified: mtime, content } of entries) {
    const inMemory = Buffer.isBuffer(content);
    const size = inMemory ? content.length : content.size;
    const compress = inMemory || COMPRESSIBLE.test(content.formatCode);
    zip.addReadStreamLazy(path, { mtime, size, compress }, (start) => {
      const opening = inMemory ? Promise.resolve(Readable.from([content])) : store.open(content);
      opening.then((stream) => {
        current = stream.on('error', fail);
        if (output.destroyed) stream.destroy();
        else start(null, stream);
      }, fail);
    });
  }
  zip.end();
  return output;
}
