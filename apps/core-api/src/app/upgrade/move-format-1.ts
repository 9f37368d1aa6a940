import { Model } from '#domain';
import { logger } from '#runtime';
import { textColumns } from '#search';
import { insertNewComponents, type Target } from '../../content/components/component-writes.repository.js';
import type { StoredComponent } from '../../content/components/components.repository.js';
import { insertTexts, type FileText } from '../../content/text/text.repository.js';
import { loadConfig } from '../../engine/configuration/load-config.js';
import { Database } from '../../platform/database/database.js';
import { Session } from '../../platform/database/session.js';

/** Pages of a table that one transaction moves. */
const PAGES = 64;
/** It takes fewer rows where they are large. Postgres gives their size compressed. */
const MOST_BYTES = 1_000_000;
/** While Postgres stores one lane's rows, the server prepares the other's. */
const LANES = 2;
const PROGRESS_PAUSE_MS = 5000;

interface OldTable<Row> {
  name: string;
  noun: string;
  /** The column that may be large. */
  bulk: string;
  columns: string;
  /** The tables that its rows go to. */
  targets: string;
  store(target: Target, rows: Row[]): Promise<void>;
}

const COMPONENTS: OldTable<StoredComponent> = {
  name: 'format_1_components',
  noun: 'documents, folders and tasks',
  bulk: 'body',
  columns: 'key, body AS component',
  targets: 'components, tag_values',
  store: insertNewComponents,
};

const TEXTS: OldTable<{ component: string; file_id: string; words: string }> = {
  name: 'format_1_text',
  noun: 'text of files',
  bulk: 'words',
  columns: 'component, file_id, words',
  targets: 'document_text',
  async store(target, rows) {
    const texts: FileText[] = [];
    for (const { component, file_id, words } of rows) {
      const columns = await textColumns(words, target.model.languages);
      if (columns) texts.push({ component, file_id, ...columns });
    }
    await insertTexts(target, texts);
  },
};

/**
 * Moves the rows that migration 0009 set aside, through today's write path. A row is in the old table or in the new
 * ones, so after a kill it goes on where it stopped. Nodes that start together wait for the first.
 */
export async function moveFormat1(database: Database): Promise<void> {
  const turn = database.session();
  try {
    await turn.begin('SET LOCAL statement_timeout = 0');
    await turn.query("SELECT pg_advisory_xact_lock(hashtextextended('sepal format 1', 0))");
    await move(database, COMPONENTS);
    await move(database, TEXTS);
  } finally {
    await turn.rollback();
  }
}

async function move<Row>(database: Database, table: OldTable<Row>): Promise<void> {
  const [found] = await database
    .session()
    .query<{ pages: number | null }>(
      "SELECT (pg_relation_size(to_regclass($1)) / current_setting('block_size')::int)::int AS pages",
      [table.name],
    );
  const pages = found?.pages ?? undefined;
  if (pages === undefined) return;
  const models = new Map<string, Model>();
  let [next, reportAt] = [0, 0];
  const lane = async (): Promise<void> => {
    while (next < pages) {
      const from = next;
      next += PAGES;
      if (Date.now() >= reportAt) {
        logger.info(`Upgrading the ${table.noun}: ${Math.floor((100 * from) / pages)}%`);
        reportAt = Date.now() + PROGRESS_PAUSE_MS;
      }
      while (await moveSome(database.session(), table, from, models));
    }
  };
  await Promise.all(Array.from({ length: LANES }, lane));
  // The data source's connection has no time limit.
  if (pages > 0) await database.dataSource.query(`VACUUM ANALYZE ${table.targets}`);
  await database.dataSource.query(
    `SELECT expect(NOT EXISTS (TABLE ${table.name})); DROP TABLE ${table.name}`,
  );
}

/** False once those pages are empty. */
async function moveSome<Row>(
  db: Session,
  table: OldTable<Row>,
  from: number,
  models: Map<string, Model>,
): Promise<boolean> {
  try {
    // The commit that drops the table waits for the disk, and so for all of these.
    await db.begin('SET LOCAL synchronous_commit = off');
    const rows = await db.execute<Row & { scope: string }>(
      `DELETE FROM ${table.name} WHERE ctid = ANY(ARRAY(
        SELECT ctid FROM (
          SELECT ctid, sum(pg_column_size(${table.bulk})) OVER (ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS before
          FROM ${table.name} WHERE ctid >= $1 AND ctid < $2
        ) sized WHERE coalesce(before, 0) < ${MOST_BYTES}
      )) RETURNING scope, ${table.columns}`,
      [`(${from},0)`, `(${from + PAGES},0)`],
    );
    for (const scope of new Set(rows.map((row) => row.scope))) {
      const model = models.get(scope) ?? (await loadConfig(db, scope))?.model ?? new Model({});
      models.set(scope, model);
      await table.store(
        { db, scope, model },
        rows.filter((row) => row.scope === scope),
      );
    }
    await db.commit();
    return rows.length > 0;
  } finally {
    await db.rollback();
  }
}
