import { existsSync } from 'node:fs';
import { chmod, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { logFailure, logger } from '#runtime';
import { handOver } from './account.js';
import { createCluster, DATABASE_USER, removeDrafts } from './create-cluster.js';
import { createDataFolder, type DataFolder } from './data-folder.js';
import { lockFolder } from './folder-lock.js';
import { readPidFile } from './pid-file.js';
import { launchPostmaster, LOOPBACK, type LaunchOptions, type Postmaster } from './postmaster.js';
import { findPrograms } from './programs.js';
import { readSecret } from './secrets.js';

const RESTART_PAUSE_MS = 1000;

export interface EmbeddedPostgres {
  url: string;
  /** The version and origin of the programs that it runs. */
  description: string;
  stop(): Promise<void>;
}

/** Takes the data folder and runs its Postgres, creating both if need be. Throws FolderInUseError. */
export async function startEmbeddedPostgres(dataDir: string, durable = true): Promise<EmbeddedPostgres> {
  const folder = await createDataFolder(dataDir);
  const lock = await lockFolder(folder, 'Stop it, or set SEPAL_DATA_DIR to another folder.');
  return withCleanUp(runPostgres(folder, durable), () => lock.release());
}

/** A Postgres that trades durability for speed, and is deleted when stopped. */
export async function startThrowawayPostgres(): Promise<EmbeddedPostgres> {
  const dataDir = await mkdtemp(join(tmpdir(), 'sepal-postgres-'));
  return withCleanUp(startEmbeddedPostgres(dataDir, false), () =>
    rm(dataDir, { recursive: true, force: true }),
  );
}

/** The URL of the Postgres that another process runs in this folder, if it is ready. */
export async function runningPostgresUrl(folder: DataFolder): Promise<string | undefined> {
  const running = await readPidFile(folder.cluster);
  return running?.ready ? urlOf(await readSecret(folder, 'database-password'), running.port) : undefined;
}

/** Runs Postgres, and keeps it running until stopped. The caller holds the folder's lock. */
export async function runPostgres(folder: DataFolder, durable = true): Promise<EmbeddedPostgres> {
  const programs = await findPrograms(folder.cluster);
  await removeDrafts(folder);
  if (!existsSync(folder.cluster)) await createCluster(folder, programs, durable);
  const password = await readSecret(folder, 'database-password');
  // A folder that was copied or restored may have lost the owner and the mode that Postgres insists on.
  await chmod(folder.cluster, 0o700);
  await handOver(folder.cluster, programs.account);

  const stopping = new AbortController();
  const abort = (): void => stopping.abort();
  process.once('exit', abort);
  const options = { folder, programs, durable, signal: stopping.signal };
  const first = await launchPostmaster(options);
  const ended = keepRunning(first, { ...options, port: first.port });
  return {
    url: urlOf(password, first.port),
    description: programs.description,
    async stop() {
      process.off('exit', abort);
      abort();
      await ended;
    },
  };
}

/** Restarts Postgres whenever it dies, on the same port so that the server's connections find it again. */
async function keepRunning(first: Postmaster, options: LaunchOptions): Promise<void> {
  const isWanted = (): boolean => !options.signal.aborted;
  await first.exited;
  while (isWanted()) {
    logger.warn('The embedded database has stopped; restarting it', { log: options.folder.postgresLog });
    try {
      const postmaster = await launchPostmaster(options);
      logger.info('The embedded database is running again');
      await postmaster.exited;
    } catch (error) {
      if (!isWanted()) return;
      logFailure('The embedded database could not be restarted', error);
      await sleep(RESTART_PAUSE_MS);
    }
  }
}

/** Runs `cleanUp` once Postgres has stopped, or has failed to start. */
async function withCleanUp(
  starting: Promise<EmbeddedPostgres>,
  cleanUp: () => Promise<void>,
): Promise<EmbeddedPostgres> {
  try {
    const postgres = await starting;
    return { ...postgres, stop: () => postgres.stop().finally(cleanUp) };
  } catch (error) {
    await cleanUp();
    throw error;
  }
}

function urlOf(password: string, port: number): string {
  // The explicit mode keeps a PGSSLMODE meant for another database from applying to this one.
  return `postgres://${DATABASE_USER}:${encodeURIComponent(password)}@${LOOPBACK}:${port}/postgres?sslmode=disable`;
}
