import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { PACKAGE_ROOT } from '#runtime';
import { ServerStateEntity } from '../../apps/core-api/src/app/scopes/server-state.entity.js';
import { moveFormat1 } from '../../apps/core-api/src/app/upgrade/move-format-1.js';
import { ENTITIES } from '../../apps/core-api/src/entities.js';
import { Database } from '../../apps/core-api/src/platform/database/database.js';
import { readSettings } from '../../apps/core-api/src/platform/settings.js';
import { createDatabase, queryOnce } from '../support/database.js';

const MIGRATIONS = join(PACKAGE_ROOT, 'apps/core-api/migrations');
const open = (databaseUrl: string) => Database.open({ ...readSettings({}), databaseUrl }, ENTITIES);

const { url } = await createDatabase();
const database = await open(url);
await moveFormat1(database);
afterAll(() => database.close());

test('the entities describe the tables that the migrations build', async () => {
  const built = await queryOnce(
    url,
    `SELECT relname || '.' || attname AS name, format_type(atttypid, atttypmod) AS type, NOT attnotnull AS nullable,
       collname IS NOT DISTINCT FROM 'C' AS "collatedC", attidentity <> '' AS identity, atthasdef AS "hasDefault",
       attnum = ANY(conkey) AS key
     FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
       LEFT JOIN pg_collation ON pg_collation.oid = attcollation
       LEFT JOIN pg_constraint ON conrelid = pg_class.oid AND contype = 'p'
     WHERE relnamespace = 'public'::regnamespace AND relkind = 'r' AND relname <> 'migrations'
       AND attnum > 0 AND NOT attisdropped`,
  );
  const keyless = ['tag_values', 'recent_changes'];
  const { driver, entityMetadatas } = database.dataSource;
  const declared = entityMetadatas.flatMap(({ tableName, columns }) =>
    columns.map((column) => ({
      name: `${tableName}.${column.databaseName}`,
      type: driver.normalizeType(column) + (column.isArray ? '[]' : ''),
      nullable: column.isNullable,
      collatedC: column.collation === 'C',
      identity: column.generationStrategy === 'identity',
      hasDefault: column.default !== undefined,
      key: keyless.includes(tableName) ? null : column.isPrimary,
    })),
  );
  const byName = (columns: { name: string }[]) => Object.fromEntries(columns.map((one) => [one.name, one]));
  expect(byName(declared)).toEqual(byName(built));
});

describe("an entity's statements", () => {
  test('see what the transaction has deferred, and roll back with it', async () => {
    const db = database.session();
    await db.beginLater('SELECT', []);
    await db.defer('INSERT INTO server_state VALUES ($1, $2)', ['deferred', 'a']);
    await db.table(ServerStateEntity).save({ name: 'saved', value: 'b' });
    expect(await db.table(ServerStateEntity).count()).toBe(2);
    await db.rollback();
    expect(await queryOnce(url, 'TABLE server_state')).toEqual([]);
  });

  test('fail without their values in the error, which may be logged', async () => {
    const row = { name: null as any, value: 'a-secret' };
    const error = await database
      .session()
      .table(ServerStateEntity)
      .insert(row)
      .catch((thrown) => thrown);
    expect([error.code, error.parameters]).toEqual(['23502', undefined]);
    expect(error.stack).not.toContain(row.value);
  });
});

describe('migrations', () => {
  const listed = (databaseUrl: string) =>
    queryOnce(databaseUrl, 'SELECT name, timestamp FROM migrations ORDER BY timestamp');

  test.each([6, 2])('adopt a database on which format 1 ran %i of them', async (count) => {
    const old = await createDatabase();
    await queryOnce(
      old.url,
      'CREATE TABLE migrations (name text PRIMARY KEY, applied_at timestamptz NOT NULL DEFAULT now())',
    );
    for (const name of readdirSync(MIGRATIONS).sort().slice(0, count)) {
      await queryOnce(old.url, readFileSync(join(MIGRATIONS, name), 'utf8'));
      await queryOnce(old.url, 'INSERT INTO migrations (name) VALUES ($1)', [name]);
    }
    for (const node of await Promise.all([open(old.url), open(old.url), open(old.url)])) await node.close();
    expect(await listed(old.url)).toEqual(await listed(url));
  });

  test('refuse a database that a newer Sepal has migrated', async () => {
    const newer = await createDatabase();
    await (await open(newer.url)).close();
    await queryOnce(
      newer.url,
      "INSERT INTO migrations (timestamp, name) VALUES (9999, '9999-x.sql 0000000009999')",
    );
    await expect(open(newer.url)).rejects.toThrow('written by a newer Sepal (migration 9999-x.sql)');
  });
});
