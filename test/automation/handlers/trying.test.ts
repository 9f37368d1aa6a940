import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { expect, test } from 'vitest';
import { component, form, valuesOf, where } from '../../support/api.js';
import { createFolder, times, veto } from '../../support/scripts.js';
import { useServer } from '../../support/shared-server.js';

const sepal = useServer();

/** Every row of the scope that a write could touch, and every stored file. */
async function everything(scope: string) {
  const client = new pg.Client(sepal.server.databaseUrl);
  await client.connect();
  try {
    const rows: Record<string, unknown> = {};
    for (const table of [
      'components',
      'tag_values',
      'files',
      'facts',
      'jobs',
      'definitions',
      'document_versions',
      'folder_children',
    ]) {
      rows[table] = (
        await client.query(`SELECT t::text FROM ${table} t WHERE scope = $1 ORDER BY 1`, [scope])
      ).rows;
    }
    const files = readdirSync(join(sepal.server.dataDir, 'files'), {
      recursive: true,
      withFileTypes: true,
    }).filter((entry) => entry.isFile());
    return { rows, files: files.map(({ name }) => name).sort() };
  } finally {
    await client.end();
  }
}

async function withInvoices(amounts: number[] = []) {
  const admin = await sepal.newScope();
  await admin.defineClass('Invoice', { Amount: 'INT', Size: 'STRING' }, { versioningMode: 'AUTO' });
  if (amounts.length > 0)
    await admin.post(
      '/documents',
      amounts.map((Amount, at) => component('Invoice', { Amount }, { id: `i${at}` })),
    );
  return admin;
}

const RULE = `const amount = Number(RuleUtil.getTagValue(component, 'Amount'));
logger.info('amount {}', amount);
if (amount < 0) ${veto("'Negative'")}
if (amount === 0) null.boom;
if (amount > 100) RuleUtil.setTagValue(component, 'Size', 'large');`;
const trial = { script: RULE, phase: 'BEFORE', action: 'UPDATE', objectType: 'DOCUMENT' };

test('a dry run of any write changes no component, file, fact or job', async () => {
  const admin = await withInvoices([1]);
  await admin.defineClass('Chore', {}, { category: 'TASK', answers: [{ id: 'Done' }] });
  await admin.create('/tasks', component('Chore', {}, { id: 't' }));
  await admin.create('/folders', component('Folder', {}, { id: 'f' }));
  const [{ files }] = await admin.post('/documents/i0/files', form({ 'a.bin': 'kept' }));
  const upload = await admin.post('/files/tmp', form({ 'b.txt': 'waiting' }));
  const attach =
    "const file = new DocumentFile(); file.setName('made.txt'); file.setContent('made'.getBytes()); util.getDocumentService().addFiles(component.getId(), [file], false);";
  await admin.addHandler({ id: 'now', on: 'AFTER CREATE DOCUMENT', script: createFolder() + attach });
  await admin.addHandler({
    id: 'later',
    on: 'AFTER CREATE DOCUMENT',
    script: createFolder(),
    tags: { Asynchronous: true },
  });
  await admin.settled();
  const before = await everything(admin.scope);

  const writes: [string, string, unknown?][] = [
    ['POST', '/documents', [component('Invoice', {}, { files: [{ id: upload.id }] })]],
    ['POST', '/documents/unique', form({ 'c.txt': 'new' }, component('Invoice'))],
    ['POST', '/documents/i0', [component('Invoice', { Amount: 2 })]],
    ['POST', '/documents/i0/files', form({ 'd.txt': 'more' })],
    ['DELETE', `/documents/i0/files/${files[0].id}`],
    ['POST', '/documents/i0/versions', 'final'],
    ['DELETE', '/documents/i0'],
    ['PUT', '/folders/f/children', [{ id: 'i0', category: 'DOCUMENT' }]],
    ['PUT', '/tasks/t/answer', { id: 'Done' }],
    ['PUT', '/tasks/t/assignee/admin'],
    ['DELETE', '/documents/now'],
    ['POST', '/tagclass', [{ id: 'Extra', type: 'STRING' }]],
  ];
  for (const [method, path, body] of writes)
    expect(await admin.ok(method, `${path}?dryRun=true`, body), path).toMatchObject({
      outcome: 'OK',
      error: null,
    });
  expect(await everything(admin.scope)).toEqual(before);
  expect(await admin.runs({ handler: 'now' })).toEqual([]);

  const { result, runs } = await admin.post('/documents?dryRun=true', [component('Invoice')]);
  expect(result).toMatchObject([{ files: [{ name: 'made.txt' }] }]);
  expect(runs.filter(({ handler }: any) => !handler.startsWith('full-text'))).toMatchObject([
    {
      handler: 'now',
      changes: {
        writes: expect.arrayContaining([expect.objectContaining({ action: 'CREATE', objectType: 'FOLDER' })]),
      },
    },
    { handler: 'later', asynchronous: true, skipped: true },
  ]);
});

