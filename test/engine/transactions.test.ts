import { expect, test } from 'vitest';
import { component, valuesOf, where } from '../support/api.js';
import { createFolder, times, veto } from '../support/scripts.js';
import { useServer } from '../support/shared-server.js';

const sepal = useServer({ env: { SEPAL_DATABASE_CONNECTIONS: '4', SEPAL_SCRIPT_TIMEOUT_MS: '60000' } });

async function withNotes() {
  const admin = await sepal.newScope();
  await admin.defineClass('Note', { Text: 'STRING', Count: 'INT' });
  return admin;
}

test('a batch whose third is vetoed stores nothing, and queues nothing', async () => {
  const admin = await withNotes();
  await admin.addHandler({
    id: 'later',
    on: 'AFTER CREATE DOCUMENT',
    script: createFolder(),
    tags: { Asynchronous: true },
  });
  await admin.addHandler({
    id: 'check',
    on: 'AFTER CREATE DOCUMENT',
    script: `${createFolder()} if (component.getName() == 'c') ${veto()}`,
  });

  const reply = await admin.send(
    'POST',
    '/documents',
    ['a', 'b', 'c'].map((name) => component('Note', {}, { name })),
  );
  expect(reply.status).toBe(422);
  await admin.settled();
  expect([await admin.count('/documents', 'Note'), await admin.count('/folders', 'Folder')]).toEqual([0, 0]);
  const runs = await admin.runs();
  expect(runs.map(({ handler, outcome, rolledBack }) => [handler, outcome, rolledBack])).toEqual([
    ['check', 'VETOED', true],
    ['check', 'OK', true],
    ['check', 'OK', true],
  ]);
});

test('a veto keeps its exact text in the body, and a safe copy in the headers', async () => {
  const admin = await withNotes();
  const text = 'Montant refusé :\nplus de 5 000 €';
  await admin.addHandler({ id: 'limit', on: 'BEFORE CREATE DOCUMENT', script: veto(JSON.stringify(text)) });
  const { status, body, headers } = await admin.send('POST', '/documents', [component('Note')]);
  expect([status, body.message, body.handler]).toEqual([422, `F00039: ${text}`, 'limit']);
  expect([headers.get('code'), decodeURIComponent(headers.get('message')!)]).toEqual([
    'F00039',
    `F00039: ${text.replace('\n', ' ')}`,
  ]);
  expect(headers.get('x-request-id')).toBe(body.requestId);
});

test.each([
  [
    'a technical exception',
    'throw ExceptionBuilder.createTechnicalException(TechnicalErrorCode.T00008);',
    500,
    'T00008',
  ],
  ['a bug', 'component.nothing.here();', 500, 'T00000'],
  ['a service error', "util.getDocumentService().get(['missing']);", 422, 'F00012'],
  ['an unsupported class', "Java.type('java.io.File');", 500, 'T00000'],
])('%s names the handler and the line', async (_name, line, status, code) => {
  const admin = await withNotes();
  await admin.addHandler({ id: 'broken', on: 'BEFORE CREATE DOCUMENT', script: `var a = 1;\n\n${line}` });
  const reply = await admin.send('POST', '/documents', [component('Note')]);
  expect(reply).toMatchObject({
    status,
    body: { code, handler: 'broken', line: 3, message: expect.stringContaining('"broken" failed at line 3') },
  });
  expect(await admin.runs()).toMatchObject([{ outcome: 'FAILED', error: { code, line: 3 } }]);
});

test('without StopOnException, a handler that throws loses its writes and edits, and the operation goes on', async () => {
  const admin = await withNotes();
  const script = `RuleUtil.setTagValue(component, 'Text', 'edited'); ${createFolder()} ${veto()}`;
  await admin.addHandler({
    id: 'a',
    on: 'BEFORE CREATE DOCUMENT',
    script,
    tags: { StopOnException: undefined },
  });
  await admin.addHandler({
    id: 'b',
    on: 'BEFORE CREATE DOCUMENT',
    script: "RuleUtil.setTagValue(component, 'Count', '7');",
  });

  expect(valuesOf(await admin.create('/documents', component('Note')))).toEqual({ Count: '7' });
  expect(await admin.count('/folders', 'Folder')).toBe(0);
  expect(await admin.runs()).toMatchObject([
    { handler: 'b', outcome: 'OK', rolledBack: false, changes: { fields: [{ name: 'Count', after: '7' }] } },
    { handler: 'a', outcome: 'VETOED', rolledBack: true },
  ]);
});

