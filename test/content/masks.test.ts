import { afterAll, expect, test } from 'vitest';
import { call } from '../app/typed-api/typed-client.js';
import { type Api, form, valuesOf } from '../support/api.js';
import { addDocument, edit, openAcl, read, runScript } from '../support/fixtures.js';
import { startLocalHttp } from '../support/local-http.js';
import { createFolder } from '../support/scripts.js';
import { useServer } from '../support/shared-server.js';

const remote = await startLocalHttp();
afterAll(() => remote.close());
const sepal = useServer({ env: { SEPAL_ALLOWED_HOSTS: remote.host } });

const on = 'AFTER READ DOCUMENT';
const STORED = { Pin: '4711', Limit: '900.00', Rate: '3.25', Remark: 'slow payer' };
const MASK = `component.setName('A card');
  RuleUtil.setTagValue(component, 'Pin', '***');
  RuleUtil.setTagValue(component, 'Limit', '***');
  RuleUtil.setTagValue(component, 'Rate', '0.00');
  RuleUtil.removeTag(component, 'Remark');
  RuleUtil.setTagValue(component, 'Seen', Math.random());`;

async function cards(script: string | undefined) {
  const admin = await sepal.newScope();
  const tags = {
    Pin: { type: 'STRING', pattern: '\\d+' },
    Limit: 'CURRENCY',
    Rate: 'FLOAT',
    Remark: 'STRING',
    Seen: 'STRING',
    Note: 'STRING',
  };
  await admin.defineClass('Card', tags, { ...(await openAcl(admin)), versioningMode: 'MANUAL' });
  for (const id of ['a', 'b']) await addDocument(admin, id, { classId: 'Card', tags: STORED });
  if (script) await admin.addHandler({ id: 'mask', on, script });
  return { admin, clerk: await admin.addUser('clerk') };
}

/** A search does not pass READ handlers. */
async function stored(admin: Api, id: string) {
  const fields = ['name', 'Pin', 'Limit', 'Rate', 'Remark', 'Seen', 'Note'];
  const { results } = await admin.post('/documents/search', { selectClause: { fields } });
  const row = results.find((one: any) => one.id === id);
  return Object.fromEntries(
    row.fields.filter(({ name }: any) => fields.includes(name)).map(({ name, value }: any) => [name, value]),
  );
}

const note = (card: any, text: string) => ({
  ...card,
  tags: [...card.tags.filter(({ name }: any) => name !== 'Note'), { name: 'Note', value: [text] }],
});

test('what a READ handler changed, removed or added stays as stored when it is posted back, and is not shown', async () => {
  const { admin, clerk } = await cards(MASK + createFolder());
  const sent = (await clerk.get('/documents/a,b')).map((card: any) => note(card, 'one'));
  await clerk.get('/documents/a');

  const tried = await clerk.post('/documents/a,b?dryRun=true', sent);
  const reply = await clerk.post('/documents/a,b', sent);
  for (const cards of [tried.result, reply]) {
    expect(cards.map(valuesOf)).toEqual(sent.map(valuesOf));
    expect(cards[0].name).toBe('A card');
  }
  // The reply of an update can be posted back in its turn.
  await clerk.post('/documents/a/unique', form({ 'a.txt': 'scan' }, note(reply[0], 'two')));
  expect(await stored(admin, 'a')).toEqual({ name: 'a', ...STORED, Note: 'two' });
  expect(await stored(admin, 'b')).toEqual({ name: 'b', ...STORED, Note: 'one' });
  expect((await clerk.get('/documents/b/facts')).at(-1).updatedFields).toEqual([
    { name: 'Note', value: 'one' },
  ]);
  expect([await admin.count('/folders', 'Folder'), (await admin.runs({ handler: 'mask' })).length]).toEqual([
    3, 3,
  ]);
});

test('a masked field can still be set, and cleared', async () => {
  const { admin, clerk } = await cards(MASK);
  const card = await read(clerk, '/documents/a');
  const tags = [
    { name: 'Pin', value: ['1'] },
    { name: 'Remark', value: ['paid'] },
  ];
  const changed = await clerk.create('/documents/a', { ...card, name: 'Gold', tags });
  expect(await stored(admin, 'a')).toEqual({ name: 'Gold', Pin: '1', Remark: 'paid' });
  await clerk.create('/documents/a', { ...changed, tags: [] });
  expect(await stored(admin, 'a')).toEqual({ name: 'Gold' });
});

