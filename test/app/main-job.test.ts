import { expect, test } from 'vitest';
import { component, form, valuesOf, where } from '../support/api.js';
import { useServer } from '../support/shared-server.js';

const sepal = useServer();

test('a script vetoes one document and completes another, which is then found by its tag and its text', async () => {
  const admin = await sepal.newScope();
  await admin.defineClass('Invoice', { Amount: 'CURRENCY', Size: { type: 'STRING', mandatory: true } });
  await admin.addHandler({
    id: 'check-amount',
    on: 'BEFORE CREATE DOCUMENT',
    filter: where('classid', 'EQUALS_TO', 'Invoice'),
    script: `var amount = Number(RuleUtil.getTagValue(component, 'Amount'));
      logger.info('Checking {}', amount);
      if (amount <= 0) throw ExceptionBuilder.createFunctionalException(FunctionalErrorCode.F00039, 'Not positive: {}', amount);
      RuleUtil.setTagValue(component, 'Size', amount > 100 ? 'large' : 'small');`,
  });

  const refused = await admin.send('POST', '/documents', [component('Invoice', { Amount: -5 })]);
  expect(refused.status).toBe(422);
  expect(refused.body).toMatchObject({
    code: 'F00039',
    message: 'F00039: Not positive: -5',
    handler: 'check-amount',
    line: 3,
  });
  expect(await admin.runs({ requestId: refused.body.requestId })).toMatchObject([
    { outcome: 'VETOED', logs: [{ level: 'INFO', message: 'Checking -5' }] },
  ]);

  const [stored] = await admin.post(
    '/documents/unique',
    form({ 'note.txt': 'Twelve oak planks' }, component('Invoice', { Amount: 120.5 })),
  );
  expect(valuesOf(stored)).toEqual({ Amount: '120.50', Size: 'large' });
  expect(await admin.get(`/documents/${stored.id}/files/${stored.files[0].id}/content`)).toBe(
    'Twelve oak planks',
  );
  expect(await admin.post('/documents/search', where('Amount', 'GREATER_THAN', '100'))).toMatchObject({
    found: 1,
    results: [{ id: stored.id }],
  });

  await admin.settled();
  expect((await admin.post('/documents/search', where('content', 'CONTAINS', 'planks'))).found).toBe(1);
});

test('a handler that writes, in the request and from the queue, does so once', async () => {
  const admin = await sepal.newScope();
  await admin.defineClass('Note', { Seen: { type: 'STRING', multivalued: true } });
  for (const [mark, Asynchronous] of [
    ['now', false],
    ['later', true],
  ] as const) {
    await admin.addHandler({
      on: 'AFTER CREATE DOCUMENT',
      script: `RuleUtil.addTagValue(component, 'Seen', '${mark}'); util.update(component);`,
      tags: { Asynchronous },
    });
  }
  const note = await admin.create('/documents', component('Note'));
  expect(note).toMatchObject({ data: { version: 2 }, tags: [{ value: ['now'] }] });

  await admin.settled();
  expect(valuesOf((await admin.get(`/documents/${note.id}`))[0])).toEqual({ Seen: ['now', 'later'] });
  const facts = await admin.get(`/documents/${note.id}/facts`);
  expect(facts.map(({ action, user }: any) => `${action} ${user}`)).toEqual([
    'CREATE admin',
    'UPDATE admin',
    'UPDATE admin',
  ]);
});

test('the OpenAPI document and Swagger UI are served', async () => {
  const document = await (await fetch(`${sepal.server.url}/openapi.json`)).json();
  expect(document.paths['/rest/documents/search'].post.requestBody).toBeDefined();
  expect(await (await fetch(`${sepal.server.url}/docs`)).text()).toContain('swagger-ui');
});
