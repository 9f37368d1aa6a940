import type { Pool } from 'pg';
import { indexText } from '#search';
import {
  insertNewComponents,
  reserveKeys,
} from '../apps/core-api/src/content/components/components.repository.js';
import { loadConfig } from '../apps/core-api/src/engine/configuration/load-config.js';
import type { Operation } from '../apps/core-api/src/engine/operations/operation.js';
import { Session } from '../apps/core-api/src/platform/database/session.js';
import { companionsAt, documentAt, textAt } from './data.js';
import { progress } from './report.js';

const BATCH = 1000;
const LOADERS = 3;
const TABLES = ['components', 'tag_values', 'document_text', 'facts'];

/** Stores documents `from` to `to` with the server's own SQL. The indexes are dropped meanwhile, which is several times faster. */
export async function loadDocuments(pool: Pool, from: number, to: number): Promise<void> {
  progress(`Loading documents ${from + 1} to ${to}`);
  const db = new Session(pool);
  const config = await loadConfig(db, 'default');
  const op = { db, scope: 'default', model: config?.model } as Operation;
  const indexes = await db.execute<{ indexname: string; indexdef: string }>(
    "SELECT indexname, indexdef FROM pg_indexes WHERE tablename = ANY($1) AND indexdef NOT LIKE 'CREATE UNIQUE%'",
    [TABLES],
  );
  for (const { indexname } of indexes) await db.execute(`DROP INDEX ${indexname}`);
  const [before] = await db.execute<{ key: string }>('SELECT coalesce(max(key), 0) AS key FROM components');

  let next = from;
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
      const texts = new Session(pool);
      await texts.begin('SET LOCAL synchronous_commit = off');
      for (const number of numbers) {
        const text = textAt(number);
        if (text) await indexText(texts.execute, 'default', keys[number - first] as string, 'file', text);
      }
      await texts.commit();
    }
  };
  await Promise.all(Array.from({ length: LOADERS }, loader));
  await db.execute(
    `INSERT INTO facts (scope, object_type, object_id, component, action, user_id, request_id, details)
     SELECT scope, category, id, key, 'CREATE', 'admin', 'load', '{"technical": false, "updatedFields": []}' FROM components WHERE key > $1`,
    [before?.key],
  );

  progress('Indexing');
  const builder = async (): Promise<void> => {
    for (let index = indexes.pop(); index; index = indexes.pop()) await db.execute(index.indexdef);
  };
  await Promise.all([builder(), builder()]);
  await Promise.all(TABLES.map((table) => db.execute(`VACUUM ANALYZE ${table}`)));
  await db.execute('CHECKPOINT');
}
