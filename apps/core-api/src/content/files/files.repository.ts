import { Any, type FindOptionsWhere, IsNull, Not } from 'typeorm';
import type { DocumentFile } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import { inFuture, inSeconds, NOW } from '../../platform/database/columns.js';
import type { Session } from '../../platform/database/session.js';
import { FileEntity } from './file.entity.js';

// Long enough for any upload to arrive.
const ARRIVAL_SECONDS = 24 * 3600;
// Lets a download that has just been authorized open its file.
const RELEASED = { document: null, expiresAt: inSeconds(60) };

export async function announceUpload(db: Session, scope: string, id: string): Promise<void> {
  await db.table(FileEntity).insert({ scope, id, expiresAt: inSeconds(ARRIVAL_SECONDS) });
}

export async function completeUpload(
  db: Session,
  scope: string,
  uploader: string,
  file: DocumentFile,
  seconds: number,
): Promise<boolean> {
  const { affected } = await db
    .table(FileEntity)
    .update({ scope, id: file.id, expiresAt: inFuture() }, { file, uploader, expiresAt: inSeconds(seconds) });
  return affected === 1;
}

const liveUpload = (): FindOptionsWhere<FileEntity> => ({ uploader: Not(IsNull()), expiresAt: inFuture() });

/** A live upload, or a document's file. */
export async function findFile(op: Operation, id: string): Promise<FileEntity | undefined> {
  const key = { scope: op.scope, id };
  return (
    (await op.db.table(FileEntity).findOneBy([
      { ...key, document: Not(IsNull()) },
      { ...key, ...liveUpload() },
    ])) ?? undefined
  );
}

/** Answers the ids that now belong to the document. An upload that was taken or has expired is not among them. */
export async function attachFiles(
  op: Operation,
  document: string,
  ids: readonly string[],
): Promise<string[]> {
  const named = { scope: op.scope, id: Any(ids) };
  const attached = await op.db.table(FileEntity).update(
    [
      { ...named, document },
      { ...named, ...liveUpload() },
    ],
    { document, uploader: null, expiresAt: null },
    { returning: ['id'] },
  );
  return (attached.raw as FileKey[]).map(({ id }) => id);
}

/** Leaves to the sweeper the document's files that neither it nor any of its versions still lists. */
export async function releaseUnusedFiles(op: Operation, document: string): Promise<void> {
  await op.db.query(
    `UPDATE files SET document = NULL, expires_at = ${RELEASED.expiresAt()}
     WHERE scope = $1 AND document = $2 AND NOT EXISTS (
       SELECT FROM (SELECT body FROM components WHERE scope = $1 AND key = $2
                    UNION ALL SELECT body FROM document_versions WHERE scope = $1 AND document = $2) AS holder
       WHERE holder.body->'files' @> jsonb_build_array(jsonb_build_object('id', files.id)))`,
    [op.scope, document],
  );
}

export async function releaseFilesOf(op: Operation, documents: readonly string[]): Promise<void> {
  await op.db.table(FileEntity).update({ scope: op.scope, document: Any(documents) }, RELEASED);
}

export async function releaseFilesOfScope(op: Operation, scope: string): Promise<void> {
  await op.db.table(FileEntity).update({ scope }, { document: null, uploader: null, expiresAt: NOW });
}

export type FileKey = Pick<FileEntity, 'scope' | 'id'>;

/** Takes uploads out of reach, unless a document has them. From then on their bytes can be removed safely. */
export async function expireUploads(db: Session, scope: string, ids: readonly string[]): Promise<FileKey[]> {
  const expired = await db
    .table(FileEntity)
    .update(
      { scope, id: Any(ids), document: IsNull() },
      { uploader: null, expiresAt: NOW },
      { returning: ['scope', 'id'] },
    );
  return expired.raw as FileKey[];
}

/** The same for files that have expired. One that a transaction is attaching right now is locked, and left alone. */
export function claimExpired(db: Session, most: number): Promise<FileKey[]> {
  return db.query(
    `UPDATE files SET uploader = NULL WHERE (scope, id) IN (
       SELECT scope, id FROM files WHERE expires_at <= now() LIMIT $1 FOR UPDATE SKIP LOCKED) RETURNING scope, id`,
    [most],
  );
}

export async function forgetFile(db: Session, { scope, id }: FileKey): Promise<void> {
  await db.table(FileEntity).delete({ scope, id, document: IsNull() });
}
