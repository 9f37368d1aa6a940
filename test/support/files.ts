import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { loadSheetJs } from '#sheets/cell-formats';

/** A file of test/files, which real programs wrote. */
export const samplePath = (name: string) => fileURLToPath(new URL(`../files/${name}`, import.meta.url));
export const sample = (name: string) => readFileSync(samplePath(name));

/** What an extractor takes. By default neither its name nor its type tells its format. */
export const extractable = (bytes: Buffer, name = 'upload', formatCode = 'application/octet-stream') => ({
  name,
  formatCode,
  size: bytes.length,
  open: () => Promise.resolve(Readable.from([bytes])),
});

/** The container of Office's binary formats, with these streams. */
export function compoundOf(streams: Record<string, Buffer>): Buffer {
  const { CFB } = loadSheetJs();
  const container = CFB.utils.cfb_new();
  for (const [path, content] of Object.entries(streams)) CFB.utils.cfb_add(container, `/${path}`, content);
  return Buffer.from(CFB.write(container, { type: 'buffer' }));
}
