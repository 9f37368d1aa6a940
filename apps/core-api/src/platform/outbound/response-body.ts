import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { brotliDecompress, gunzip, inflate, inflateRaw } from 'node:zlib';
import { headerValue, type HeaderList } from './redirects.js';

type Decoder = (bytes: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;

const DECODERS = new Map<string, Decoder>([
  ['gzip', promisify(gunzip)],
  ['x-gzip', promisify(gunzip)],
  ['br', promisify(brotliDecompress)],
  // Some servers leave out the zlib header, whose low four bits are always 8.
  [
    'deflate',
    (bytes, options) => promisify(bytes.readUInt8() % 16 === 8 ? inflate : inflateRaw)(bytes, options),
  ],
]);

export class BodyTooLargeError extends Error {
  override readonly name = 'BodyTooLargeError';
}

async function collect(stream: Readable, maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > maxBytes) throw new BodyTooLargeError();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, size);
}

/** The decompressed body, and the headers that still describe it. An unknown coding is left as it came. */
export async function readBody(
  stream: Readable,
  headers: HeaderList,
  maxBytes: number,
): Promise<{ headers: HeaderList; body: Buffer }> {
  const body = await collect(stream, maxBytes);
  const decode = DECODERS.get(headerValue(headers, 'content-encoding')?.trim().toLowerCase() ?? '');
  if (!decode || body.length === 0) return { headers, body };
  try {
    return {
      headers: headers.filter(([name]) => name !== 'content-encoding' && name !== 'content-length'),
      body: await decode(body, { maxOutputLength: maxBytes }),
    };
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE' ? new BodyTooLargeError() : error;
  }
}
