import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { component, form, valuesOf, where, type HandlerOptions } from '../../support/api.js';
import { times, veto } from '../../support/scripts.js';
import { useServer } from '../../support/shared-server.js';

const sepal = useServer();
const on = 'BEFORE CREATE DOCUMENT';
const mark = (text: string) => `RuleUtil.addTagValue(component, 'Trail', '${text}');`;

async function withNotes() {
  const admin = await sepal.newScope();
  await admin.defineClass('Note', { Trail: { type: 'STRING', multivalued: true }, Region: 'STRING' });
  const trailOf = async (tags = {}) =>
    (await admin.create('/documents', component('Note', tags))).tags.find(({ name }: any) => name === 'Trail')
      ?.value ?? [];
  return { admin, trailOf };
}

test('handlers fire by order and then id, whatever the order is, and each sees the edits before it', async () => {
  const { admin, trailOf } = await withNotes();
  const orders = { late: 990, b: undefined, a: 0, early: -5, ten: 10, nine: 9 };
  for (const [id, RegistrationOrder] of Object.entries(orders))
    await admin.addHandler({ id, on, script: mark(id), tags: { RegistrationOrder } });

  const firing = ['early', 'a', 'b', 'nine', 'ten', 'late'];
  expect(await trailOf()).toEqual(firing);
  const listed = (await admin.get('/handlers')).filter(({ builtIn }: any) => !builtIn);
  expect(listed).toMatchObject(firing.map((id) => ({ id, runs: 1, vetoed: 0, failed: 0, kind: 'script' })));
  expect(listed[0].averageMs).toBeGreaterThan(0);
});

test('saving, editing, disabling, binning and deleting each govern the very next request', async () => {
  const { admin, trailOf } = await withNotes();
  await admin.addHandler({ id: 'h', on, script: mark('one') });
  expect(await trailOf()).toEqual(['one']);
  await admin.post('/documents/h/files?replace=true', form({ 'h.js': mark('two') }));
  expect(await trailOf()).toEqual(['two']);

  const edit = async (change: (registration: any) => object) =>
    admin.post('/documents/h', [change((await admin.get('/documents/h'))[0])]);
  await edit((it) => ({ ...it, tags: [...it.tags, { name: 'Enabled', value: ['false'] }] }));
  expect(await trailOf()).toEqual([]);
  await edit((it) => ({ ...it, tags: it.tags.filter(({ name }: any) => name !== 'Enabled') }));
  expect(await trailOf()).toEqual(['two']);

  const { versions } = await admin.get('/documents/h/versions');
  await admin.post(`/documents/h/versions/${versions[0].Document.id}/revert`);
  expect(await trailOf()).toEqual(['one']);

  await edit((it) => ({ ...it, data: { ...it.data, status: 'DELETED' } }));
  expect(await trailOf()).toEqual([]);
  await edit((it) => ({ ...it, data: { ...it.data, status: 'NEW' } }));
  expect(await trailOf()).toEqual(['one']);
  await admin.delete('/documents/h');
  expect(await trailOf()).toEqual([]);
});

test('a handler that is replaced 20 times under steady writes runs exactly once for each write', async () => {
  const { admin, trailOf } = await withNotes();
  await admin.addHandler({ id: 'h', on, script: mark('0') });
  const trails: string[][] = [];
  let replacing = true;
  const writers = times(4, async () => {
    while (replacing) trails.push(await trailOf());
  });
  for (let version = 1; version <= 20; version++) {
    await admin.addHandler({ id: 'h', on, script: mark(String(version)) }, true);
    trails.push(await trailOf());
    expect(trails.flat()).toContain(String(version));
  }
  replacing = false;
  await Promise.all(writers);

  expect(trails.filter((trail) => trail.length !== 1)).toEqual([]);
  expect((await admin.get('/handlers/runs?handler=h&max=0')).found).toBe(trails.length);
});

test('the legacy identifier works too', async () => {
  const { admin, trailOf } = await withNotes();
  await admin.addHandler({
    on,
    script: mark('old'),
    tags: { OperationHandler: 'com.flower.docs.bpm.core.operation.ScriptOperationHandler' },
  });
  expect(await trailOf()).toEqual(['old']);
});

test('a filter, in XML or JSON, decides on the component as earlier handlers left it', async () => {
  const { admin, trailOf } = await withNotes();
  const xml = `<?xml version="1.0"?><s:SearchRequest xmlns:s="http://flower.com/docs/domain/search"><s:filterClauses>
    <s:criteria><s:name>Region</s:name><s:operator>STARTS_WITH</s:operator><s:type>STRING</s:type><s:values>North</s:values></s:criteria>
    </s:filterClauses></s:SearchRequest>`;
  await admin.addHandler({ id: 'a', on, script: mark('north'), filter: xml });
  await admin.addHandler({
    id: 'b',
    on,
    script: mark('after north'),
    filter: where('Trail', 'EQUALS_TO', 'north'),
  });
  expect(await trailOf({ Region: 'North-east' })).toEqual(['north', 'after north']);
  expect(await trailOf({ Region: 'South' })).toEqual([]);
  expect(await trailOf()).toEqual([]);
});

test('a tag class that a filter needs cannot be deleted', async () => {
  const admin = await sepal.newScope();
  await admin.post('/tagclass', [{ id: 'Region', type: 'STRING' }]);
  await admin.addHandler({ id: 'regional', on, script: '', filter: where('Region', 'EQUALS_TO', 'North') });
  const reply = await admin.send('DELETE', '/tagclass/Region');
  expect([reply.status, reply.body.message]).toEqual([409, expect.stringContaining('"regional"')]);
});