test('a mask holds for the user who was shown it, until they are shown the value', async () => {
  const { admin, clerk } = await cards(
    `if (!RuleUtil.getTagValue(component, 'Note')) RuleUtil.removeTag(component, 'Remark');`,
  );
  await clerk.get('/documents/a,b');
  await admin.create('/documents/a', { data: { classId: 'Card' }, name: 'a' });
  expect(await stored(admin, 'a')).toEqual({ name: 'a' });

  await clerk.create('/documents/b', note(await read(clerk, '/documents/b'), 'open'));
  await edit(clerk, '/documents/b', (card) => (card.tags = []));
  expect(await stored(admin, 'b')).toEqual({ name: 'b' });
});

test("a folder's listing and the present version can be posted back too", async () => {
  const { admin, clerk } = await cards(MASK);
  await admin.create('/folders', { id: 'f', data: { classId: 'Folder' } });
  await admin.put('/folders/f/children', [{ id: 'a', category: 'DOCUMENT' }]);
  await clerk.post('/documents/a', (await clerk.get('/folders/f/children')).results);
  await clerk.create('/documents/b', (await clerk.get('/documents/b/versions')).versions[0].Document);
  for (const id of ['a', 'b']) expect(await stored(admin, id)).toEqual({ name: id, ...STORED });
});

test('the typed API keeps what it reads back, in its own spelling', async () => {
  const { admin, clerk } = await cards(MASK);
  const { data } = (await call(clerk, 'ReadCard?id=a')).body;
  expect(data).toMatchObject({ Pin: '***', Rate: 0 });
  const reply = await call(clerk, 'UpdateCard?id=a', { ...data, Note: 'typed' });
  expect(reply.body.data).toMatchObject({ name: 'A card', Pin: '***', Note: 'typed' });
  expect(await stored(admin, 'a')).toEqual({ name: 'a', ...STORED, Note: 'typed' });
  expect((await call(clerk, 'UpdateCard?id=a', { Pin: 'abc' })).status).toBe(400);
});

test("a script's get and update keep the values, also when it changes the class", async () => {
  const { admin } = await cards(MASK);
  await admin.defineClass('Voucher', { Pin: 'STRING' });
  await runScript(
    admin,
    `const [a, b] = util.getDocumentService().get(['a', 'b']);
     for (const text of ['one', 'two']) { RuleUtil.setTagValue(a, 'Note', text); util.update(a); }
     util.changeClass(b, 'Voucher');
     util.update(b);`,
  );
  expect(await stored(admin, 'a')).toEqual({ name: 'a', ...STORED, Note: 'two' });
  expect(await stored(admin, 'b')).toEqual({ name: 'b', Pin: '4711' });
});

test("a READ handler that updates neither stores nor lifts an earlier one's mask", async () => {
  const { admin, clerk } = await cards(MASK);
  const script = "RuleUtil.setTagValue(component, 'Note', 'read'); util.update(component);";
  await admin.addHandler({ on, script, tags: { RegistrationOrder: 1 } });
  const card = await read(clerk, '/documents/a');
  expect(valuesOf(card)).toMatchObject({ Pin: '***', Note: 'read' });
  expect(valuesOf(card)).not.toHaveProperty('Remark');
  await clerk.create('/documents/a', card);
  expect(await stored(admin, 'a')).toEqual({ name: 'a', ...STORED, Note: 'read' });
});

test("a REST hook's mask is kept without calling the hook again", async () => {
  const { admin, clerk } = await cards(undefined);
  const OperationHandler = remote.on('mask', ({ body }, response) =>
    response.end(body.replace('"4711"', '"***"')),
  );
  await admin.addHandler({ on, tags: { OperationHandler } });
  const card = await read(clerk, '/documents/a');
  expect(valuesOf(await clerk.create('/documents/a', card)).Pin).toBe('***');
  expect([(await stored(admin, 'a')).Pin, remote.receivedAt('mask').length]).toEqual(['4711', 1]);
});
