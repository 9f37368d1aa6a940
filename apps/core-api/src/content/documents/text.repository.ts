import { indexText } from '#search';
import type { Operation } from '../../engine/operations/operation.js';

/** Makes a file's text searchable, unless the document has lost the file, or gone, while the text was extracted. */
export async function storeText(
  op: Operation,
  document: string,
  fileId: string,
  text: string,
  { replace }: { replace: boolean },
): Promise<void> {
  const holders = await op.db.query(
    `SELECT FROM components WHERE scope = $1 AND key = $2
     AND body->'files' @> jsonb_build_array(jsonb_build_object('id', $3::text)) FOR NO KEY UPDATE`,
    [op.scope, document, fileId],
  );
  if (holders.length === 0 || (!replace && (await hasText(op, document, fileId)))) return;
  await indexText(op.db.execute, op.scope, document, fileId, text);
}

/** A file's bytes never change, so text that it has is as good as any, and a client may have set it. */
async function hasText(op: Operation, document: string, fileId: string): Promise<boolean> {
  const rows = await op.db.query(
    'SELECT FROM document_text WHERE scope = $1 AND component = $2 AND file_id = $3',
    [op.scope, document, fileId],
  );
  return rows.length > 0;
}

/** Without ids: that of all the document's files. */
export async function dropText(op: Operation, document: string, fileIds?: readonly string[]): Promise<void> {
  await op.db.query(
    'DELETE FROM document_text WHERE scope = $1 AND component = $2 AND ($3::text[] IS NULL OR file_id = ANY($3))',
    [op.scope, document, fileIds],
  );
}