test('a caught service error undoes that call alone', async () => {
  const admin = await withNotes();
  await admin.create('/documents', component('Note', {}, { id: 'taken' }));
  await admin.addHandler({
    on: 'AFTER CREATE FOLDER',
    script: `function note(id) { var it = ComponentBuilder.document().classId('Note').build(); it.setId(id); return it; }
      try { util.getDocumentService().create([note('first'), note('taken')]); }
      catch (e) { logger.warn(e.getCode() + ''); util.create(note('second')); }`,
  });
  await admin.create('/folders', component('Folder'));
  expect(await admin.outcome('GET', '/documents/first')).toBe('404 F00012');
  expect(await admin.outcome('GET', '/documents/second')).toBe('200');
  expect(await admin.runs()).toMatchObject([
    {
      logs: [{ level: 'WARN', message: 'T00108' }],
      changes: { writes: [{ action: 'CREATE', id: 'second' }] },
    },
  ]);
});

test('BEFORE/UPDATE sees the incoming state and the stored one, and a stale version is refused', async () => {
  const admin = await withNotes();
  await admin.addHandler({
    on: 'BEFORE UPDATE DOCUMENT',
    script: `RuleUtil.setTagValue(component, 'Text', RuleUtil.getTagValue(context.getOld(), 'Count') + '>' + RuleUtil.getTagValue(component, 'Count'));`,
  });
  const note = await admin.create('/documents', component('Note', { Count: 1 }));
  const edited = { ...note, tags: [{ name: 'Count', value: ['2'] }] };
  expect(valuesOf(await admin.create(`/documents/${note.id}`, edited))).toEqual({ Count: '2', Text: '1>2' });
  expect(await admin.outcome('POST', `/documents/${note.id}`, [edited])).toBe('409 T00107');
  expect(await admin.outcome('POST', `/documents/${note.id}`, [component('Note', { Count: 3 })])).toBe('200');
});

test('scripts act as an administrator, and facts name the caller and the handler', async () => {
  const admin = await sepal.newScope();
  await admin.post('/acl', [
    { id: 'open', entries: [{ principal: '*', permission: ['CREATE', 'READ'], grant: 'ALLOW' }] },
  ]);
  await admin.defineClass('Note', { Text: 'STRING' }, { data: { ACL: 'open' } });
  await admin.addHandler({
    id: 'stamp',
    on: 'AFTER CREATE DOCUMENT',
    script: `RuleUtil.setTagValue(component, 'Text', '' + context.getUser()); util.update(component);`,
  });
  const note = await (await admin.addUser('clerk')).create('/documents', component('Note'));

  const facts = await admin.get(`/documents/${note.id}/facts`);
  expect(facts).toMatchObject([
    { action: 'CREATE', user: 'clerk' },
    {
      action: 'UPDATE',
      user: 'clerk',
      handler: 'stamp',
      requestId: facts[0].requestId,
      updatedFields: [{ name: 'Text', value: 'clerk' }],
    },
  ]);
});

test('an edit in AFTER that is not stored gets a warning in the run log', async () => {
  const admin = await withNotes();
  await admin.addHandler({
    on: 'AFTER CREATE DOCUMENT',
    script: "RuleUtil.setTagValue(component, 'Text', 'lost');",
  });
  expect((await admin.create('/documents', component('Note'))).tags).toEqual([]);
  expect((await admin.runs())[0].logs).toEqual([
    { level: 'WARN', message: expect.stringMatching(/Text.*util\.update/) },
  ]);
});

test('what a BEFORE handler stores through a service is not overwritten by the operation', async () => {
  const admin = await withNotes();
  await admin.addHandler({
    on: 'BEFORE UPDATE DOCUMENT',
    script: `var stored = util.getDocumentService().get([component.getId()]).get(0);
      RuleUtil.setTagValue(stored, 'Text', 'from the handler'); util.update(stored);`,
  });
  const note = await admin.create('/documents', component('Note', { Count: 1 }));
  const updated = await admin.create(`/documents/${note.id}`, {
    ...note,
    tags: [{ name: 'Count', value: ['2'] }],
  });
  expect([valuesOf(updated), updated.data.version]).toEqual([{ Count: '2', Text: 'from the handler' }, 3]);
});

const increment = `RuleUtil.setTagValue(component, 'Count', String(Number(RuleUtil.getTagValue(component, 'Count')) + 1)); util.update(component);`;

test.each([false, true])(
  'a handler that updates its own component ends (asynchronous: %s)',
  async (Asynchronous) => {
    const admin = await withNotes();
    await admin.addHandler({
      on: 'AFTER UPDATE DOCUMENT',
      script: increment + increment,
      tags: { Asynchronous },
    });
    const note = await admin.create('/documents', component('Note', { Count: 0 }));
    await admin.post(`/documents/${note.id}`, [note]);
    await admin.settled();
    expect(valuesOf((await admin.get(`/documents/${note.id}`))[0])).toEqual({ Count: '2' });
  },
);