test('a registration that could not work is refused with the reason, and the one before it stays live', async () => {
  const { admin, trailOf } = await withNotes();
  await admin.addHandler({ id: 'h', on, script: mark('good') });
  const cases: [Partial<HandlerOptions>, RegExp][] = [
    [{ script: 'var a = 1;\nif (a {' }, /syntax error at line 2/],
    [{ script: 'a\0b' + 'c'.repeat(100) }, /not a text file/],
    [{ filter: '<SearchRequest><filterClauses>' }, /line|XML/],
    [{ filter: where('Regoin', 'EQUALS_TO', 'x') }, /"Regoin".*"Region"/],
    [{ filter: where('Region', 'LIKE', 'x') }, /LIKE/],
    [{ tags: { OperationHandler: 'com.acme.Unknown' } }, /"com.acme.Unknown" is unknown/],
    [
      { tags: { OperationHandler: 'com.flower.docs.core.tsp.operation.DroolsOperationHandler' } },
      /Drools .* not supported/,
    ],
    [{ tags: { OperationHandler: 'http://user:secret@127.0.0.1:1/' } }, /credentials out of the URL/],
    [{ on: 'BEFORE CRAETE DOCUMENT' }, /Did you mean "CREATE"/],
    [{ on: 'BEFORE ANSWER DOCUMENT' }, /ANSWER never happens to a DOCUMENT/],
    [{ on: 'DURING CREATE DOCUMENT' }, /"BEFORE", "AFTER"/],
    [{ script: undefined }, /has no script/],
  ];
  for (const [options, reason] of cases) {
    const { status, body } = await admin.sendHandler({ id: 'h', on, script: mark('bad'), ...options }, true);
    expect([status, body.message]).toEqual([400, expect.stringMatching(reason)]);
  }
  const misnamed = await admin.send(
    'POST',
    '/documents/h/files',
    form({ 'request.xml': '<SearchRequest/>' }),
  );
  expect(misnamed.body.message).toContain('named exactly "request"');
  expect(await trailOf()).toEqual(['good']);
});

test('no handler fires on a registration, so one that refuses everything can be removed', async () => {
  const admin = await sepal.newScope();
  const actions = ['CREATE', 'READ', 'UPDATE', 'DELETE'];
  for (const id of actions) await admin.addHandler({ id, on: `BEFORE ${id} DOCUMENT`, script: veto() });
  expect(await admin.outcome('POST', '/documents', [component('Document')])).toBe('422 F00039');
  await admin.post('/documents/READ', await admin.get('/documents/READ'));
  await admin.delete(`/documents/${actions.join(',')}`);
  expect(await admin.outcome('POST', '/documents', [component('Document')])).toBe('200');
});

test('only administrators see or write registrations, whatever the ACL grants', async () => {
  const admin = await sepal.newScope();
  const permission = ['CREATE', 'READ', 'UPDATE', 'DELETE', 'READ_CONTENT', 'UPDATE_CONTENT'];
  await admin.post('/acl/acl-readonly', [
    { id: 'acl-readonly', entries: [{ principal: '*', permission, grant: 'ALLOW' }] },
  ]);
  await admin.addHandler({ id: 'h', on, script: '1' });
  const user = await admin.addUser('clerk');

  expect((await user.sendHandler({ on, script: '1' })).status).toBe(403);
  expect(await user.outcome('GET', '/documents/h')).toBe('404 F00012');
  expect(await user.outcome('DELETE', '/documents/h')).toBe('404 F00012');
  expect((await user.post('/documents/search', {})).found).toBe(0);
  const own = await user.create('/documents', component('Document'));
  expect(
    await user.outcome('POST', `/documents/${own.id}`, [
      { ...(await admin.get('/documents/h'))[0], id: own.id, files: [] },
    ]),
  ).toBe('403 F00308');
  for (const path of ['/handlers', '/handlers/runs', '/handlers/types.d.ts', '/jobs/errors'])
    expect(await user.outcome('GET', path)).toBe('403 F00328');
});

describe('a script runs as its author reads it', () => {
  const source = "// Prix en €\r\nRuleUtil.setTagValue(component, 'Region', 'Île-de-France – 5 €');\r\n";
  test.each([
    ['UTF-8 with a BOM', iconv.encode(source, 'utf-8', { addBOM: true })],
    ['UTF-16 LE', iconv.encode(source, 'utf-16le', { addBOM: true })],
    ['UTF-16 BE', iconv.encode(source, 'utf-16be', { addBOM: true })],
    ['UTF-16 without a BOM', iconv.encode(source, 'utf-16le')],
    ['Windows-1252', iconv.encode(source, 'windows-1252')],
  ])('saved as %s, with CRLF', async (_name, script) => {
    const { admin } = await withNotes();
    await admin.addHandler({ on, script });
    expect(valuesOf(await admin.create('/documents', component('Note')))).toEqual({
      Region: 'Île-de-France – 5 €',
    });
  });
});

test("the declarations name the scope's classes and tags", async () => {
  const { admin } = await withNotes();
  const declarations = await admin.get('/handlers/types.d.ts');
  for (const name of ['RuleUtil', 'Note', 'Region']) expect(declarations).toContain(name);
});
