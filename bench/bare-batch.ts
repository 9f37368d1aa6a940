import { randomUUID } from 'node:crypto';
import type { Pool } from 'pg';
import { componentColumns } from '#core-api/content/components/component-writes.repository';
import type { Model } from '#domain';
import { indexRows } from '#search';
import { documentAt, RARE_WITHIN } from './data.js';

const TAG_COLUMNS = ['tag', 'place', 'highest', 'exact', 'sort_text', 'number', 'siblings'] as const;

interface Statement {
  name: string;
  text: string;
  values: unknown[];
}

function insert(table: string, columns: string[], rows: unknown[][]): Statement {
  const tuples = rows.map(
    (row, at) => `(${row.map((_, column) => `$${at * row.length + column + 1}`).join()})`,
  );
  return {
    name: `${table} ${rows.length}`,
    text: `INSERT INTO ${table} (${columns.join()}) VALUES ${tuples.join()}`,
    values: rows.flat(),
  };
}

/** The rows that Sepal would write for new documents, made ready so that only storing them is timed. */
export async function prepareBatch(
  pool: Pool,
  model: Model,
  first: number,
  size: number,
): Promise<Statement[]> {
  const { rows: keys } = await pool.query<{ key: string }>(
    "SELECT nextval(pg_get_serial_sequence('components', 'key')) AS key FROM generate_series(1, $1)",
    [size],
  );
  const now = Date.now();
  const documents = keys.map(({ key }, at) => {
    const like = documentAt(RARE_WITHIN + first + at);
    return {
      key,
      document: {
        ...like,
        id: randomUUID(),
        data: { ...like.data, ACL: 'acl-0', creationDate: String(now) },
      },
    };
  });
  const components = documents.map(({ key, document }) =>
    componentColumns(model, { key, component: document }),
  );
  return [
    insert(
      'components',
      ['scope', ...Object.keys(components[0] ?? {})],
      components.map((row) => ['default', ...Object.values(row)]),
    ),
    insert(
      'tag_values',
      ['scope', 'component', 'created_at', 'category', 'class_id', 'acl', 'binned', ...TAG_COLUMNS],
      documents.flatMap(({ key, document }) =>
        indexRows(document, model).map((row) => [
          ...['default', key, now, 'D', document.data.classId, document.data.ACL, false],
          ...TAG_COLUMNS.map((column) => row[column]),
        ]),
      ),
    ),
    insert(
      'facts',
      ['scope', 'object_type', 'object_id', 'component', 'action', 'user_id', 'request_id'],
      documents.map(({ key, document }) => [
        'default',
        'DOCUMENT',
        document.id,
        key,
        'CREATE',
        'admin',
        'bare',
      ]),
    ),
  ];
}

export async function storeBatch(pool: Pool, statements: readonly Statement[]): Promise<void> {
  const client = await pool.connect();
  try {
    await client.query('BEGIN');
    for (const statement of statements) await client.query(statement);
    await client.query('COMMIT');
  } finally {
    client.release();
  }
}
