import { describe, expect, test } from 'vitest';
import { choices, data } from '../app/typed-api/typed-client.js';
import { type Api, component, form, valuesOf } from '../support/api.js';
import { addDocument, edit, read, runScript, setStatus } from '../support/fixtures.js';
import { useServer } from '../support/shared-server.js';

const sepal = useServer();

const TAGS = {
  Size: { type: 'CHOICELIST', allowedValues: choices('S', 'M', 'L') },
  Code: 'STRING',
  Sites: { type: 'STRING', multivalued: true },
  Note: 'STRING',
  Extra: 'STRING',
};
const STORED = { Size: 'M', Code: 'abc', Sites: ['x', 'y'], Note: 'kept' };

/** Each makes `STORED` invalid for a new component. */
const CLASS_CHANGES: Record<string, (references: any[]) => unknown> = {
  'a pattern is added': (references) => (references[1].pattern = '\\d+'),
  'a length is set': (references) => (references[1].maxLength = 2),
  'a tag takes one value only': (references) => (references[2].multivalued = false),
  'a tag leaves the class': (references) => references.splice(3, 1),
  'a tag becomes mandatory': (references) => (references[4].mandatory = true),
};
const CHANGES: [string, (admin: Api) => Promise<string[]>][] = [
  [
    'a choice is removed',
    async (admin) => [
      await edit(admin, '/tagclass/Size', (size) => (size.allowedValues = choices('S', 'L'))),
    ],
  ],
  ...Object.entries(CLASS_CHANGES).map(([name, change]): (typeof CHANGES)[number] => [
    name,
    async (admin) => [
      await edit(admin, '/documentclass/Order', ({ tagReferences }) => change(tagReferences)),
      await edit(admin, '/taskclass/Check', ({ tagReferences }) => change(tagReferences)),
    ],
  ]),
];

test.each(CHANGES)('when %s, every write that leaves the value alone is accepted', async (_, change) => {
  const admin = await sepal.newScope();
  await admin.defineClass('Order', TAGS, { versioningMode: 'MANUAL' });
  await admin.defineClass('Check', TAGS, { category: 'TASK', answers: [{ id: 'Done' }] });
  await addDocument(admin, 'd', { classId: 'Order', tags: STORED, files: { 'a.txt': 'a' } });
  await admin.post('/documents/d/versions', '1.0');
  await admin.create('/tasks', component('Check', STORED, { id: 't' }));
  expect(new Set(await change(admin))).toEqual(new Set(['200']));
  expect(await admin.outcome('POST', '/documents', [component('Order', STORED)])).toMatch(/^400/);

  expect(await edit(admin, '/documents/d', (order) => (order.name = 'Renamed'))).toBe('200');
  await data(admin, 'UpdateOrder?id=d', { ...(await data(admin, 'ReadOrder?id=d')), name: 'Typed' });
  await admin.post('/documents/d/files', form({ 'b.txt': 'b' }));
  const { files } = await read(admin, '/documents/d');
  await admin.post(`/documents/d/files/${files[0].id}/name`, 'c.txt');
  await admin.delete(`/documents/d/files/${files[1].id}`);
  await admin.post('/documents/d/versions', '2.0');
  const [{ Document: first }] = (await admin.get('/documents/d/versions')).versions;
  await admin.post(`/documents/d/versions/${first.id}/revert`);
  for (const status of ['DELETED', 'NEW']) expect(await setStatus(admin, '/documents/d', status)).toBe('200');
  await runScript(
    admin,
    "const [order] = util.getDocumentService().get(['d']); order.setName('Scripted'); util.update(order);",
  );
  await admin.put('/tasks/t/assignee/admin');
  await admin.put('/tasks/t/answer', { id: 'Done' });

  const [order, check] = [await read(admin, '/documents/d'), await read(admin, '/tasks/t')];
  expect([order.name, valuesOf(order), valuesOf(check)]).toEqual(['Scripted', STORED, STORED]);
});

test('a task is answered after a slot has become required', async () => {
  const admin = await sepal.newScope();
  await admin.defineClass('Check', {}, { category: 'TASK', answers: [{ id: 'Done' }] });
  await admin.create('/tasks', component('Check', {}, { id: 't' }));
  await edit(admin, '/taskclass/Check', (check) => (check.children = [{ id: 'paper', required: 'YES' }]));
  expect(await admin.outcome('POST', '/tasks', [component('Check')])).toBe('400 F00413');
  expect(await admin.outcome('PUT', '/tasks/t/answer', { id: 'Done' })).toBe('200');
});

describe('a number is no date', () => {
  test.each([
    ['INT', '30'],
    ['FLOAT', '30'],
    ['INT', '1797811200000'],
    ['STRING', '20261221'],
  ])('when a %s tag that holds %s is retyped', async (type, When) => {
    const admin = await sepal.newScope();
    await admin.defineClass('Order', { When: type });
    await addDocument(admin, 'd', { classId: 'Order', tags: { When } });
    const { status, body } = await admin.send('POST', '/tagclass/When', [{ id: 'When', type: 'DATE' }]);
    expect([status, body.message]).toEqual([409, expect.stringContaining('A number is no date')]);
  });

  test('when a day is typed without separators, though such a stored value passes an update', async () => {
    const admin = await sepal.newScope();
    await admin.defineClass('Order', { When: 'DATE' });
    for (const given of [
      component('Order', { When: '20261221' }),
      { data: { classId: 'Order', creationDate: '20261221' } },
    ]) {
      const { status, body } = await admin.send('POST', '/documents', [given]);
      expect([status, body.message]).toEqual([
        400,
        expect.stringMatching(/2026-12-21.*1970-01-01T05:37:41.221Z/),
      ]);
    }
    await addDocument(admin, 'd', { classId: 'Order', tags: { When: '1970-01-01T05:37:41.221Z' } });
    expect(valuesOf(await read(admin, '/documents/d'))).toEqual({ When: '20261221' });
    expect(await edit(admin, '/documents/d', (order) => (order.name = 'Renamed'))).toBe('200');
    await data(admin, 'UpdateOrder?id=d', await data(admin, 'ReadOrder?id=d'));
  });
});
