import pg from 'pg';
import { releaseFilesOfScope } from '../../content/files/files.repository.js';
import type { Operation } from '../../engine/operations/operation.js';

/** Empties every table that has a scope column, so that no feature's rows can be forgotten. Files go to the sweeper. */
export async function deleteScope(op: Operation, id: string): Promise<boolean> {
  await op.db.execute('SET LOCAL statement_timeout = 0');
  if ((await op.db.query('DELETE FROM scopes WHERE id = $1 RETURNING 1', [id])).length === 0) return false;
  const tables = await op.db.query<{ table_name: string }>(
    `SELECT table_name FROM information_schema.columns JOIN information_schema.tables USING (table_schema, table_name)
     WHERE table_schema = current_schema() AND column_name = 'scope' AND table_type = 'BASE TABLE' AND table_name <> 'files'`,
  );
  for (const { table_name } of tables)
    await op.db.execute(`DELETE FROM ${pg.escapeIdentifier(table_name)} WHERE scope = $1`, [id]);
  await releaseFilesOfScope(op, id);
  return true;
}