test('two handlers that set each other off end, and the runs show who caused whom', async () => {
  const admin = await withNotes();
  const [document, folder] = [
    await admin.create('/documents', component('Note', {}, { id: 'd' })),
    await admin.create('/folders', component('Folder', {}, { id: 'f' })),
  ];
  await admin.addHandler({
    id: 'ping',
    on: 'AFTER UPDATE DOCUMENT',
    script: `util.update(util.getFolderService().get(['${folder.id}']).get(0));`,
  });
  await admin.addHandler({
    id: 'pong',
    on: 'AFTER UPDATE FOLDER',
    script: `util.update(util.getDocumentService().get(['d']).get(0));`,
  });

  expect((await admin.create('/documents/d', document)).data.version).toBe(3);
  const [pong, ping, ...others] = await admin.runs();
  expect([ping, pong, others]).toMatchObject([
    { handler: 'ping', parent: null },
    { handler: 'pong', parent: ping.id },
    [],
  ]);
});

test('a chain that keeps making new components stops at depth 16, and lists itself', async () => {
  const admin = await sepal.newScope();
  await admin.addHandler({ id: 'breeder', on: 'AFTER CREATE FOLDER', script: createFolder() });
  const { status, body } = await admin.send('POST', '/folders', [component('Folder')]);
  expect([status, body.message]).toEqual([500, expect.stringContaining('more than 16 levels deep')]);
  expect(body.message.match(/breeder \(FOLDER/g)).toHaveLength(17);
  expect(await admin.count('/folders', 'Folder')).toBe(0);
});

test('50 simultaneous creates, on 4 connections, with a search-then-create handler leave one virtual folder', async () => {
  const admin = await withNotes();
  await admin.defineClass('Binder', { Text: 'STRING' }, { category: 'VIRTUAL_FOLDER' });
  await admin.addHandler({
    id: 'a',
    on: 'AFTER CREATE DOCUMENT',
    script: `const text = RuleUtil.getTagValue(component, 'Text');
      const sameText = CriterionBuilder.name('Text').operator(Operators.EQUALS_TO).value(text).build();
      const binders = util.getVirtualFolderService();
      if (binders.search(SearchRequestBuilder.init().filter(FilterClauseBuilder.and().criterion(sameText).build()).build()).getFound() === 0) {
        const binder = ComponentBuilder.virtualFolder().classId('Binder').name(text).build();
        RuleUtil.setTagValue(binder, 'Text', text);
        binders.create([binder]);
      }`,
  });
  // The winner needs a sandbox for this one while the others wait for its lock in theirs.
  await admin.addHandler({
    id: 'b',
    on: 'AFTER CREATE DOCUMENT',
    script: "RuleUtil.setTagValue(component, 'Count', '1'); util.update(component);",
  });

  const outcomes = await Promise.all(
    times(50, () => admin.outcome('POST', '/documents', [component('Note', { Text: 'Acme' })])),
  );
  expect(new Set(outcomes)).toEqual(new Set(['200']));
  expect(await admin.count('/virtualFolders', 'Binder')).toBe(1);
  expect((await admin.post('/documents/search', where('Count', 'EQUALS_TO', '1'))).found).toBe(50);
});

test('two operations that deadlock through their handlers both succeed', async () => {
  const admin = await withNotes();
  await admin.post(
    '/documents',
    ['x', 'y'].map((id) => component('Note', { Count: 0 }, { id })),
  );
  await admin.addHandler({
    on: 'BEFORE CREATE FOLDER',
    tags: { StopOnException: false },
    script: `for (const id of component.getName().split('')) {
        const note = util.getDocumentService().get([id]).get(0);
        note.getData().setVersion(null);
        note.setName(component.getName());
        util.update(note);
        for (const until = Date.now() + 1000; Date.now() < until; );
      }`,
  });
  const outcomes = await Promise.all(
    ['xy', 'yx'].map((name) => admin.outcome('POST', '/folders', [component('Folder', {}, { name })])),
  );
  expect(outcomes).toEqual(['200', '200']);
  const [x, y] = await admin.get('/documents/x,y');
  expect([x.name, x.data.version, y.data.version]).toEqual([y.name, 3, 3]);
});

test('creates that race with changes of the rules are each stored, run and recorded once', async () => {
  const admin = await withNotes();
  const stamp = (count: number) => ({
    id: 'stamp',
    on: 'BEFORE CREATE DOCUMENT',
    script: `RuleUtil.setTagValue(component, 'Count', '${count}');`,
  });
  await admin.addHandler(stamp(0));
  let live = 0;
  const changing = (async () => {
    for (; live < 5; live++) await admin.addHandler(stamp(live + 1), true);
  })();
  const ids: string[] = [];
  const writers = times(8, async () => {
    while (live < 5) {
      const oldest = live;
      const note = await admin.create('/documents', component('Note'));
      expect(Number(valuesOf(note).Count)).toBeGreaterThanOrEqual(oldest);
      ids.push(note.id);
    }
  });
  await Promise.all([changing, ...writers]);

  expect(await admin.count('/documents', 'Note')).toBe(ids.length);
  expect((await admin.get('/handlers/runs?max=0')).found).toBe(ids.length);
  expect(await admin.get(`/documents/${ids.at(-1)}/facts`)).toMatchObject([{ action: 'CREATE' }]);
});
