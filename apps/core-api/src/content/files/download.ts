import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import contentDisposition from 'content-disposition';
import type { Response } from 'express';
import { SepalError, truncate, type DocumentFile } from '#domain';
import type { ByteRange } from '../../platform/blobs/blob-store.js';
import type { FileStore } from './file-store.js';

const NAME_LENGTH = 255;
const KEPT_ENDING = 20;

/** No file system takes a longer name, and clients refuse a header as long as ours could get. */
function shortened(name: string): string {
  if (name.length <= NAME_LENGTH) return name;
  return truncate(name, NAME_LENGTH - KEPT_ENDING - 1) + name.slice(-KEPT_ENDING).toWellFormed();
}

/** Sends bytes as a download that a browser will not run, whatever they are. */
export async function sendDownload(
  response: Response,
  name: string,
  type: string,
  content: Readable,
): Promise<void> {
  const plainName = shortened(name).replace(/[/\\\p{Cc}]/gu, '_');
  // setHeader, since Express would add a charset that we do not know.
  response.setHeader('Content-Type', type);
  response.setHeader(
    'Content-Disposition',
    contentDisposition(plainName, { fallback: plainName.replace(/[^\x20-\x7e]/gu, '_') }),
  );
  response.setHeader('Content-Security-Policy', "sandbox; default-src 'none'");
  response.setHeader('Cache-Control', 'private, no-cache');
  await pipeline(content, response);
}

/** One range is honoured. A request for several gets the whole file, as HTTP allows. */
function requestedRange(response: Response, size: number, etag: string): ByteRange | undefined {
  const request = response.req;
  if ((request.headers['if-range'] ?? etag) !== etag) return undefined;
  const ranges = request.range(size, { combine: true });
  if (ranges === -1) {
    response.setHeader('Content-Range', `bytes */${size}`);
    throw new SepalError('F00000', 416, `The range lies outside the file, which has ${size} bytes.`);
  }
  return typeof ranges === 'object' && ranges.type === 'bytes' && ranges.length === 1 ? ranges[0] : undefined;
}

export async function sendFile(response: Response, store: FileStore, file: DocumentFile): Promise<void> {
  const etag = `"${file.checksum}"`;
  response.set({ ETag: etag, 'Accept-Ranges': 'bytes' });
  if (response.req.fresh) {
    response.status(304).end();
    return;
  }
  const range = requestedRange(response, file.size, etag);
  const content = await store.open(file, range);
  if (range)
    response.status(206).setHeader('Content-Range', `bytes ${range.start}-${range.end}/${file.size}`);
  response.setHeader('Content-Length', range ? range.end - range.start + 1 : file.size);
  await sendDownload(response, file.name, file.formatCode, content);
}
