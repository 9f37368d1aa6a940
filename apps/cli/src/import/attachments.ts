import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { access, constants, realpath, stat } from 'node:fs/promises';
import { basename, isAbsolute, relative, resolve, sep } from 'node:path';
import { Readable } from 'node:stream';
import contentDisposition from 'content-disposition';
import { lookup } from 'mime-types';
import { invalid, quote, type SepalError } from '#domain';
import type { Payload } from '../remote.js';

export interface Folders {
  /** Paths are relative to the sheet's folder. */
  sheet: string;
  /** A real path. A sheet from someone else must not be able to upload any file of this machine. */
  allowed: string;
}

export interface LocalFile {
  path: string;
  name: string;
  size: number;
}

function unreadable(path: string, error: unknown): SepalError {
  const { code = 'error' } = error as NodeJS.ErrnoException;
  const cause =
    code === 'ENOENT' ? "does not exist. Give its path from the sheet's folder" : `cannot be read (${code})`;
  return invalid('F00000', `The file ${quote(path)} ${cause}.`);
}

export async function findFile(given: string, folders: Folders): Promise<LocalFile> {
  const reject = (error: unknown): never => {
    throw unreadable(given, error);
  };
  // Files that come from macOS have their accents decomposed.
  const path = await realpath(resolve(folders.sheet, given))
    .catch(() => realpath(resolve(folders.sheet, given.normalize('NFD'))))
    .catch(reject);
  const inside = relative(folders.allowed, path);
  if (inside.split(sep)[0] === '..' || isAbsolute(inside)) {
    throw invalid(
      'F00000',
      `The file ${quote(given)} is outside ${quote(folders.allowed)}. --files-within allows a wider folder.`,
    );
  }
  await access(path, constants.R_OK).catch(reject);
  const found = await stat(path).catch(reject);
  if (!found.isFile()) throw invalid('F00000', `${quote(given)} is not a file. Name one file in each row.`);
  return { path, name: basename(given), size: found.size };
}

/** Streamed by hand: FormData needs a Blob, and Node's file Blobs stop at 4 GB. */
export function uploadOf({ path, name }: LocalFile): Payload {
  const boundary = randomUUID();
  async function* form(): AsyncGenerator<Buffer> {
    const disposition = contentDisposition(name, { type: 'form-data', fallback: false });
    const type = lookup(name) || 'application/octet-stream';
    yield Buffer.from(
      `--${boundary}\r\nContent-Disposition: ${disposition}; name="file"\r\nContent-Type: ${type}\r\n\r\n`,
    );
    try {
      for await (const chunk of createReadStream(path)) yield chunk as Buffer;
    } catch (error) {
      throw (error as NodeJS.ErrnoException).path === undefined ? error : unreadable(name, error);
    }
    yield Buffer.from(`\r\n--${boundary}--\r\n`);
  }
  return {
    type: `multipart/form-data; boundary=${boundary}`,
    open: () => Readable.from(form(), { objectMode: false }),
  };
}
