import type { DocumentFile } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import type { Session } from '../../platform/database/session.js';

// Long enough for any upload to arrive.
const ARRIVAL = '24 hours';
// Lets a download that has just been authorized open its file.
const RELEASE_GRACE = '1 minute';

export interface FileRow {
  file: DocumentFile;
  /** Set while it is an upload. */
  uploader: string | null;
  /** The key of the document that holds it, now or in a version. */
  document: string | null;
}

export async function announceUpload(db: Session, scope: string, id: string): Promise<void> {
  await db.query(`INSERT INTO files (scope, id, expires_at) VALUES ($1, $2, now() + interval '${ARRIVAL}')`, [
    scope,
    id,
  ]);
}

export async function completeUpload(
  db: Session,
  scope: string,
  uploader: string,
  file: DocumentFile,
  seconds: number,
): Promise<boolean> {
  const rows = await db.query(
    `UPDATE files SET body = $3, uploader = $4, expires_at = now() + $5 * interval '1 second'
     WHERE scope = $1 AND id = $2 AND expires_at > now() RETURNING 1`,
    [scope, file.id, file, uploader, seconds],
  );
  return rows.length > 0;
}

/** A live upload, or a document's file. */
export async function findFile(op: Operation, id: string): Promise<FileRow | undefined> {
  const [row] = await op.db.query<FileRow>(
    `SELECT body AS file, uploader, document FROM files
     WHERE scope = $1 AND id = $2 AND (document IS NOT NULL OR uploader IS NOT NULL AND expires_at > now())`,
    [op.scope, id],
  );
  return row;
}

/** Answers the ids that now belong to the document. An upload that was taken or has expired is not among them. */
export async function attachFiles(
  op: Operation,
  document: string,
  ids: readonly string[],
): Promise<string[]> {
  const rows = await op.db.execute<{ id: string }>(
    `UPDATE files SET document = $2, uploader = NULL, expires_at = NULL
     WHERE scope = $1 AND id = ANY($3) AND (document = $2 OR uploader IS NOT NULL AND expires_at > now()) RETURNING id`,
    [op.scope, document, ids],
  );
  return rows.map(({ id }) => id);
}

const RELEASE = `UPDATE files SET document = NULL, expires_at = now() + interval '${RELEASE_GRACE}' WHERE scope = $1`;

/** Leaves to the sweeper the document's files that neither it nor any of its versions still lists. */
export async function releaseUnusedFiles(op: Operation, document: string): Promise<void> {
  await op.db.query(
    `${RELEASE} AND document = $2 AND NOT EXISTS (
       SELECT FROM (SELECT body FROM components WHERE scope = $1 AND key = $2
                    UNION ALL SELECT body FROM document_versions WHERE scope = $1 AND document = $2) AS holder
       WHERE holder.body->'files' @> jsonb_build_array(jsonb_build_object('id', files.id)))`,
    [op.scope, document],
  );
}

export async function releaseFilesOf(op: Operation, documents: readonly string[]): Promise<void> {
  await op.db.execute(`${RELEASE} AND document = ANY($2)`, [op.scope, documents]);
}

export async function releaseFilesOfScope(op: Operation, scope: string): Promise<void> {
  await op.db.execute(
    'UPDATE files SET document = NULL, uploader = NULL, expires_at = now() WHERE scope = $1',
    [scope],
  );
}

export interface FileKey {
  scope: string;
  id: string;
}

/** Takes uploads out of reach, unless a document has them. From then on their bytes can be removed safely. */
export function condemnUploads(db: Session, scope: string, ids: readonly string[]): Promise<FileKey[]> {
  return db.execute(
    'UPDATE files SET uploader = NULL, expires_at = now() WHERE scope = $1 AND id = ANY($2) AND document IS NULL RETURNING scope, id',
    [scope, ids],
  );
}

/** The same for files that have expired. One that a transaction is attaching right now is locked, and left alone. */
export function condemnExpired(db: Session, most: number): Promise<FileKey[]> {
  return db.query(
    `UPDATE files SET uploader = NULL WHERE (scope, id) IN (
       SELECT scope, id FROM files WHERE expires_at <= now() LIMIT $1 FOR UPDATE SKIP LOCKED) RETURNING scope, id`,
    [most],
  );
}

export async function forgetFile(db: Session, { scope, id }: FileKey): Promise<void> {
  await db.query('DELETE FROM files WHERE scope = $1 AND id = $2 AND document IS NULL', [scope, id]);
}
