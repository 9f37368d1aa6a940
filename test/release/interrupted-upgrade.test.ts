import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Api, where } from '../support/api.js';
import { createDatabase, queryOnce } from '../support/database.js';
import { scratchFolder, spawnSepal, startSepal } from '../support/server.js';
import { FORMATS } from './formats.js';

const COPIES = 20_000;

test('an upgrade from format 1 that is killed goes on where it stopped, on two nodes at once', async () => {
  const format = FORMATS.find(({ name }) => name === 'format-1')!;
  const { url } = await createDatabase();
  await queryOnce(url, readFileSync(join(format.folder, 'dump.sql'), 'utf8'));
  await queryOnce(
    url,
    `INSERT INTO components SELECT (jsonb_populate_record(c, jsonb_build_object(
        'key', nextval('components_key_seq'), 'id', 'copy-' || at, 'body', body || jsonb_build_object('id', 'copy-' || at, 'name', 'Copies ' || at)
      ))).*
      FROM components c, generate_series(1, ${COPIES}) at WHERE id = 'invoice-2'`,
  );
  const count = async (table: string) =>
    Number((await queryOnce(url, `SELECT count(*) FROM ${table}`))[0].count);
  const total = await count('components');
  const env = { ...format.settings, SEPAL_DATABASE_URL: url, SEPAL_TOKEN_KEY: format.tokenKey };

  const first = spawnSepal(['start', '--role', 'api'], {
    ...env,
    SEPAL_PORT: '0',
    SEPAL_DATA_DIR: scratchFolder(),
  });
  onTestFinished(() => first.stop());
  await expect.poll(first.output, { timeout: 60_000 }).toMatch(/Upgrading the documents.*\d%/);
  await expect.poll(() => count('components'), { interval: 10 }).toBeGreaterThan(0);
  process.kill(first.pid, 'SIGKILL');
  await first.exited;
  expect(await count('format_1_components')).toBeGreaterThan(0);

  const nodes = await Promise.all([1, 2].map(() => startSepal({ env, args: ['--role', 'api'] })));
  for (const node of nodes) onTestFinished(() => node.stop());
  expect(await count('components')).toBe(total);
  for (const node of nodes) {
    const admin = new Api(node.url, format.tokens.admin!, format.scope);
    const found = async (request: object) => (await admin.post('/documents/search', request)).found;
    expect(await found({ text: 'copy', ...where('Client', 'NOT_EMPTY') })).toBe(COPIES);
  }
});
