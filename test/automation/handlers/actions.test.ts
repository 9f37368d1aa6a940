import { SignJWT } from 'jose';
import { expect, test } from 'vitest';
import { Api, component, form, valuesOf, where } from '../../support/api.js';
import { createFolder, veto } from '../../support/scripts.js';
import { useServer } from '../../support/shared-server.js';

const sepal = useServer();
const PATHS = {
  DOCUMENT: '/documents',
  FOLDER: '/folders',
  TASK: '/tasks',
  VIRTUAL_FOLDER: '/virtualFolder',
};

test.each(Object.entries(PATHS))(
  'BEFORE and AFTER fire on each action of a %s, and either can veto',
  async (category, path) => {
    const admin = await sepal.newScope();
    await admin.defineClass('Thing', {}, { category, answers: [{ id: 'Done' }] });
    const thing = component('Thing', {}, { id: 'it' });
    const calls: Record<string, [string, string, unknown?]> = {
      CREATE: ['POST', path, [thing]],
      READ: ['GET', `${path}/it`],
      UPDATE: ['POST', `${path}/it`, [thing]],
      SEARCH: ['POST', `${path}/search`, {}],
      ...(category === 'TASK' && {
        ASSIGN: ['PUT', `${path}/it/assignee/admin`],
        ANSWER: ['PUT', `${path}/it/answer`, { id: 'Done' }],
      }),
      LOCK: ['POST', '/reservation/reserve', [{ id: 'it', category }]],
      UNLOCK: ['POST', '/reservation/release', [{ id: 'it', category }]],
      DELETE: ['DELETE', `${path}/it`],
    };
    for (const [action, call] of Object.entries(calls)) {
      for (const phase of ['BEFORE', 'AFTER']) {
        const id = await admin.addHandler({
          on: `${phase} ${action} ${category}`,
          script: veto("[context.getPhase(), context.getAction(), context.getObjectType()].join(' ')"),
        });
        expect((await admin.send(...call)).body.message).toBe(`F00039: ${phase} ${action} ${category}`);
        await admin.delete(`/documents/${id}`);
      }
      await admin.ok(...call);
    }
  },
);

test('SEARCH handlers narrow the request and edit the response', async () => {
  const admin = await sepal.newScope();
  await admin.post(
    '/folders',
    ['public a', 'public b', 'private'].map((name) => component('Folder', {}, { name, id: name })),
  );
  await admin.addHandler({
    on: 'BEFORE SEARCH FOLDER',
    script: `request.getFilterClauses().add(FilterClauseBuilder.and().criterion(CriterionBuilder.name('name').operator(Operators.STARTS_WITH).value('public').build()).build());`,
  });
  await admin.addHandler({ on: 'AFTER SEARCH FOLDER', script: 'response.getResults().remove(0);' });
  expect(await admin.post('/folders/search', {})).toMatchObject({ found: 2, results: [{ id: 'public a' }] });
});

test("a SEARCH filter looks at the request's criteria", async () => {
  const admin = await sepal.newScope();
  await admin.addHandler({
    on: 'BEFORE SEARCH FOLDER',
    script: veto(),
    filter: where('name', 'CONTAINS', 'secret'),
  });
  expect(await admin.outcome('POST', '/folders/search', where('name', 'EQUALS_TO', 'top secret'))).toBe(
    '422 F00039',
  );
  expect(await admin.outcome('POST', '/folders/search', where('name', 'EQUALS_TO', 'minutes'))).toBe('200');
});

test('a READ handler shapes the reply and stores nothing', async () => {
  const admin = await sepal.newScope();
  const { id } = await admin.create('/folders', component('Folder', {}, { name: 'plain' }));
  await admin.addHandler({ on: 'AFTER READ FOLDER', script: "component.setName('masked');" });
  expect((await admin.get(`/folders/${id}`))[0].name).toBe('masked');
  expect((await admin.post('/folders/search', where('name', 'EQUALS_TO', 'plain'))).found).toBe(1);
});

