import { afterAll, beforeAll, expect, it } from 'vitest';
import { Api } from '../../support/api.js';
import { queryOnce } from '../../support/database.js';
import { startSepal, type Sepal } from '../../support/server.js';
import { addInvoice, execute, listen, target, trace, traces, withInvoices } from './support.js';

const PATIENCE = { timeout: 60_000, interval: 200 };
const EVERY_SECOND = '* * * * * *';
let nodes: Sepal[] = [];

beforeAll(async () => {
  const first = await startSepal();
  nodes = [first, await startSepal({ databaseUrl: first.databaseUrl, dataDir: first.dataDir })];
});
afterAll(() => Promise.all(nodes.map((node) => node.stop())));

const newScope = async () => withInvoices(await Api.inNewScope(nodes[0]!));
const countOf = async (api: Api) => (await traces(api)).length;

it('raises each scheduled event once on two nodes, not early, and not when cancelled', async () => {
  const api = await newScope();
  await addInvoice(api, 'i1');
  await listen(
    api,
    'due',
    'Due',
    trace(`[event.target.name, event.params.n, Date.now() >= event.params.at].join()`),
  );
  const script = `const at = Date.now() + 1500;
    for (let n = 0; n < 8; n++) api.events.schedule('Due', new Date(at), component, { n, at });
    api.events.unschedule(api.events.schedule('Due', at, component, { n: 'cancelled' }));`;
  expect((await execute(api, script, target('i1'))).status).toBe(200);
  await execute(
    api,
    `api.events.schedule('Due', 'PT1S', component); throw new Error('undone');`,
    target('i1'),
  );
  await expect.poll(() => api.get('/events/scheduled'), PATIENCE).toEqual([]);
  await api.settled();
  expect(await traces(api)).toEqual([0, 1, 2, 3, 4, 5, 6, 7].map((n) => `i1,${n},true`));
});

it('raises an event that was scheduled for much later, when its time has come', async () => {
  const api = await newScope();
  await listen(api, 'due', 'Due', trace(`'due'`));
  const { id } = await api.post('/events/scheduled', { name: 'Due', when: 'P30D' });
  await queryOnce(
    nodes[0]!.databaseUrl,
    "UPDATE jobs SET run_at = run_at - interval '30 days' WHERE payload->>'schedule' = $1",
    [id],
  );
  await expect.poll(() => traces(api), PATIENCE).toEqual(['due']);
});

it('lists and cancels scheduled events, and refuses a time that it would misread', async () => {
  const api = await newScope();
  const { id } = await api.post('/events/scheduled', {
    name: 'Due',
    when: '2999-01-01T09:00+01:00',
    params: { a: null },
  });
  expect(await api.on(nodes[1]!).get('/events/scheduled')).toEqual([
    { id, kind: 'EVENT', name: 'Due', params: { a: null }, runAt: '2999-01-01T08:00:00.000Z', user: 'admin' },
  ]);
  await api.delete(`/events/scheduled/${id}`);
  expect(await api.outcome('DELETE', `/events/scheduled/${id}`)).toBe('404 F00012');
  for (const when of [5000, 1_900_000_000, 'P1M', 'PT', 'tomorrow'])
    expect(await api.outcome('POST', '/events/scheduled', { name: 'Due', when })).toBe('400 F00000');
});

it('lets a handler reschedule itself', async () => {
  const api = await newScope();
  const script = `const { n } = event.params; ${trace('String(n)')} if (n < 2) api.events.schedule(event, 'PT0S', null, { n: n + 1 });`;
  await listen(api, 'again', 'Again', script);
  await api.post('/events', { name: 'Again', params: { n: 0 } });
  await expect.poll(() => traces(api), PATIENCE).toEqual(['0', '1', '2']);
});

it('keeps one turn of a cron schedule through edits and failures, and ends it when disabled', async () => {
  const api = await newScope();
  const handler = { id: 'tick', schedule: EVERY_SECOND, script: trace('event.params.due') };
  const veto = `throw ExceptionBuilder.createFunctionalException('F00039', 'No.')`;
  await api.post('/eventhandlers', [handler, { id: 'broken', schedule: EVERY_SECOND, script: veto }]);
  for (let edit = 0; (await countOf(api)) < 3; edit++) {
    const seen = await countOf(api);
    await api
      .on(nodes[edit % 2]!)
      .post('/eventhandlers/tick', [{ ...handler, timeZone: ['Asia/Tokyo', 'UTC'][edit % 2] }]);
    await expect.poll(() => countOf(api), PATIENCE).toBeGreaterThan(seen);
  }
  await expect.poll(() => api.get('/jobs/errors/count'), PATIENCE).toBeGreaterThan(1);
  await api.delete('/eventhandlers/broken');
  expect(await api.get('/events/scheduled')).toMatchObject([{ id: 'tick', kind: 'CRON', user: 'system' }]);

  await api.post('/eventhandlers/tick', [{ ...handler, enabled: false }]);
  await api.settled();
  const turns = await traces(api);
  expect([new Set(turns).size, await api.get('/events/scheduled')]).toEqual([turns.length, []]);
});

it('reads a cron schedule in its time zone', async () => {
  const api = await newScope();
  await api.create('/eventhandlers', {
    id: 'yearly',
    schedule: '30 9 1 7 *',
    timeZone: 'Europe/Paris',
    script: '',
  });
  expect((await api.get('/events/handlers'))[0].nextRun).toMatch(/-07-01T07:30:00/);
});

it('keeps schedules and dynamic handlers when every node is killed', async () => {
  let api = await newScope();
  await execute(api, `api.events.handle('kept', 'Due', () => ${trace(`'due'`)});`);
  await api.create('/eventhandlers', {
    id: 'tick',
    schedule: EVERY_SECOND,
    script: trace('event.params.due'),
  });
  await api.post('/events/scheduled', { name: 'Due', when: 'PT2S' });
  await Promise.all(nodes.map((node) => node.kill()));
  const killedAt = new Date().toISOString();

  nodes = [await startSepal({ databaseUrl: nodes[0]!.databaseUrl, dataDir: nodes[0]!.dataDir })];
  api = api.on(nodes[0]!);
  const since = async () => (await traces(api)).filter((name) => name !== 'due' && name > killedAt);
  await expect.poll(async () => (await since()).length, PATIENCE).toBeGreaterThan(1);
  await api.delete('/eventhandlers/tick');
  await expect.poll(() => api.get('/events/scheduled'), PATIENCE).toEqual([]);
  await api.settled();
  const all = await traces(api);
  expect(all).toContain('due');
  expect(new Set(all).size).toBe(all.length);
});
