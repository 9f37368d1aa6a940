import { createHash, randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import { Inject, Injectable, type OnApplicationBootstrap, type OnApplicationShutdown } from '@nestjs/common';
import mime from 'mime-types';
import { z } from 'zod';
import {
  absent,
  type DocumentFile,
  failed,
  formatDate,
  invalid,
  isAdministrator,
  LIMITS,
  parseShape,
  quote,
  tooLarge,
} from '#domain';
import { logFailure, repeat, type Repeating } from '#runtime';
import type { Operation } from '../../engine/operations/operation.js';
import { BlobStore, type ByteRange, MissingBlobError } from '../../platform/blobs/blob-store.js';
import { Database } from '../../platform/database/database.js';
import { Session } from '../../platform/database/session.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import {
  announceUpload,
  claimExpired,
  completeUpload,
  expireUpload,
  findFile,
  forgetFile,
  type FileKey,
} from './files.repository.js';

/** An upload's id is its file's id behind this. */
export const UPLOAD_PREFIX = 'tmp_';
const UNKNOWN_TYPE = 'application/octet-stream';
const SWEPT_AT_ONCE = 500;

export const fileNameSchema = z.string().min(1, 'a file needs a name').max(LIMITS.nameLength);

export interface IncomingFile {
  name: string;
  formatCode?: string;
  content: Readable;
}

export function fileIdOf(id: string): string {
  return id.startsWith(UPLOAD_PREFIX) ? id.slice(UPLOAD_PREFIX.length) : id;
}

export function noSuchUpload(id: string, toError = invalid): Error {
  return toError(
    'T00707',
    `The upload ${quote(id)} is unknown, has expired or is already attached. Upload the file again.`,
    { field: 'files' },
  );
}

/** A type that is safe in a header: the declared one, or else that of the name's extension. */
export function formatCodeOf(name: string, declared = ''): string {
  const wellFormed = /^[\w.+-]+\/[\w.+-]+$/.test(declared) && declared.length <= LIMITS.idLength;
  return wellFormed && declared !== UNKNOWN_TYPE ? declared : mime.lookup(name) || UNKNOWN_TYPE;
}

/** Takes files in, checksummed, as uploads that a document can then attach; and removes those that nothing holds. */
@Injectable()
export class FileStore implements OnApplicationBootstrap, OnApplicationShutdown {
  private readonly db: Session;
  private sweeper?: Repeating;

  constructor(
    database: Database,
    private readonly blobs: BlobStore,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    this.db = database.session();
  }

  onApplicationBootstrap(): void {
    this.sweeper = repeat('sweep files', this.settings.sweepIntervalMs, () => this.sweep());
  }

  async onApplicationShutdown(): Promise<void> {
    await this.sweeper?.stop();
  }

  /** Outside any transaction: an upload may take long, and a write that fails must not use it up. */
  async upload(scope: string, uploader: string, incoming: IncomingFile): Promise<DocumentFile> {
    const name = parseShape(fileNameSchema, incoming.name, 'file name');
    const id = randomUUID();
    const hash = createHash('sha256');
    const { uploadMaxBytes, uploadExpirySeconds } = this.settings;
    let size = 0;
    async function* measured(): AsyncGenerator<Buffer> {
      for await (const chunk of incoming.content as AsyncIterable<Buffer>) {
        size += chunk.length;
        if (size > uploadMaxBytes) throw uploadTooLarge(uploadMaxBytes);
        hash.update(chunk);
        yield chunk;
      }
    }

    await announceUpload(this.db, scope, id);
    try {
      await this.blobs.put(id, Readable.from(measured(), { objectMode: false }));
      const formatCode = formatCodeOf(name, incoming.formatCode);
      const file = {
        id,
        name,
        formatCode,
        size,
        checksum: hash.digest('hex'),
        creationDate: formatDate(Date.now()),
      };
      if (await completeUpload(this.db, scope, uploader, file, uploadExpirySeconds)) return file;
      throw failed('T00705', 'The upload expired before all of it arrived. Send it again.');
    } catch (error) {
      await this.discard(scope, [id]);
      throw error;
    }
  }

  /** An upload for this operation alone: it is removed when the transaction ends, unless a document has taken it. */
  async stage(op: Operation, incoming: IncomingFile): Promise<DocumentFile> {
    const file = await this.upload(op.scope, op.user, incoming);
    op.transaction.cleanups.push(() => this.discard(op.scope, [file.id]));
    return file;
  }

  /** An upload is its uploader's alone, and administrators'. */
  async findUpload(op: Operation, uploadId: string): Promise<DocumentFile> {
    const row = await findFile(op, fileIdOf(uploadId));
    if (row?.uploader && (row.uploader === op.user || isAdministrator(op.caller))) return row.file;
    throw noSuchUpload(uploadId, absent);
  }

  async open({ id, name }: Pick<DocumentFile, 'id' | 'name'>, range?: ByteRange): Promise<Readable> {
    try {
      return await this.blobs.read(id, range);
    } catch (error) {
      if (error instanceof MissingBlobError)
        throw failed(
          'T00702',
          `The file store has lost the content of ${quote(name)}. Restore it from a backup.`,
        );
      throw error;
    }
  }

  /** All of a small file. */
  async read(file: DocumentFile, mostBytes: number): Promise<Buffer> {
    if (file.size > mostBytes)
      throw tooLarge(
        'F00000',
        `The file ${quote(file.name)} has ${file.size} bytes. At most ${mostBytes} can be read here.`,
      );
    return Buffer.concat((await (await this.open(file)).toArray()) as Buffer[]);
  }

  /** Removes those of these uploads that no document has taken. What fails here is left to the sweeper. */
  async discard(scope: string, ids: readonly string[]): Promise<void> {
    try {
      for (const id of ids) await this.remove(await expireUpload(this.db, scope, id));
    } catch (error) {
      logFailure('Could not remove an upload', error);
    }
  }

  private async sweep(): Promise<void> {
    let expired: FileKey[];
    do {
      expired = await claimExpired(this.db, SWEPT_AT_ONCE);
      await this.remove(expired);
    } while (expired.length === SWEPT_AT_ONCE);
  }

  private async remove(files: readonly FileKey[]): Promise<void> {
    for (const file of files) {
      await this.blobs.remove(file.id);
      await forgetFile(this.db, file);
    }
  }
}

export function uploadTooLarge(limit: number): Error {
  return tooLarge(
    'T00705',
    `The file is over the limit of ${limit} bytes. Raise SEPAL_UPLOAD_MAX_BYTES to store it.`,
  );
}