test('answers move a task from class to class, with edits in BEFORE and util.update in AFTER', async () => {
  const admin = await sepal.newScope();
  await admin.defineClass(
    'Draft',
    { Note: 'STRING', Scratch: 'STRING' },
    { category: 'TASK', answers: [{ id: 'Send' }, { id: 'Wait' }] },
  );
  await admin.defineClass('Review', { Note: 'STRING' }, { category: 'TASK', answers: [{ id: 'Send' }] });
  await admin.addHandler({
    on: 'BEFORE ANSWER TASK',
    filter: where('Id', 'EQUALS_TO', 'Send'),
    script: `util.changeClass(component, 'Review'); component.setAssignee(''); component.getData().setACL('acl-admin');`,
  });
  await admin.addHandler({
    on: 'AFTER ANSWER TASK',
    script: `RuleUtil.setTagValue(component, 'Note', RuleUtil.getTagValue(component, 'Note') + ' ' + RuleUtil.getAnswerId(component)); util.update(component);`,
  });
  await admin.create(
    '/tasks',
    component('Draft', { Note: 'new', Scratch: 'x' }, { id: 't', assignee: 'admin' }),
  );

  expect((await admin.put('/tasks/t/answer', { id: 'Wait' }))[0].data.classId).toBe('Draft');
  await admin.put('/tasks/t/answer', { id: 'Send' });
  await admin.put('/tasks/t/answer', { id: 'Send' });
  const [task] = await admin.get('/tasks/t');
  expect([task.data.classId, task.data.ACL, task.assignee, valuesOf(task)]).toEqual([
    'Review',
    'acl-admin',
    undefined,
    { Note: 'new Wait Send Send' },
  ]);
});

test('an ASSIGN handler can redirect an assignment, and an update does not get around it', async () => {
  const admin = await sepal.newScope();
  await admin.defineClass('Chore', {}, { category: 'TASK' });
  await admin.addHandler({
    on: 'BEFORE ASSIGN TASK',
    filter: where('Id', 'EQUALS_TO', 'away'),
    script: "component.setAssignee('deputy');",
  });
  await admin.post(
    '/tasks',
    ['a', 'b'].map((id) => component('Chore', {}, { id })),
  );
  expect((await admin.put('/tasks/a/assignee/away'))[0].assignee).toBe('deputy');
  expect((await admin.create('/tasks/b', component('Chore', {}, { assignee: 'away' }))).assignee).toBe(
    'deputy',
  );
});

test('a script reads the content that its document is about to get, and adds a file of its own', async () => {
  const admin = await sepal.newScope();
  await admin.addHandler({
    on: 'BEFORE CREATE DOCUMENT',
    script: 'component.setName(util.getText(component).trim());',
  });
  await admin.addHandler({
    on: 'AFTER CREATE DOCUMENT',
    script: `const copy = new DocumentFile(); copy.setName('copy.txt'); copy.setContent(component.getFiles().get(0).getContent());
      util.getDocumentService().addFiles(component.getId(), [copy], false);`,
  });
  const [{ id, name, files }] = await admin.post(
    '/documents/unique',
    form({ 'a.txt': 'Delivery note' }, component('Document')),
  );
  expect([name, files.map((file: any) => file.name)]).toEqual(['Delivery note', ['a.txt', 'copy.txt']]);
  expect(await admin.get(`/documents/${id}/files/${files[1].id}/content`)).toBe('Delivery note');
});

test.each([
  ["component.setName('Note')", ['a.txt', 'text/plain', 'first']],
  ["file.setName('b.txt')", ['b.txt', 'text/plain', 'first']],
  ["file.setFormatCode('text/csv')", ['a.txt', 'text/csv', 'first']],
  ["file.setContent('second')", ['a.txt', 'text/plain', 'second']],
])('the file that is stored is as a BEFORE script left it: %s', async (edit, expected) => {
  const admin = await sepal.newScope();
  await admin.addHandler({
    on: 'BEFORE CREATE DOCUMENT',
    script: `const file = component.getFiles().get(0); ${edit};`,
  });
  const [{ id, files }] = await admin.post(
    '/documents/unique',
    form({ 'a.txt': 'first' }, component('Document')),
  );
  const content = await admin.get(`/documents/${id}/files/${files[0].id}/content`);
  expect([files[0].name, files[0].formatCode, content]).toEqual(expected);
});

test('handlers guard and edit classes and ACLs', async () => {
  const admin = await sepal.newScope();
  await admin.addHandler({ on: 'BEFORE CREATE ACL', script: "component.setName('Reviewed');" });
  await admin.addHandler({
    on: 'BEFORE DELETE DOCUMENT_CLASS',
    script: veto(),
    filter: where('Id', 'EQUALS_TO', 'Kept'),
  });
  expect(
    (
      await admin.create('/acl', {
        id: 'a',
        entries: [{ principal: '*', permission: 'READ', grant: 'ALLOW' }],
      })
    ).name,
  ).toBe('Reviewed');
  await admin.defineClass('Kept');
  await admin.defineClass('Spare');
  expect(await admin.outcome('DELETE', '/documentclass/Kept')).toBe('422 F00039');
  expect(await admin.outcome('DELETE', '/documentclass/Spare')).toBe('200');
});

