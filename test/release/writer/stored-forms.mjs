// Turns the release's data folder into the two forms that are kept: a backup archive and a dump.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import pg from 'pg';
import { Header } from 'tar';

const TAR_BLOCK = 512;
/** Postgres's record of its last command line. It holds the program's path, and each start rewrites it. */
const COMMAND_LINE = 'postgres/postmaster.opts';

/** The archive without that one entry, and compressed harder. Every other byte of the tar file is the release's. */
export function trimArchive(archive) {
  const tar = gunzipSync(readFileSync(archive));
  const kept = [];
  for (let start = 0; start < tar.length;) {
    const { path, size = 0 } = new Header(tar, start);
    const end = start + TAR_BLOCK * (1 + Math.ceil(size / TAR_BLOCK));
    if (path !== COMMAND_LINE) kept.push(tar.subarray(start, end));
    start = end;
  }
  return gzipSync(Buffer.concat(kept), { level: 9 });
}

/** The embedded database of a running server, found as docs/operating.md says. */
export function databaseUrlOf(dataDir) {
  const password = readFileSync(join(dataDir, 'secrets/database-password'), 'utf8').trim();
  const port = readFileSync(join(dataDir, 'postgres/postmaster.pid'), 'utf8').split('\n')[3];
  return `postgres://sepal:${password}@127.0.0.1:${port}/postgres`;
}

export async function requireRowsInEveryTable(databaseUrl) {
  const database = new pg.Client(databaseUrl);
  await database.connect();
  try {
    const { rows: tables } = await database.query(
      `SELECT tablename FROM pg_tables WHERE schemaname = 'public'`,
    );
    const empty = [];
    for (const { tablename } of tables) {
      const { rowCount } = await database.query(`SELECT FROM ${pg.escapeIdentifier(tablename)} LIMIT 1`);
      if (rowCount === 0) empty.push(tablename);
    }
    if (empty.length > 0)
      throw new Error(`No row in ${empty.join(', ')}. Add what writes one to writer/data-set.mjs.`);
  } finally {
    await database.end();
  }
}

/** SQL that any client loads into Postgres 15 or later. */
export function dump(databaseUrl) {
  const options = ['--column-inserts', '--no-owner', '--no-privileges', '--no-comments'];
  return (
    execFileSync('pg_dump', [...options, databaseUrl], { encoding: 'utf8', maxBuffer: Infinity })
      // Commands of psql, and a setting that came with Postgres 17.
      .replace(/^(\\(un)?restrict \w+|SET transaction_timeout = 0;)\n/gm, '')
  );
}
