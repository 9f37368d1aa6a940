import type { Readable } from 'node:stream';

export interface ByteRange {
  start: number;
  /** Inclusive, as in HTTP. */
  end: number;
}

export class MissingBlobError extends Error {
  override readonly name = 'MissingBlobError';

  constructor(key: string) {
    super(`The file store has no content under the key ${key}.`);
  }
}

/** Where the bytes of files are kept. Keys are UUIDs made by the server, each written once. */
export abstract class BlobStore {
  /** Resolves once the content is durable. If `content` fails, rejects with that same error. */
  abstract put(key: string, content: Readable): Promise<void>;

  /** Rejects with MissingBlobError before any byte flows. */
  abstract read(key: string, range?: ByteRange): Promise<Readable>;

  /** Also clears what an interrupted put left. Removing what is not there is no error. */
  abstract remove(key: string): Promise<void>;

  abstract close(): void;
}

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

/** Keys become paths, so anything else than a UUID is a fault in the caller. */
export function checkedKey(key: string): string {
  if (!UUID.test(key)) throw new Error('A file store key must be a UUID.');
  return key;
}