test('the log handler writes the context to the run log', async () => {
  const admin = await sepal.newScope();
  await admin.addHandler({
    on: 'AFTER CREATE FOLDER',
    tags: { OperationHandler: 'com.flower.docs.core.tsp.operation.LogOperationHandler' },
  });
  await admin.create('/folders', component('Folder', {}, { id: 'f', name: 'Minutes' }));
  expect((await admin.runs())[0].logs[0].message).toMatch(/^AFTER CREATE FOLDER f by admin: .*Minutes/);
});

test('a token that a script makes with the server key is accepted, with the rights that it claims', async () => {
  const admin = await sepal.newScope();
  await admin.addHandler({
    on: 'BEFORE CREATE FOLDER',
    script: `const user = new (Java.type('com.flower.docs.domain.security.AuthenticatedUser'))();
      user.setId(new Id('robot')); user.setScope(context.getScope()); user.setProfiles([new Id(component.getName())]);
      const helper = new (Java.type('com.flower.docs.security.token.JWTTokenHelper'))();
      helper.setSecretKey('${sepal.server.tokenKey}');
      component.setName(helper.generate(user).getValue());`,
  });
  const as = async (name: string) =>
    new Api(admin.url, (await admin.create('/folders', component('Folder', {}, { name }))).name, admin.scope);
  expect(await (await as('ADMIN')).outcome('GET', '/handlers')).toBe('200');
  expect(await (await as('CLERKS')).outcome('GET', '/handlers')).toBe('403 F00328');

  const forged = await new SignJWT({ sub: 'robot', scope: admin.scope, profiles: ['ADMIN'] })
    .setProtectedHeader({ alg: 'HS256' })
    .sign(Buffer.from('x'.repeat(40)));
  expect(await new Api(admin.url, forged, admin.scope).outcome('GET', '/handlers')).toBe('401 T01014');
});

test('a read is never a dry run, so its handlers count and are recorded', async () => {
  const admin = await sepal.newScope();
  await admin.create('/documents', component('Document', {}, { id: 'd' }));
  await admin.addHandler({ on: 'AFTER READ DOCUMENT', script: createFolder() });
  await admin.get('/documents/d?dryRun=true');
  expect([await admin.count('/folders', 'Folder'), (await admin.runs()).length]).toEqual([1, 1]);
});

test('a READ handler that updates cannot bring back an earlier version', async () => {
  const admin = await sepal.newScope();
  await admin.defineClass('Note', {}, { versioningMode: 'MANUAL' });
  await admin.create('/documents', component('Note', {}, { id: 'd', name: 'first' }));
  await admin.post('/documents/d/versions', 'one');
  await admin.create('/documents/d', component('Note', {}, { name: 'second' }));
  await admin.addHandler({
    on: 'AFTER READ DOCUMENT',
    script: 'util.update(component);',
    tags: { StopOnException: false },
  });
  expect((await admin.get('/documents/d/versions')).versions[0].Document.name).toBe('first');
  expect((await admin.get('/documents/d'))[0].name).toBe('second');
});

test("each handler on a folder's children sees what the last one stored, and a binned child keeps its place", async () => {
  const admin = await sepal.newScope();
  await admin.create('/folders', component('Folder', {}, { id: 'f', name: '' }));
  const child = await admin.create('/documents', component('Document', {}, { id: 'd' }));
  for (const id of ['a', 'b'])
    await admin.addHandler({
      id,
      on: 'AFTER ADD_CONTENT FOLDER',
      script: `component.setName(component.getName() + '${id}'); util.update(component);`,
    });
  await admin.put('/folders/f/children', [{ id: 'd', category: 'DOCUMENT' }]);
  expect((await admin.get('/folders/f'))[0].name).toBe('ab');

  const setStatus = (status: string) =>
    admin.create('/documents/d', { ...child, data: { classId: 'Document', status } });
  await setStatus('DELETED');
  await admin.post('/folders/f/children', []);
  await setStatus('NEW');
  expect((await admin.get('/folders/f/children')).found).toBe(1);
});