test('a dry run reports a veto or a refusal with 200, and its runs to administrators only', async () => {
  const admin = await withInvoices();
  await admin.post('/acl/acl-readonly', [
    { entries: [{ principal: '*', permission: ['CREATE', 'READ'], grant: 'ALLOW' }] },
  ]);
  await admin.addHandler({ id: 'rule', on: 'BEFORE CREATE DOCUMENT', script: RULE });
  const send = (api = admin, Amount: string | number = -1) =>
    api.post('/documents?dryRun=true', [component('Invoice', { Amount })]);

  const error = { code: 'F00039', message: 'F00039: Negative', handler: 'rule', line: 3, status: 422 };
  expect(await send()).toMatchObject({
    outcome: 'VETOED',
    result: null,
    error,
    runs: [{ outcome: 'VETOED', logs: [{ message: 'amount -1' }] }],
  });
  expect(await send(await admin.addUser('clerk'))).toEqual({ outcome: 'VETOED', result: null, error });
  expect(await send(admin, 'many')).toMatchObject({
    outcome: 'FAILED',
    error: { code: 'F00036', status: 400 },
  });
  expect(await admin.outcome('POST', '/documents?dryRun=perhaps', [component('Invoice')])).toBe('400 F00000');
});

test('an unsaved script is tried on what a search finds, and nothing is stored', async () => {
  const admin = await withInvoices([-1, 0, 5, 200, 300]);
  await admin.addHandler({ id: 'nested', on: 'BEFORE CREATE FOLDER', script: "logger.info('nested');" });
  const before = await everything(admin.scope);

  const report = await admin.post('/handlers/try', {
    ...trial,
    script: `${RULE}\nif (amount === 5) ${createFolder()}`,
    search: {},
  });
  expect(report).toMatchObject({ found: 5, total: 5, vetoed: 1, failed: 1, changed: 3 });
  const runOn = (id: string) => report.runs.find(({ component }: any) => component === id);
  expect(runOn('i0')).toMatchObject({
    outcome: 'VETOED',
    error: { message: 'F00039: Negative', line: 3 },
    logs: [{ message: 'amount -1' }],
  });
  expect(runOn('i1')).toMatchObject({ outcome: 'FAILED', error: { line: 4 } });
  expect(runOn('i3').changes.fields).toEqual([{ name: 'Size', after: 'large' }]);
  expect(report.runs.find(({ handler }: any) => handler === 'nested').parent).toBe(runOn('i2').id);
  expect(await everything(admin.scope)).toEqual(before);
  expect(await admin.runs()).toEqual([]);
});

test('a trial takes a stored component by id, or one that is not stored', async () => {
  const admin = await withInvoices([200]);
  for (const target of ['i0', { id: 'i0' }, component('Invoice', { Amount: 500 })]) {
    expect(
      await admin.post('/handlers/try', { ...trial, action: 'CREATE', component: target }),
    ).toMatchObject({ total: 1, changed: 1 });
  }
  expect(valuesOf((await admin.get('/documents/i0'))[0])).toEqual({ Amount: '200' });
});

test('an edit that the class would refuse fails the trial', async () => {
  const admin = await withInvoices([1]);
  const report = await admin.post('/handlers/try', {
    ...trial,
    script: "RuleUtil.setTagValue(component, 'Szie', 'x');",
    component: 'i0',
  });
  expect(report).toMatchObject({
    failed: 1,
    runs: [{ error: { code: 'F00032', message: expect.stringContaining('Did you mean "Size"') } }],
  });
});

test('answers, searches and classes can be tried too', async () => {
  const admin = await withInvoices([1, 2]);
  await admin.defineClass('Chore', {}, { category: 'TASK', answers: [{ id: 'Done' }, { id: 'Skip' }] });
  await admin.create('/tasks', component('Chore', {}, { id: 't' }));
  const logged = async (expression: string, rest: object) =>
    (await admin.post('/handlers/try', { ...trial, script: `logger.info('' + ${expression});`, ...rest }))
      .runs[0].logs[0].message;

  const answering = { action: 'ANSWER', objectType: 'TASK', component: 't' };
  expect(await logged('component.getAnswer().getId()', answering)).toBe('Done');
  expect(await logged('component.getAnswer().getId()', { ...answering, answer: { id: 'Skip' } })).toBe(
    'Skip',
  );
  expect(
    await logged('response.getFound()', {
      phase: 'AFTER',
      action: 'SEARCH',
      search: where('Amount', 'GREATER_THAN', '1'),
    }),
  ).toBe('1');
  expect(
    await logged('component.getId()', {
      objectType: 'TAG_CLASS',
      component: { id: 'Colour', type: 'STRING' },
    }),
  ).toBe('Colour');
});

test('a trial stops at 1,000 components and says how many match', async () => {
  const admin = await withInvoices(times(1000, () => 1));
  await admin.create('/documents', component('Invoice'));
  expect(await admin.post('/handlers/try', { ...trial, script: '', search: {} })).toMatchObject({
    found: 1001,
    total: 1000,
  });
});

test('a trial that cannot run is refused with the reason', async () => {
  const admin = await withInvoices([1]);
  const refusal = async (rest: object) =>
    (await admin.send('POST', '/handlers/try', { ...trial, ...rest })).body.message;
  expect(await refusal({ script: '\nif (', component: 'i0' })).toContain('line 2');
  expect(await refusal({})).toContain('either "component" or "search"');
  expect(await refusal({ component: 'missing' })).toContain('F00012');
});
