import pg from 'pg';
import { callerOf, type Component, formatDate, Model } from '#domain';
import { checkQuery, type Execute, textColumns, parseSearchRequest, type QueryContext } from '#search';
import { insertNewComponents } from '../../apps/core-api/src/content/components/component-writes.repository.js';
import { insertTexts } from '../../apps/core-api/src/content/text/text.repository.js';
import { migrate, openDataSource } from '../../apps/core-api/src/platform/database/data-source.js';
import { Session } from '../../apps/core-api/src/platform/database/session.js';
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
  const db = new Session(pool);
  let lastKey = 0;
  return {
    execute,
    /** Returns their keys, which rise in the order given. */
    async insert(scope: string, model: Model, components: Component[]) {
      const stored = components.map((component) => ({ key: String(++lastKey), component }));
      await insertNewComponents({ db, scope, model }, stored);
      return stored.map(({ key }) => key);
    },
    async setText(scope: string, component: string, file_id: string, text: string) {
      await execute('DELETE FROM document_text WHERE (scope, component, file_id) = ($1, $2, $3)', [
        scope,
        component,
        file_id,
      ]);
      const model = new Model({});
      const columns = await textColumns(text, model.languages);
      if (columns) await insertTexts({ db, scope, model }, [{ component, file_id, ...columns }]);
    },
    async close() {
      await pool.end();
      await database.drop();
    },
  };
}
export type Store = Awaited<ReturnType<typeof openStore>>;
