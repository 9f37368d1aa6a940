import { Worker } from 'node:worker_threads';

const CHECK_EVERY_MS = 250;

// The main thread may be spinning in a script, so this has a thread of its own.
const WATCHDOG = `
  const die = () => process.kill(process.pid, 'SIGKILL');
  const { Socket } = require('node:net');
  new Socket({ fd: 0, writable: false }).on('error', die).on('close', die).resume();
  setInterval(() => {
    if (process.memoryUsage.rss() < require('node:worker_threads').workerData) return;
    require('node:fs').writeSync(2, 'out of memory');
    die();
  }, ${CHECK_EVERY_MS});
`;

/**
 * Kills this process when the server dies, or when it holds far more than an isolate may: some memory,
 * such as that of Intl objects, is not counted in the isolate's limit.
 */
export function startWatchdog(memoryMb: number): void {
  const mostBytes = (384 + 3 * memoryMb) * 1024 * 1024;
  new Worker(WATCHDOG, { eval: true, workerData: mostBytes, execArgv: [] });
}
