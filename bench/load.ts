import type { Pool } from 'pg';
import { insertNewComponents, reserveKeys } from '#core-api/content/components/component-writes.repository';
import { insertTexts, type FileText } from '#core-api/content/text/text.repository';
import { textColumns } from '#search';
import { loadConfig } from '../apps/core-api/src/engine/configuration/load-config.js';
import type { Operation } from '../apps/core-api/src/engine/operations/operation.js';
import { Session } from '../apps/core-api/src/platform/database/session.js';
import { companionsAt, documentAt, textAt } from './data.js';
import { progress } from './report.js';

const BATCH = 1000;
const LOADERS = 3;
const TABLES = ['components', 'tag_values', 'document_text', 'facts'];

/** Stores documents with the server's own SQL. The indexes are dropped meanwhile, which is several times faster. */
export async function loadDocuments(pool: Pool, to: number): Promise<void> {
  progress(`Loading ${to} documents`);
  const db = new Session(pool);
  const config = await loadConfig(db, 'default');
  const op = { db, scope: 'default', model: config?.model } as Operation;
  const indexes = await db.execute<{ indexname: string; indexdef: string }>(
    "SELECT indexname, indexdef FROM pg_indexes WHERE tablename = ANY($1) AND indexdef NOT LIKE 'CREATE UNIQUE%'",
    [TABLES],
  );
  for (const { indexname } of indexes) await db.execute(`DROP INDEX ${indexname}`);

  let next = 0;
  const loader = async (): Promise<void> => {
    while (next < to) {
      const first = next;
      next += BATCH;
      const numbers = Array.from({ length: Math.min(BATCH, to - first) }, (_, at) => first + at);
      const components = [...numbers.map(documentAt), ...numbers.flatMap(companionsAt)];
      const keys = await reserveKeys(db, components.length);
      await insertNewComponents(
        op,
        components.map((component, at) => ({ key: keys[at] as string, component })),
      );
      const texts: FileText[] = [];
      for (const [at, number] of numbers.entries()) {
        const columns = await textColumns(textAt(number), op.model.languages);
        if (columns) texts.push({ component: keys[at] as string, file_id: 'file', ...columns });
      }
      await insertTexts(op, texts);
    }
  };
  await Promise.all(Array.from({ length: LOADERS }, loader));
  await db.execute(
    `INSERT INTO facts (scope, object_type, object_id, component, action, user_id, request_id)
 SELECT scope, category, id, key, 'CREATE', 'admin', 'load' FROM components`,
  );

  progress('Indexing');
  const builder = async (): Promise<void> => {
    for (let index = indexes.pop(); index; index = indexes.pop())
      await db.execute(`SET maintenance_work_mem = '512MB'; ${index.indexdef}`);
  };
  await Promise.all([builder(), builder()]);
  await Promise.all(TABLES.map((table) => db.execute(`VACUUM ANALYZE ${table}`)));
  await db.execute('CHECKPOINT');
}
