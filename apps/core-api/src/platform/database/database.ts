import pg from 'pg';
import type { DataSource } from 'typeorm';
import { messageOf } from '#domain';
import { logger, StartupError } from '#runtime';
import type { Settings } from '../settings.js';
import { type Entities, migrate, openDataSource } from './data-source.js';
import { Session } from './session.js';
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

function connectionTo(url: string): pg.PoolConfig {
  return {
    Client,
    connectionString: url,
    keepAlive: true,
    application_name: 'sepal',
    // Compiling a plan takes longer than running most of ours.
    options: '-c jit=off',
  };
}

export function openPool(url: string, max: number, statementTimeoutMs?: number): pg.Pool {
  const pool = new pg.Pool({
    ...connectionTo(url),
    max,
    idleTimeoutMillis: 60_000,
    pipeline: true,
    statement_timeout: statementTimeoutMs,
  });
  pool.on('error', (error) => {
    if (!pool.ending) logger.warn(`An idle database connection was lost: ${error.message}`);
  });
  // graphile-worker warns about a pool that has no such listener.
  pool.on('connect', () => undefined);
  return pool;
}

type DatabaseSettings = Pick<
  Settings,
  'databaseUrl' | 'databaseConnections' | 'asyncConcurrency' | 'statementTimeoutMs'
>;

/** Three pools, so that no kind of work can wait for a connection that another kind holds. */
export class Database {
  readonly requests: pg.Pool;
  readonly jobs: pg.Pool;
  /** Short statements outside any operation. One that holds a connection may wait for these. */
  readonly side: pg.Pool;
  private readonly sharedCommits: SharedCommits;

  private constructor(
    settings: DatabaseSettings,
    readonly dataSource: DataSource,
  ) {
    const { databaseUrl, statementTimeoutMs } = settings;
    this.requests = openPool(databaseUrl, settings.databaseConnections, statementTimeoutMs);
    this.jobs = openPool(databaseUrl, settings.asyncConcurrency, statementTimeoutMs);
    this.side = openPool(databaseUrl, SIDE_CONNECTIONS, statementTimeoutMs);
    this.sharedCommits = new SharedCommits(this.side);
  }

  /** Connects, checks the server and migrates. */
  static async open(settings: DatabaseSettings, entities: Entities): Promise<Database> {
    let database: Database | undefined;
    try {
      database = new Database(settings, await openDataSource(connectionTo(settings.databaseUrl), entities));
      await checkServer(database.side);
      const applied = await migrate(database.dataSource);
      if (applied > 0) logger.info(`Applied ${applied} database migrations`);
      return database;
    } catch (error) {
      await database?.close();
      throw unusableDatabase(settings.databaseUrl, error);
    }
  }

  session(pool = this.side): Session {
    return new Session(pool, this.side, this.sharedCommits, this.dataSource);
  }

  async close(): Promise<void> {
    await Promise.all([this.requests.end(), this.jobs.end(), this.side.end(), this.dataSource.destroy()]);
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
