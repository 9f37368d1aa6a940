import pg from 'pg';
import { messageOf } from '#domain';
import { logger, StartupError } from '#runtime';
import type { Settings } from '../settings.js';
import { migrate } from './migrate.js';
import { SharedCommits } from './shared-commits.js';

const OLDEST_POSTGRES = 15;
const SIDE_CONNECTIONS = 4;
const CONNECT_TIMEOUT_MS = 5000;

/** Bounds the wait for Postgres to answer a new connection. The pool's own option would also bound the queue. */
class Client extends pg.Client {
  constructor(config?: pg.ClientConfig) {
    super({ ...config, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
    // A lost connection fails the query that is using it. Unheard, the event would end the process.
    this.on('error', () => undefined);
  }
}

export function openPool(url: string, max: number, statementTimeoutMs?: number): pg.Pool {
  const pool = new pg.Pool({
    Client,
    connectionString: url,
    max,
    idleTimeoutMillis: 60_000,
    keepAlive: true,
    pipeline: true,
    application_name: 'sepal',
    statement_timeout: statementTimeoutMs,
    // Compiling a plan, or starting workers for it, takes longer than running most of ours.
    options: '-c jit=off -c max_parallel_workers_per_gather=0',
  });
  pool.on('error', (error) => {
    if (!pool.ending) logger.warn(`An idle database connection was lost: ${error.message}`);
  });
  // graphile-worker warns about a pool that has no such listener.
  pool.on('connect', () => undefined);
  return pool;
}

/** Three pools, so that no kind of work can wait for a connection that another kind holds. */
export class Database {
  readonly requests: pg.Pool;
  readonly jobs: pg.Pool;
  /** Short statements outside any operation. One that holds a connection may wait for these. */
  readonly side: pg.Pool;
  readonly sharedCommits: SharedCommits;

  private constructor(settings: Settings) {
    const { databaseUrl, statementTimeoutMs } = settings;
    this.requests = openPool(databaseUrl, settings.databaseConnections, statementTimeoutMs);
    this.jobs = openPool(databaseUrl, settings.asyncConcurrency, statementTimeoutMs);
    this.side = openPool(databaseUrl, SIDE_CONNECTIONS, statementTimeoutMs);
    this.sharedCommits = new SharedCommits(this.side);
  }

  /** Connects, checks the server and migrates. */
  static async open(settings: Settings): Promise<Database> {
    const database = new Database(settings);
    try {
      await checkServer(database.side);
      const applied = await migrate(database.side);
      if (applied.length > 0) logger.info(`Applied ${applied.length} database migrations`);
      return database;
    } catch (error) {
      await database.close();
      throw unusableDatabase(settings.databaseUrl, error);
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.requests.end(), this.jobs.end(), this.side.end()]);
  }
}

/** One line for the operator, without the URL's credentials. */
export function unusableDatabase(url: string, error: unknown): StartupError {
  if (error instanceof StartupError) return error;
  const { host, pathname } = new URL(url);
  const cause = messageOf(error instanceof AggregateError ? error.errors[0] : error);
  return new StartupError(
    `Cannot use the database at ${host}${pathname}: ${cause}. Check SEPAL_DATABASE_URL.`,
  );
}

async function checkServer(pool: pg.Pool): Promise<void> {
  const { rows } = await pool.query<{ version: number; encoding: string }>(
    "SELECT current_setting('server_version_num')::int / 10000 AS version, current_setting('server_encoding') AS encoding",
  );
  const [{ version, encoding }] = rows as [(typeof rows)[number]];
  if (version < OLDEST_POSTGRES) {
    throw new StartupError(
      `SEPAL_DATABASE_URL names Postgres ${version}. Sepal needs ${OLDEST_POSTGRES} or later.`,
    );
  }
  if (encoding !== 'UTF8') {
    throw new StartupError(
      `SEPAL_DATABASE_URL names a database in ${encoding}. Create one with ENCODING 'UTF8'.`,
    );
  }
}
