import { afterAll, expect, test } from 'vitest';
import { component, tagsOf, valuesOf, where } from '../support/api.js';
import { addDocument, allow, edit, idsOf, openAcl, read, setStatus } from '../support/fixtures.js';
import { startLocalHttp } from '../support/local-http.js';
import { times } from '../support/scripts.js';
import { useServer } from '../support/shared-server.js';

// A single write counts on its id being free, or its component unchanged, and learns the truth as it commits.

const remote = await startLocalHttp();
afterAll(() => remote.close());
const sepal = useServer({ env: { SEPAL_ALLOWED_HOSTS: remote.host } });

const atOnce = <T>(count: number, work: (at: number) => Promise<T>) => Promise.all(times(count, work));

async function cards() {
  const admin = await sepal.newScope();
  await admin.defineClass('Card', { Count: 'INT', Note: 'STRING', Done: 'BOOLEAN' }, await openAcl(admin));
  return admin;
}

test('of many creates with one id, one is stored, and its neighbours are not disturbed', async () => {
  const admin = await cards();
  const outcomes = await atOnce(40, (at) =>
    admin.outcome('POST', '/documents', [
      component('Card', { Count: at }, { id: at % 2 ? 'same' : `d${at}` }),
    ]),
  );
  expect(outcomes.filter((outcome) => outcome === '200')).toHaveLength(21);
  expect(outcomes.filter((outcome) => outcome.startsWith('409'))).toHaveLength(19);
  expect((await admin.post('/documents/search', where('Count', 'NOT_EMPTY'))).found).toBe(21);
  expect(await admin.get('/documents/same/facts')).toHaveLength(1);
});

test('no AFTER handler tells another system of a create whose id is taken', async () => {
  const admin = await cards();
  await addDocument(admin, 'taken', { classId: 'Card' });
  const script = `try { http_request({ method: 'POST', url: '${remote.on('told')}', body: component.getId() }); } catch (e) {}`;
  await admin.addHandler({ on: 'AFTER CREATE DOCUMENT', script });
  expect(await admin.outcome('POST', '/documents', [component('Card', {}, { id: 'taken' })])).toMatch(/^409/);
  await addDocument(admin, 'free', { classId: 'Card' });
  expect(remote.receivedAt('told').map(({ body }) => body)).toEqual(['free']);
});

test('simultaneous updates each see the one before, and each has one run', async () => {
  const admin = await cards();
  await addDocument(admin, 'card', { classId: 'Card', tags: { Count: 0 } });
  const script = `var old = util.getDocumentService().get([component.getId()])[0];
    RuleUtil.setTagValue(component, 'Count', Number(RuleUtil.getTagValue(old, 'Count')) + 1);`;
  const handler = await admin.addHandler({ on: 'BEFORE UPDATE DOCUMENT', script });
  await atOnce(30, (at) =>
    admin.post('/documents/card', [component('Card', { Note: `n${at}` }, { id: 'card' })]),
  );
  expect(valuesOf(await read(admin, '/documents/card')).Count).toBe('30');
  await expect.poll(() => admin.runs({ handler })).toHaveLength(30);
});

test('simultaneous updates leave the search rows of the one that came last', async () => {
  const admin = await cards();
  await addDocument(admin, 'card', { classId: 'Card', tags: { Count: 0, Note: 'n0' } });
  await atOnce(40, (at) =>
    admin.post('/documents/card', [component('Card', { Count: at % 3, Note: `n${at % 2}` }, { id: 'card' })]),
  );
  const stored = await read(admin, '/documents/card');
  expect(stored.data.version).toBe(41);
  for (const [field, name] of Object.entries(valuesOf(stored))) {
    const { buckets } = await admin.post('/documents/search', { max: 0, aggregation: { field } });
    expect(buckets).toMatchObject([{ name, count: 1 }]);
  }
});

test('tags that an update leaves alone follow their document into the bin, and under another ACL', async () => {
  const admin = await cards();
  const clerk = await admin.addUser('clerk');
  await admin.create('/acl', { id: 'closed', entries: [allow('admin', 'READ')] });
  await addDocument(admin, 'card', { classId: 'Card', tags: { Count: 1, Done: true } });
  const finds = async (count: string) => {
    const criteria = [
      { name: 'Done', values: ['true'] },
      { name: 'Count', values: [count] },
    ];
    return idsOf((await clerk.post('/documents/search', { filterClauses: [{ criteria }] })).results);
  };

  await edit(admin, '/documents/card', (card) => (card.tags = tagsOf({ Count: 2, Done: true })));
  expect([await finds('1'), await finds('2')]).toEqual([[], ['card']]);
  await setStatus(admin, '/documents/card', 'DELETED');
  expect(await finds('2')).toEqual([]);
  await setStatus(admin, '/documents/card', 'VALID');
  expect(await finds('2')).toEqual(['card']);
  await edit(admin, '/documents/card', ({ data }) => (data.ACL = 'closed'));
  expect(await finds('2')).toEqual([]);
});

test('a handler reads back what it stored, and not what was undone or deleted', async () => {
  const admin = await cards();
  await addDocument(admin, 'card', { classId: 'Card', tags: { Count: 1 } });
  const veto = `if (RuleUtil.getTagValue(component, 'Count') === '3')
    throw ExceptionBuilder.createFunctionalException(FunctionalErrorCode.F00039, 'Not three');`;
  await admin.addHandler({ on: 'AFTER UPDATE DOCUMENT', script: veto });
  const script = `const get = () => util.getDocumentService().get(['card'])[0];
    const seen = [];
    for (const count of [2, 3]) {
      const card = get();
      RuleUtil.setTagValue(card, 'Count', count);
      try { util.update(card); } catch (e) {}
      seen.push(RuleUtil.getTagValue(get(), 'Count'));
    }
    util.update(get());
    util.getDocumentService().delete(['card']);
    try { seen.push(get().getId()); } catch (e) { seen.push('gone'); }
    component.setName(seen.join());`;
  await admin.addHandler({ on: 'BEFORE CREATE FOLDER', script });
  expect(await admin.post('/folders', [component('Folder')])).toMatchObject([{ name: '2,2,gone' }]);
});
