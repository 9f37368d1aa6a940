import { once } from 'node:events';
import { open, readFile, rename, stat } from 'node:fs/promises';
import { createServer, type AddressInfo } from 'node:net';
import { totalmem } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { StartupError } from '#runtime';
import type { DataFolder } from './data-folder.js';
import { clusterMark, readPidFile, stopOrphan } from './pid-file.js';
import { spawnProgram, type Programs } from './programs.js';

export const LOOPBACK = '127.0.0.1';
const MEGABYTE = 1024 ** 2;
const LOG_ROTATION_BYTES = 10 * MEGABYTE;
const RETRY_FOR_MS = 60_000;
/** Causes that pass: the children of a killed Postgres are still ending, or the port was taken meanwhile. */
const PASSING_FAILURE = /pre-existing shared memory block|could not create any TCP\/IP sockets/;

/** Postgres's main process. */
export interface Postmaster {
  port: number;
  exited: Promise<void>;
}

export interface LaunchOptions {
  folder: DataFolder;
  programs: Programs;
  durable: boolean;
  /** A free one by default. */
  port?: number;
  /** Stops Postgres, whether it is still starting or already running. */
  signal: AbortSignal;
}

/** Resolves once Postgres accepts connections, however long its crash recovery takes. */
export async function launchPostmaster(options: LaunchOptions): Promise<Postmaster> {
  const { cluster, postgresLog } = options.folder;
  const deadline = Date.now() + RETRY_FOR_MS;
  while (true) {
    await stopOrphan(cluster);
    const logStart = await rotateLog(postgresLog);
    const postmaster = await tryLaunch(options, options.port ?? (await freePort()));
    if (postmaster) return postmaster;

    options.signal.throwIfAborted();
    const output = (await readFile(postgresLog)).subarray(logStart).toString();
    if (!PASSING_FAILURE.test(output) || Date.now() > deadline) {
      const reason = /(?:FATAL|PANIC): +(.*)/.exec(output)?.[1] ?? output.trim().split('\n')[0];
      throw new StartupError(
        `The embedded database did not start: ${reason || 'no reason given'}. See ${postgresLog}.`,
      );
    }
    await sleep(250);
  }
}

async function tryLaunch(
  { folder, programs, durable, signal }: LaunchOptions,
  port: number,
): Promise<Postmaster | undefined> {
  const args = Object.entries(postgresSettings(port, durable)).map(([name, value]) => `--${name}=${value}`);
  args.push(await clusterMark(folder.cluster));

  // A file, not a pipe: Postgres must be able to write after the server is gone.
  const log = await open(folder.postgresLog, 'a', 0o600);
  try {
    signal.throwIfAborted();
    const child = spawnProgram(programs, 'postgres', folder.cluster, args, ['ignore', log.fd, log.fd]);
    const stop = (): void => void child.kill('SIGINT');
    signal.addEventListener('abort', stop);
    const exited = new Promise<void>((resolve) => {
      child.once('exit', () => {
        signal.removeEventListener('abort', stop);
        resolve();
      });
    });
    await once(child, 'spawn');

    while (child.exitCode === null && child.signalCode === null) {
      if ((await readPidFile(folder.cluster))?.ready) return { port, exited };
      await sleep(20);
    }
    return undefined;
  } finally {
    await log.close();
  }
}

function postgresSettings(port: number, durable: boolean): Record<string, string | number> {
  const memoryMb = Math.min(totalmem(), process.constrainedMemory() || Infinity) / MEGABYTE;
  return {
    listen_addresses: LOOPBACK,
    port,
    unix_socket_directories: '',
    max_connections: 300,
    shared_buffers: `${durable ? Math.round(Math.min(Math.max(memoryMb / 8, 64), 2048)) : 128}MB`,
    effective_cache_size: `${Math.round(memoryMb / 2)}MB`,
    work_mem: '16MB',
    maintenance_work_mem: '128MB',
    max_wal_size: '2GB',
    random_page_cost: 1.1,
    log_checkpoints: 'off',
    // A failed statement and its details can quote users' data.
    log_min_error_statement: 'panic',
    log_error_verbosity: 'terse',
    ...(durable ? {} : { fsync: 'off', full_page_writes: 'off' }),
  };
}

/** Sets a long log aside. Returns the offset at which new lines will start. */
async function rotateLog(path: string): Promise<number> {
  const { size } = await stat(path).catch(() => ({ size: 0 }));
  if (size < LOG_ROTATION_BYTES) return size;
  await rename(path, `${path}.old`);
  return 0;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
