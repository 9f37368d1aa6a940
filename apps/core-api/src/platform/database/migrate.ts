import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Pool } from 'pg';
import { PACKAGE_ROOT, StartupError } from '#runtime';

const MIGRATIONS = join(PACKAGE_ROOT, 'apps/core-api/migrations');

/** Applies, all or nothing, the migrations that the database lacks. Returns their names. */
export async function migrate(pool: Pool): Promise<string[]> {
  const known = (await readdir(MIGRATIONS)).filter((name) => name.endsWith('.sql')).sort();
  const client = await pool.connect();
  try {
    // The lock makes nodes that start together take turns.
    await client.query(`BEGIN;
      SET LOCAL statement_timeout = 0;
      SELECT pg_advisory_xact_lock(hashtextextended('sepal migrations', 0));
      CREATE TABLE IF NOT EXISTS migrations (name text PRIMARY KEY, applied_at timestamptz NOT NULL DEFAULT now())`);
    const applied = (await client.query<{ name: string }>('SELECT name FROM migrations')).rows.map(
      ({ name }) => name,
    );
    const newer = applied.find((name) => !known.includes(name));
    if (newer)
      throw new StartupError(
        `The database was written by a newer Sepal (migration ${newer}). Upgrade Sepal.`,
      );

    const missing = known.filter((name) => !applied.includes(name));
    for (const name of missing) {
      await client.query(await readFile(join(MIGRATIONS, name), 'utf8'));
      await client.query('INSERT INTO migrations (name) VALUES ($1)', [name]);
    }
    await client.query('COMMIT');
    return missing;
  } finally {
    // Closing the connection rolls back whatever failed.
    client.release(true);
  }
}
