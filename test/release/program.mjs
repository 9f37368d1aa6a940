// Runs a built release, and calls it over HTTP.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { send } from './requests.mjs';

const WAIT_MS = 120_000;

/** Asks until the answer is truthy, and returns it. */
export async function until(what, ask) {
  for (const deadline = Date.now() + WAIT_MS; Date.now() < deadline; await sleep(50)) {
    const answer = await ask();
    if (answer) return answer;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

/** The `sepal` command of the checkout at `root`, run in `cwd` with no SEPAL_ setting but those given. */
export function program(root, cwd) {
  const bin = join(root, 'bin/sepal.js');
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('SEPAL_'));
  const options = (env) => ({ cwd, env: { ...Object.fromEntries(inherited), ...env } });
  const run = (args, env) => promisify(execFile)(process.execPath, [bin, ...args], options(env));

  /** Calls `work` with the URL of a server, and stops that server afterwards. */
  async function serving(role, env, work) {
    const server = spawn(process.execPath, [bin, 'start', '--role', role], {
      ...options({ SEPAL_PORT: '0', ...env }),
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const closed = once(server, 'close');
    let printed = '';
    server.stdout.on('data', (text) => (printed += text));
    try {
      const url = await until('the server', () => {
        if (server.exitCode !== null) throw new Error(`The server ended:\n${printed}`);
        return /is ready at (\S+)\n/.exec(printed)?.[1];
      });
      return await work(url);
    } finally {
      server.kill('SIGTERM');
      await closed;
    }
  }
  return { run, serving };
}

/** `call('POST /rest/x', body)` answers the reply's body, and throws unless its status is `expected`. */
export function client(url, token) {
  return async (request, body, expected = 200) => {
    const response = await send(url, token, { request, body });
    const text = await response.text();
    if (response.status !== expected) throw new Error(`${request} answered ${response.status}: ${text}`);
    return text && response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : text;
  };
}
