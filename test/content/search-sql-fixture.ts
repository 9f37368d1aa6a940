import pg from 'pg';
import { callerOf, type Component, fold, formatDate, type Model, parseDate } from '#domain';
import { checkQuery, type Execute, indexRows, parseSearchRequest, type QueryContext } from '#search';
import { migrate, openDataSource } from '../../apps/core-api/src/platform/database/data-source.js';
import { createDatabase } from '../support/database.js';

export const ADMIN = callerOf('admin', [], ['ADMIN']);

export type Draft = Partial<Omit<Component, 'tags' | 'data'>> & {
  id: string;
  tags?: Record<string, string[]>;
  data?: Partial<Component['data']>;
};

export function componentOf({ tags = {}, data, ...rest }: Draft): Component {
  const date = formatDate(1_700_000_000_000);
  return {
    name: rest.id,
    category: 'DOCUMENT',
    ...rest,
    data: {
      classId: 'Note',
      ACL: 'open',
      owner: 'admin',
      status: 'VALID',
      version: 1,
      creationDate: date,
      lastUpdateDate: date,
      creationUser: 'admin',
      lastUpdateUser: 'admin',
      ...data,
    },
    tags: Object.entries(tags).map(([name, value]) => ({ name, value, readOnly: false })),
  };
}

export function criterion(name: string, operator: string, ...values: string[]) {
  return { name, operator, values };
}

export function where(...criteria: object[]) {
  return { filterClauses: [{ criteria }] };
}

export function queryOf(model: Model, request: object, context: Partial<QueryContext> = {}) {
  return checkQuery(parseSearchRequest(request), { model, category: 'DOCUMENT', caller: ADMIN, ...context });
}

/** A migrated database, into which components are written as the server writes them. */
export async function openStore() {
  const database = await createDatabase();
  const pool = new pg.Pool({ connectionString: database.url, max: 2, options: '-c jit=off' });
  const dataSource = await openDataSource({ connectionString: database.url }, []);
  await migrate(dataSource);
  await dataSource.destroy();
  const execute: Execute = async (text, values) => (await pool.query(text, values)).rows;
  let lastKey = 0;
  return {
    execute,
    /** Returns their keys, which rise in the order given. */
    async insert(scope: string, model: Model, components: Component[]) {
      const rows = components.map((body) => ({
        scope,
        key: ++lastKey,
        category: body.category,
        id: body.id,
        name: body.name.normalize(),
        name_folded: fold(body.name),
        class_id: body.data.classId,
        acl: body.data.ACL,
        owner: body.data.owner.normalize(),
        status: body.data.status,
        workflow: body.workflow?.normalize(),
        assignee: body.assignee?.normalize(),
        created_at: parseDate(body.data.creationDate),
        updated_at: parseDate(body.data.lastUpdateDate),
        body,
      }));
      const values = rows.flatMap(({ key, body }) =>
        indexRows(body, model).map((row) => ({ ...row, scope, component: key })),
      );
      for (const [table, list] of Object.entries({ components: rows, tag_values: values })) {
        await execute(`INSERT INTO ${table} SELECT * FROM jsonb_populate_recordset(NULL::${table}, $1)`, [
          JSON.stringify(list),
        ]);
      }
      return rows.map(({ key }) => String(key));
    },
    async close() {
      await pool.end();
      await database.drop();
    },
  };
}
export type Store = Awaited<ReturnType<typeof openStore>>;
