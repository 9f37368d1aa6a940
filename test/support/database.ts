import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { inject } from 'vitest';

export interface TestDatabase {
  url: string;
  drop(): Promise<void>;
}

/** Runs one statement on a connection of its own, and returns its rows. */
export async function queryOnce(url: string, sql: string, values?: unknown[]): Promise<any[]> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(sql, values)).rows;
  } finally {
    await client.end();
  }
}

/** An empty database on the run's Postgres. */
export async function createDatabase(): Promise<TestDatabase> {
  const postgresUrl = inject('postgresUrl');
  const name = `sepal_test_${randomBytes(8).toString('hex')}`;
  await queryOnce(postgresUrl, `CREATE DATABASE ${name} TEMPLATE template0 ENCODING 'UTF8'`);
  const url = new URL(postgresUrl);
  url.pathname = name;
  return {
    url: url.href,
    async drop() {
      // Without FORCE, Postgres waits for connections that are closing rather than failing their clients.
      const drop = `DROP DATABASE IF EXISTS ${name}`;
      await queryOnce(postgresUrl, drop).catch(() => queryOnce(postgresUrl, `${drop} WITH (FORCE)`));
    },
  };
}
