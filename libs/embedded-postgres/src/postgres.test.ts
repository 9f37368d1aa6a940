import { spawn } from 'node:child_process';
import { appendFileSync, cpSync, existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { queryOnce } from '../../../test/support/database.js';
import { scratchFolder } from '../../../test/support/server.js';
import { readPidFile } from './pid-file.js';
import { startEmbeddedPostgres, type EmbeddedPostgres } from './postgres.js';

const home = scratchFolder();
const dataDir = join(home, 'l’été data');
let postgres: EmbeddedPostgres;

beforeAll(async () => {
  // What an initdb that was killed half-way leaves.
  mkdirSync(join(dataDir, '.initdb-killed/base'), { recursive: true });
  postgres = await startEmbeddedPostgres(dataDir);
  await queryOnce(postgres.url, `CREATE TABLE notes AS SELECT 'été' AS note; CHECKPOINT`);
});
afterAll(() => postgres.stop());

const notesIn = (url: string) => queryOnce(url, 'SELECT note FROM notes');

function copyOfDataDir() {
  const copy = scratchFolder();
  for (const part of ['postgres', 'secrets'])
    cpSync(join(dataDir, part), join(copy, part), { recursive: true });
  return copy;
}

test('starts under a private folder and leaves it private', () => {
  expect(statSync(home).mode & 0o777).toBe(0o700);
  expect(statSync(join(dataDir, 'secrets/database-password')).mode & 0o777).toBe(0o600);
  expect(readdirSync(dataDir).sort()).toEqual(['locks', 'postgres', 'postgres.log', 'secrets']);
});

test('is durable, UTF-8 and on loopback only', async () => {
  const rows = await queryOnce(postgres.url, 'SELECT name, setting FROM pg_settings');
  expect(Object.fromEntries(rows.map(({ name, setting }) => [name, setting]))).toMatchObject({
    fsync: 'on',
    synchronous_commit: 'on',
    full_page_writes: 'on',
    server_encoding: 'UTF8',
    listen_addresses: '127.0.0.1',
    unix_socket_directories: '',
  });
});

test('refuses a wrong password', async () => {
  const url = Object.assign(new URL(postgres.url), { password: 'wrong' });
  await expect(notesIn(url.href)).rejects.toThrow('password authentication failed');
});

test('a copy of a running folder starts without disturbing the original', async () => {
  const original = await readPidFile(join(dataDir, 'postgres'));
  const copy = await startEmbeddedPostgres(copyOfDataDir());
  onTestFinished(() => copy.stop());
  expect(await notesIn(copy.url)).toEqual([{ note: 'été' }]);
  expect(await readPidFile(join(dataDir, 'postgres'))).toEqual(original);
});

test('a stale pid file that names another program does not harm that program', async () => {
  const bystander = spawn('sleep', ['300']);
  onTestFinished(() => void bystander.kill());
  const copy = copyOfDataDir();
  writeFileSync(join(copy, 'postgres/postmaster.pid'), `${bystander.pid}\n`);

  await (await startEmbeddedPostgres(copy)).stop();
  expect(bystander.signalCode).toBeNull();
  expect(existsSync(join(copy, 'postgres/postmaster.pid'))).toBe(false);
});

test('a Postgres that cannot start gives its reason, and frees the folder', async () => {
  const copy = copyOfDataDir();
  appendFileSync(join(copy, 'postgres/postgresql.conf'), 'no_such_setting = 1\n');
  await expect(startEmbeddedPostgres(copy)).rejects.toThrow(
    /postgresql.conf" contains errors. See .*postgres.log/,
  );
  expect(readdirSync(join(copy, 'locks'))).toEqual([]);
});

test('a killed Postgres comes back at the same URL with what was committed', async () => {
  await queryOnce(postgres.url, `INSERT INTO notes VALUES ('last')`);
  const killed = (await readPidFile(join(dataDir, 'postgres')))!.pid;
  process.kill(killed, 'SIGKILL');
  await expect.poll(() => notesIn(postgres.url)).toEqual([{ note: 'été' }, { note: 'last' }]);
  expect((await readPidFile(join(dataDir, 'postgres')))!.pid).not.toBe(killed);
});
