import { Any } from 'typeorm';
import type { Component } from '#domain';
import { indexText } from '#search';
import type { Operation } from '../../engine/operations/operation.js';
import { textChangeOf } from '../components/component-topics.js';
import { DocumentTextEntity } from './documents.entities.js';

/** Makes a file's text searchable, unless the document has lost the file, or gone, while the text was extracted. */
export async function storeText(
  op: Operation,
  document: string,
  fileId: string,
  text: string,
  { replace }: { replace: boolean },
): Promise<void> {
  const [holder] = await op.db.query<{ body: Component }>(
    `SELECT body FROM components WHERE scope = $1 AND key = $2
     AND body->'files' @> jsonb_build_array(jsonb_build_object('id', $3::text)) FOR NO KEY UPDATE`,
    [op.scope, document, fileId],
  );
  if (!holder || (!replace && (await hasText(op, document, fileId)))) return;
  op.noteChange(textChangeOf(op.model, holder.body));
  await indexText(op.db.execute, op.scope, document, fileId, text);
}

/** A file's bytes never change, so text that it has is as good as any, and a client may have set it. */
function hasText(op: Operation, component: string, fileId: string): Promise<boolean> {
  return op.db.table(DocumentTextEntity).existsBy({ scope: op.scope, component, fileId });
}

/** Without ids: that of all the document's files. */
export async function dropText(op: Operation, document: string, fileIds?: readonly string[]): Promise<void> {
  await op.db
    .table(DocumentTextEntity)
    .delete({ scope: op.scope, component: document, ...(fileIds && { fileId: Any(fileIds) }) });
}
