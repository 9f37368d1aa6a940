import { Any } from 'typeorm';
import type { Component } from '#domain';
import { componentWords, textColumns, type TextColumns } from '#search';
import type { Operation } from '../../engine/operations/operation.js';
import { textChangeOf } from '../components/component-topics.js';
import type { Target } from '../components/component-writes.repository.js';
import type { StoredComponent } from '../components/components.repository.js';
import { FileEntity, type Reading } from '../files/file.entity.js';
import { DocumentTextEntity } from './document-text.entity.js';

export interface FileText extends TextColumns {
  component: string;
  file_id: string;
}

export function insertTexts({ db, scope }: Target, texts: readonly FileText[]): Promise<void> {
  return db.defer(
    `INSERT INTO document_text (scope, component, file_id, terms, overflows, words, slices, starts)
      SELECT $1, * FROM json_to_recordset($2) AS text (component bigint, file_id text, terms tsvector,
        overflows boolean, words text, slices text[], starts integer[])`,
    [scope, JSON.stringify(texts)],
  );
}

/** A file's text, ready to be stored, and what is to be said of it. */
export interface Outcome {
  reading: Reading;
  text?: TextColumns;
  /** Whether the text that it has stays, if it has one. */
  keepsText?: boolean;
}

const HAS_TEXT =
  'EXISTS (SELECT FROM document_text t WHERE (t.scope, t.component, t.file_id) = (f.scope, f.document, f.id))';
const READING = `coalesce(reading, CASE WHEN ${HAS_TEXT} THEN '{"status": "READ"}'::jsonb END)`;

/**
 * Stores what was made of a file, if `replaces` agrees to that in view of its status. False if not, or if the document
 * has lost the file, or gone, while the text was extracted.
 */
export async function storeOutcome(
  op: Operation,
  document: string,
  fileId: string,
  { reading, text, keepsText }: Outcome,
  replaces: (status: Reading['status'] | undefined) => boolean,
): Promise<boolean> {
  const [holder] = await op.db.query<{ body: Component }>(
    'SELECT body FROM components WHERE scope = $1 AND key = $2 FOR NO KEY UPDATE',
    [op.scope, document],
  );
  if (!holder?.body.files?.some(({ id }) => id === fileId)) return false;
  const [file] = await op.db.query<{ reading: Reading | null; has_text: boolean }>(
    `SELECT ${READING} AS reading, ${HAS_TEXT} AS has_text FROM files f WHERE scope = $1 AND id = $2`,
    [op.scope, fileId],
  );
  if (!file || !replaces(file.reading?.status)) return false;
  if (!(keepsText && file.has_text)) {
    op.noteChange(textChangeOf(op.model, holder.body));
    if (file.has_text) await dropText(op, document, [fileId]);
    if (text) await insertTexts(op, [{ component: document, file_id: fileId, ...text }]);
  }
  await op.db.defer('UPDATE files SET reading = $3 WHERE scope = $1 AND id = $2', [
    op.scope,
    fileId,
    reading,
  ]);
  return true;
}

/** Without a `reading`, the files count as never read. */
export async function dropText(
  op: Operation,
  document: string,
  fileIds: readonly string[],
  reading?: Reading,
): Promise<void> {
  await op.db
    .table(DocumentTextEntity)
    .delete({ scope: op.scope, component: document, fileId: Any(fileIds) });
  await op.db.table(FileEntity).update({ scope: op.scope, id: Any(fileIds) }, { reading: reading ?? null });
}

/** By file id. One that was never read is pending while its document has a job. */
export async function readingsOf(op: Operation, document: string): Promise<Map<string, Reading>> {
  const rows = await op.db.query<{ id: string; reading: Reading | null; waits: boolean }>(
    `SELECT id, ${READING} AS reading, EXISTS (SELECT FROM jobs WHERE scope = $1 AND component = $2 AND NOT dead AND type = 'handler') AS waits
      FROM files f WHERE scope = $1 AND document = $2`,
    [op.scope, document],
  );
  return new Map(
    rows.map(({ id, reading, waits }) => [id, reading ?? { status: waits ? 'PENDING' : 'NOT_INDEXED' }]),
  );
}

/** How many of the scope's files have each status. */
export async function countReadings(op: Operation): Promise<Record<string, number>> {
  const rows = await op.db.execute<{ status: string; count: number }>(
    `SELECT reading ->> 'status' AS status, count(*)::int FROM files WHERE scope = $1 AND document IS NOT NULL AND reading IS NOT NULL GROUP BY 1 ORDER BY 2 DESC, 1`,
    [op.scope],
  );
  return Object.fromEntries(rows.map(({ status, count }) => [status, count]));
}

export async function storedText(op: Operation, fileId: string): Promise<string | undefined> {
  const [row] = await op.db.query<{ text: string }>(
    `SELECT array_to_string(slices, '') AS text FROM files f JOIN document_text t
      ON (t.scope, t.component, t.file_id) = (f.scope, f.document, f.id) WHERE f.scope = $1 AND f.id = $2`,
    [op.scope, fileId],
  );
  return row?.text;
}

/** The next files of documents, in the order of their ids. Those of earlier versions are among them. */
export function filesAfter(
  op: Operation,
  after: string,
  most: number,
  unreadOnly: boolean,
): Promise<(StoredComponent & { id: string; reading: Reading | null })[]> {
  return op.db.execute(
    `SELECT id, reading, document AS key, (SELECT body FROM components WHERE scope = $1 AND key = document) AS component
      FROM files f WHERE scope = $1 AND id > $2 AND document IS NOT NULL ${unreadOnly ? `AND ${READING} IS NULL` : ''}
      ORDER BY id LIMIT $3`,
    [op.scope, after, most],
  );
}

/** Works out again the words of the components after a key, and of their files. Answers the last key, if there were any. */
export async function restemAfter(op: Operation, after: string, most: number): Promise<string | undefined> {
  const stored = await op.db.execute<StoredComponent>(
    'SELECT key, body AS component FROM components WHERE scope = $1 AND key > $2 ORDER BY key LIMIT $3 FOR NO KEY UPDATE',
    [op.scope, after, most],
  );
  const texts = op.db.table(DocumentTextEntity);
  for (const { key, component } of stored) {
    const words = componentWords(component, op.model);
    await op.db.defer('UPDATE components SET words = $3 WHERE scope = $1 AND key = $2 AND words <> $3', [
      op.scope,
      key,
      words,
    ]);
    op.noteChange(textChangeOf(op.model, component));
    for (const { id } of component.files ?? []) {
      const text = await textColumns((await storedText(op, id)) ?? '', op.model.languages);
      if (text) await texts.update({ scope: op.scope, component: key, fileId: id }, text);
    }
  }
  return stored.at(-1)?.key;
}
