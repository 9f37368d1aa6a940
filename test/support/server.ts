import { spawn, type SpawnOptions } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { inject } from 'vitest';
import { createDatabase } from './database.js';

export const SEPAL_BIN = fileURLToPath(new URL('../../bin/sepal.js', import.meta.url));
const ADMIN_PASSWORD = 'password-of-the-test-admin';
const TOKEN_KEY = 'a-token-key-for-tests-of-32-characters-or-more';

type Environment = Record<string, string>;

export interface Outcome {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface SepalProcess {
  pid: number;
  /** All that it has printed so far, on both streams. */
  output(): string;
  exited: Promise<Outcome>;
  /** The server's URL, once its banner is printed. Rejects if the process ends first. */
  ready(): Promise<string>;
  /** Sends SIGTERM and waits for the end. */
  stop(): Promise<void>;
  /** Sends SIGKILL and waits for the end. */
  kill(): Promise<void>;
}

export interface Sepal extends SepalProcess {
  url: string;
  databaseUrl: string;
  dataDir: string;
  adminPassword: string;
  tokenKey: string;
}

export interface SepalOptions {
  env?: Environment;
  /** Arguments after `sepal start`. */
  args?: string[];
  databaseUrl?: string;
  dataDir?: string;
}

/** The servers that were started. An embedded database has an empty URL. */
export const serversByUrl = new Map<string, Pick<Sepal, 'databaseUrl' | 'tokenKey'>>();

/** A new folder that is deleted after the run. */
export function scratchFolder(): string {
  return mkdtempSync(join(inject('scratchDir'), 'folder-'));
}

/** Runs the built server on a free port. Its database outlives it, so that another may start on it. */
export async function startSepal(options: SepalOptions = {}): Promise<Sepal> {
  const env = {
    SEPAL_PORT: '0',
    SEPAL_DATABASE_URL:
      options.databaseUrl ?? options.env?.SEPAL_DATABASE_URL ?? (await createDatabase()).url,
    SEPAL_DATA_DIR: options.dataDir ?? scratchFolder(),
    SEPAL_ADMIN_PASSWORD: ADMIN_PASSWORD,
    SEPAL_TOKEN_KEY: TOKEN_KEY,
    ...options.env,
  };
  const server = spawnSepal(['start', ...(options.args ?? [])], env);
  const url = await server.ready();
  serversByUrl.set(url, { databaseUrl: env.SEPAL_DATABASE_URL, tokenKey: env.SEPAL_TOKEN_KEY });
  return {
    ...server,
    url,
    databaseUrl: env.SEPAL_DATABASE_URL,
    dataDir: env.SEPAL_DATA_DIR,
    adminPassword: env.SEPAL_ADMIN_PASSWORD,
    tokenKey: env.SEPAL_TOKEN_KEY,
  };
}

/** Runs a `sepal` command to its end. */
export function runSepal(
  args: string[],
  env: Environment = {},
  options: SpawnOptions = {},
): Promise<Outcome> {
  return spawnSepal(args, env, options).exited;
}

/**
 * Starts a `sepal` command with no SEPAL_ setting but those given and the run's SEPAL_POSTGRES_BIN,
 * in a scratch folder unless `cwd` is given.
 */
export function spawnSepal(args: string[], env: Environment = {}, options: SpawnOptions = {}): SepalProcess {
  return spawnWatched(process.execPath, [SEPAL_BIN, ...args], env, options);
}

/** The same for any program that leads to Sepal, such as npm. */
export function spawnWatched(
  program: string,
  args: string[],
  env: Environment,
  options: SpawnOptions = {},
): SepalProcess {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !name.startsWith('SEPAL_') || name === 'SEPAL_POSTGRES_BIN',
  );
  const child = spawn(program, args, {
    cwd: options.cwd ?? scratchFolder(),
    ...options,
    env: { ...Object.fromEntries(inherited), ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const pidFile = join(inject('scratchDir'), 'pids', String(child.pid));
  writeFileSync(pidFile, '');
  child.once('exit', () => rmSync(pidFile, { force: true }));

  const printed = { stdout: '', stderr: '', both: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text: string) => {
      printed[stream] += text;
      printed.both += text;
    });
  }
  let ended = false;
  const exited = new Promise<Outcome>((resolve, reject) => {
    child.once('error', reject).once('close', (code) => {
      ended = true;
      resolve({ code, stdout: printed.stdout, stderr: printed.stderr });
    });
  });
  const end = async (signal: NodeJS.Signals) => {
    child.kill(signal);
    await exited;
  };

  return {
    pid: child.pid!,
    output: () => printed.both,
    exited,
    async ready() {
      while (!ended) {
        const url = /^Sepal \S+ is ready at (\S+)\n/m.exec(printed.stdout)?.[1];
        if (url) return url;
        await sleep(20);
      }
      throw new Error(`Sepal ended before it was ready:\n${printed.both}`);
    },
    stop: () => end('SIGTERM'),
    kill: () => end('SIGKILL'),
  };
}
