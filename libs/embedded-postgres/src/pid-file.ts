import { execFile } from 'node:child_process';
import { readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { StartupError } from '#runtime';
import { errorCode } from './data-folder.js';

const STOP_TIMEOUT_MS = 120_000;

export interface PidFile {
  pid: number;
  port: number;
  ready: boolean;
}

/** What Postgres says of itself in postmaster.pid, which may be stale. */
export async function readPidFile(cluster: string): Promise<PidFile | undefined> {
  const text = await readFile(join(cluster, 'postmaster.pid'), 'utf8').catch(() => '');
  const [pid, , , port, , , , status] = text.split('\n');
  return Number(pid) > 0
    ? { pid: Number(pid), port: Number(port), ready: status?.trim() === 'ready' }
    : undefined;
}

/** An argument that marks the Postgres of this very folder: a copy of the folder gets another. */
export async function clusterMark(cluster: string): Promise<string> {
  const { dev, ino } = await stat(cluster, { bigint: true });
  return `--cluster-name=sepal-${dev.toString()}-${ino.toString()}`;
}

/** Stops the Postgres that a killed server left running, and clears its pid file. Needs the folder's lock. */
export async function stopOrphan(cluster: string): Promise<void> {
  const pid = (await readPidFile(cluster))?.pid;
  const mark = await clusterMark(cluster);
  const deadline = Date.now() + STOP_TIMEOUT_MS;
  // After a reboot the pid may be any program's.
  while (pid !== undefined && (await argumentsOf(pid)).includes(mark)) {
    if (Date.now() > deadline)
      throw new StartupError(
        `The Postgres of an earlier run (process ${pid}) does not stop. End it and try again.`,
      );
    try {
      process.kill(pid, 'SIGINT');
    } catch (error) {
      if (errorCode(error) !== 'ESRCH') throw error;
    }
    await sleep(50);
  }
  await rm(join(cluster, 'postmaster.pid'), { force: true });
}

async function argumentsOf(pid: number): Promise<string[]> {
  const commandLine =
    process.platform === 'linux'
      ? readFile(`/proc/${pid}/cmdline`, 'utf8')
      : promisify(execFile)('ps', ['-ww', '-o', 'command=', '-p', String(pid)]).then(({ stdout }) => stdout);
  return (await commandLine.catch(() => '')).split(/[\0\s]/);
}
