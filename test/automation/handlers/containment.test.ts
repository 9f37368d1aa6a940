import pg from 'pg';
import { expect, test } from 'vitest';
import { component, where } from '../../support/api.js';
import { queryOnce } from '../../support/database.js';
import { createFolder, times } from '../../support/scripts.js';
import { useServer } from '../../support/shared-server.js';

const TIMEOUT_MS = 3000;
const sepal = useServer({
  env: { SEPAL_SCRIPT_TIMEOUT_MS: String(TIMEOUT_MS), SEPAL_DATABASE_CONNECTIONS: '2' },
});
const on = 'BEFORE CREATE DOCUMENT';
const named = (name: string) => [component('Document', {}, { name })];

test.each([
  [
    'loops after a service call',
    `${createFolder()} while (true);`,
    /time limit .* SEPAL_SCRIPT_TIMEOUT_MS\.$/,
  ],
  [
    'awaits a promise that never settles',
    `${createFolder()} await new Promise(() => {});`,
    /never settle, and was stopped\.$/,
  ],
])('a script that %s is stopped, and its connection is freed', async (_name, script, reason) => {
  const admin = await sepal.newScope();
  await admin.addHandler({ id: 'stuck', on, script: `logger.info('started'); ${script}` });
  // As many as there are connections.
  const replies = await Promise.all(times(2, () => admin.send('POST', '/documents', named('x'))));
  for (const { status, body } of replies)
    expect([status, body.handler, body.message]).toEqual([500, 'stuck', expect.stringMatching(reason)]);
  expect(await admin.count('/folders', 'Folder')).toBe(0);
  expect((await admin.runs())[0]).toMatchObject({ outcome: 'FAILED', logs: [{ message: 'started' }] });
});

test('a script that waits for a lock is stopped too, and the operation can go on without it', async () => {
  const admin = await sepal.newScope();
  await admin.create('/folders', component('Folder', {}, { id: 'held' }));
  await admin.addHandler({
    on,
    script: "util.update(util.getFolderService().get(['held']).get(0));",
    tags: { StopOnException: false },
  });

  const holder = new pg.Client(sepal.server.databaseUrl);
  await holder.connect();
  try {
    await holder.query('BEGIN');
    await holder.query("SELECT FROM components WHERE scope = $1 AND id = 'held' FOR UPDATE", [admin.scope]);
    expect(await admin.outcome('POST', '/documents', named('x'))).toBe('200');
  } finally {
    await holder.end();
  }
  expect(await admin.runs()).toMatchObject([
    { outcome: 'FAILED', error: { message: expect.stringContaining('SEPAL_SCRIPT_TIMEOUT_MS') } },
  ]);
  expect((await admin.get('/folders/held'))[0].data.version).toBe(1);
});

test('a script that grows a Map without end fails alone', async () => {
  const admin = await sepal.newScope();
  await admin.addHandler({
    id: 'greedy',
    on,
    script: 'const all = new Map(); for (let i = 0; ; i++) all.set(i, [i]);',
    filter: where('name', 'EQUALS_TO', 'greedy'),
  });
  await admin.addHandler({
    id: 'healthy',
    on,
    script: "component.setName('checked');",
    filter: where('name', 'EQUALS_TO', 'fine'),
  });

  const greedy = admin.send('POST', '/documents', named('greedy'));
  let ended = false;
  void greedy.finally(() => (ended = true));
  const names = [];
  do names.push((await admin.post('/documents', named('fine')))[0].name);
  while (!ended);
  names.push((await admin.post('/documents', named('fine')))[0].name);

  expect(await greedy).toMatchObject({
    status: 500,
    body: { handler: 'greedy', message: expect.stringMatching(/SEPAL_SCRIPT_(MEMORY_MB|TIMEOUT_MS)/) },
  });
  expect(new Set(names)).toEqual(new Set(['checked']));
});

test('200 runs that each leave 2 MB and a rejected promise stay within 64 MB, and the next run is clean', async () => {
  const admin = await sepal.newScope();
  await admin.addHandler({
    on,
    tags: { StopOnException: false },
    script: `if (component.getName() == 'clean') component.setName(typeof leftOver);
      else { leftOver = new Array(262144).fill(0.5); Promise.reject(new Error('left behind')); }`,
  });
  await admin.post(
    '/documents',
    times(200, () => named('messy')[0]),
  );
  const messages = new Set((await admin.runs()).map(({ error }) => error?.message));
  expect([...messages]).toEqual([expect.stringContaining('left behind')]);
  expect((await admin.post('/documents', named('clean')))[0].name).toBe('undefined');
});

test('a script has no way to the host', async () => {
  const admin = await sepal.newScope();
  await admin.addHandler({
    on,
    script:
      'component.setName([typeof process, typeof fetch, typeof Buffer, util.constructor.constructor("return typeof process")()].join());',
  });
  expect((await admin.post('/documents', named('x')))[0].name).toBe(
    'undefined,undefined,undefined,undefined',
  );
});

test('U+0000 and lone surrogates are cleaned in a log line, and refused in a tag', async () => {
  const admin = await sepal.newScope();
  await admin.defineClass('Note', { Text: 'STRING' });
  await admin.addHandler({
    on,
    script: String.raw`console.log('a\u0000b\ud800c'); if (component.getName() == 'bad') RuleUtil.setTagValue(component, 'Text', '\u0000');`,
  });
  await admin.create('/documents', component('Note'));
  expect((await admin.runs())[0].logs).toEqual([{ level: 'INFO', message: 'a\ufffdb\ufffdc' }]);
  const { status, body } = await admin.send('POST', '/documents', [component('Note', {}, { name: 'bad' })]);
  expect([status, body.message]).toEqual([422, expect.stringMatching(/"Text".*U\+0000/)]);
});

test("a run's log is bounded", async () => {
  const admin = await sepal.newScope();
  await admin.addHandler({ on, script: "for (let i = 0; i < 5000; i++) logger.info('x'.repeat(1000));" });
  await admin.post('/documents', named('x'));
  const [{ logs, outcome }] = await admin.runs();
  expect(outcome).toBe('OK');
  expect(JSON.stringify(logs).length).toBeLessThan(120_000);
});

test("a script whose time goes on waiting for another operation's row is run again, and does not fail", async () => {
  const admin = await sepal.newScope();
  await admin.create('/documents', component('Document', {}, { id: 'shared' }));
  await admin.addHandler({
    on: 'BEFORE CREATE FOLDER',
    script: "util.update(util.getDocumentService().get(['shared']).get(0));",
    tags: { StopOnException: false },
  });
  const holder = new pg.Client({ connectionString: sepal.server.databaseUrl, application_name: 'sepal' });
  await holder.connect();
  await holder.query(`BEGIN; SELECT FROM components WHERE scope = '${admin.scope}' FOR UPDATE`);
  const creating = admin.create('/folders', component('Folder'));
  const waits = new Set<string>();
  const blocked =
    "SELECT xact_start::text FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
  const waitsSoFar = async () => {
    for (const { xact_start } of await queryOnce(sepal.server.databaseUrl, blocked)) waits.add(xact_start);
    return waits.size;
  };
  await expect.poll(waitsSoFar, { timeout: 60_000 }).toBe(2);
  await holder.end();
  await creating;
  expect((await admin.get('/documents/shared'))[0].data.version).toBe(2);
  expect(await admin.runs()).toMatchObject([{ outcome: 'OK' }]);
});
