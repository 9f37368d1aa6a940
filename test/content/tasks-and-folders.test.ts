import { describe, expect, test } from 'vitest';
import { type Api, component, tagsOf, valuesOf, where } from '../support/api.js';
import {
  actionsOn,
  addDocument,
  allBut,
  allow,
  edit,
  idsOf,
  openAcl,
  read,
  ref,
  runScript,
  setStatus,
  VETO,
} from '../support/fixtures.js';
import { useServer } from '../support/shared-server.js';

const sepal = useServer();

describe('tasks', () => {
  const attach = (id: string, ...componentIds: string[]) => ({ id, componentIds });
  const answer = (api: Api, id: string, rest = {}) =>
    api.outcome('PUT', '/tasks/job/answer', { id, ...rest });

  async function scopeWithReview(review: object = {}) {
    const admin = await sepal.newScope();
    const open = await openAcl(admin);
    await admin.create('/tagclass', { id: 'Why', type: 'STRING' });
    const answers = [{ id: 'Accept' }, { id: 'Reject', reasons: [{ tagName: 'Why', mandatory: true }] }];
    await admin.defineClass('Review', {}, { ...open, category: 'TASK', answers, ...review });
    return admin;
  }

  test('slots say what may, and must, be attached', async () => {
    const children = [
      { id: 'Contract', classId: 'Contract', category: 'DOCUMENT', required: 'YES', readonly: true },
      { id: 'Proofs', classId: '*', category: 'DOCUMENT', multivalued: true, required: 'LATER' },
    ];
    const admin = await scopeWithReview({ children });
    await admin.defineClass('Contract');
    for (const id of ['c1', 'c2']) await addDocument(admin, id, { classId: 'Contract' });
    await addDocument(admin, 'note');
    const create = (...attachments: object[]) =>
      admin.outcome('POST', '/tasks', [component('Review', {}, { id: 'job', attachments })]);

    expect(await create()).toBe('400 F00413');
    expect(await create(attach('Contract', 'c1'), attach('Other', 'note'))).toBe('400 F00414');
    expect(await create(attach('Contract', 'note'))).toBe('400 F00415');
    expect(await create(attach('Contract', 'c1', 'c2'))).toBe('400 F00417');
    expect(await create(attach('Contract', 'none'))).toBe('404 F00012');
    expect(await create(attach('Contract', 'c1'))).toBe('200');

    expect(await edit(admin, '/tasks/job', (job) => (job.attachments = [attach('Contract', 'c2')]))).toBe(
      '400 F00416',
    );
    expect(await answer(admin, 'Accept')).toBe('400 F00413');
    expect(
      await edit(admin, '/tasks/job', ({ attachments }) => attachments.push(attach('Proofs', 'note', 'c2'))),
    ).toBe('200');
    expect(await answer(admin, 'Accept')).toBe('200');
    expect(await actionsOn(admin, '/tasks/job')).toEqual(['CREATE', 'UPDATE', 'ADD_CONTENT', 'ANSWER']);

    await admin.delete('/tasks/job');
    expect(await create(attach('Contract', 'c1'))).toBe('409 T00108');
  });

  test('a handler may attach what the caller could not', async () => {
    const admin = await scopeWithReview({ children: [{ id: 'Rules', category: 'DOCUMENT' }] });
    const ana = await admin.addUser('ana');
    await addDocument(admin, 'policy', { ACL: 'acl-admin' });
    await addDocument(admin, 'notice');
    const create = (id: string) =>
      ana.outcome('POST', '/tasks', [component('Review', {}, { attachments: [attach('Rules', id)] })]);
    expect([await create('policy'), await create('notice')]).toEqual(['404 F00012', '403 F00000']);

    await admin.addHandler({
      on: 'BEFORE CREATE TASK',
      script: "component.setAttachments([{ id: 'Rules', category: 'DOCUMENT', componentIds: ['policy'] }]);",
    });
    const { id, attachments } = await ana.create('/tasks', component('Review'));
    expect(attachments).toMatchObject([attach('Rules')]);
    expect((await read(admin, `/tasks/${id}`)).attachments).toMatchObject([attach('Rules', 'policy')]);
  });

  test('an answer is one of the class, with its reasons', async () => {
    const admin = await scopeWithReview();
    await admin.create('/tasks', component('Review', {}, { id: 'job' }));
    expect(await answer(admin, 'Maybe')).toBe('400 F00419');
    expect(await answer(admin, 'Reject')).toBe('400 F00433');
    expect(await answer(admin, 'Reject', { tags: tagsOf({ Why: ['a', 'b'] }) })).toBe('400 F00434');
    expect(await answer(admin, 'Reject', { tags: tagsOf({ Why: 'Unsigned', ForHandlers: 'x' }) })).toBe(
      '200',
    );
    expect(valuesOf((await read(admin, '/tasks/job')).answer)).toEqual({ Why: 'Unsigned' });

    await setStatus(admin, '/tasks/job', 'DRAFT');
    expect(await answer(admin, 'Accept')).toBe('409 F01602');
    await setStatus(admin, '/tasks/job', 'CLOSED');
    expect(await answer(admin, 'Accept')).toBe('409 F01601');
    expect(await admin.outcome('PUT', '/tasks/job/assignee/admin')).toBe('409 F01601');
  });

  test('taking, giving and answering a task each have their right', async () => {
    const admin = await scopeWithReview();
    await admin.post('/groups', { id: 'desk' });
    const [ana, ben] = [await admin.addUser('ana', { groups: ['desk'] }), await admin.addUser('ben')];
    const withhold = (...permissions: string[]) =>
      admin.post('/acl/acl-open', [{ entries: [allow('*', ...allBut(...permissions))] }]);
    const assign = (api: Api, to: string) => api.outcome('PUT', `/tasks/job/assignee/${to}`);
    await admin.create('/tasks', component('Review', {}, { id: 'job', assignee: 'desk' }));

    expect(await answer(ben, 'Accept')).toBe('403 F00423');
    expect(await edit(ben, '/tasks/job', (job) => (job.name = 'x'))).toBe('403 F00423');
    expect(await ben.outcome('DELETE', '/tasks/job')).toBe('403 F00423');

    await withhold('ASSIGN', 'APPROPRIATE', 'APPROPRIATE_ALREADY_ASSIGNED', 'APPLY_ANSWER');
    expect(await answer(ana, 'Accept')).toBe('403 F00412');
    expect(await assign(ana, 'ben')).toBe('403 F00420');
    expect(await edit(ana, '/tasks/job', (job) => (job.assignee = 'ben'))).toBe('403 F00420');
    expect(await assign(ana, 'ana')).toBe('403 F00421');
    await withhold('ASSIGN', 'APPROPRIATE_ALREADY_ASSIGNED');
    expect([await assign(ana, 'ana'), await assign(ben, 'ben')]).toEqual(['200', '403 F00422']);

    await admin.post('/reservation/reserve', [ref('job', 'TASK')]);
    expect(await answer(ana, 'Accept')).toBe('409 F00418');
    await admin.post('/reservation/release', [ref('job', 'TASK')]);

    await ana.delete('/tasks/job/assignee');
    expect([await assign(ben, 'ben'), await answer(ben, 'Accept')]).toEqual(['200', '200']);
    expect(await read(ben, '/tasks/job')).toMatchObject({
      assignee: 'ben',
      participants: ['desk', 'ana', 'ben'],
    });
    expect((await ben.post('/tasks/search', where('assignee', 'EQUALS_TO', '${user.id}'))).found).toBe(1);
  });

  test('a task is answered again as handlers move it through its workflow', async () => {
    const admin = await scopeWithReview({ workflow: 'Purchase' });
    for (const id of ['Payment', 'Stray'])
      await admin.defineClass(id, {}, { category: 'TASK', answers: [{ id: 'Paid' }] });
    await admin.create('/workflow', {
      id: 'Purchase',
      startTaskClass: 'Review',
      taskClasses: ['Review', 'Payment'],
    });
    await admin.addHandler({
      on: 'AFTER ANSWER TASK',
      script: `if (RuleUtil.getClassId(component) == 'Review') {
          util.changeClass(component, 'Payment');
          util.update(component);
          util.getTaskService().assign(component.getId(), 'treasury');
        }`,
    });
    expect(await admin.create('/tasks', component('Review', {}, { id: 'job' }))).toMatchObject({
      workflow: 'Purchase',
    });
    expect(await answer(admin, 'Accept')).toBe('200');
    expect(await read(admin, '/tasks/job')).toMatchObject({
      data: { classId: 'Payment' },
      assignee: 'treasury',
    });
    expect(await answer(admin, 'Accept')).toBe('400 F00419');
    expect(
      await runScript(
        admin,
        "logger.info('{}', util.getTaskService().answer('job', 'Paid').get(0).getAnswer().getId());",
      ),
    ).toEqual(['Paid']);
    expect(await actionsOn(admin, '/tasks/job')).toEqual(['CREATE', 'ANSWER', 'UPDATE', 'ASSIGN', 'ANSWER']);

    expect(await edit(admin, '/tasks/job', ({ data }) => (data.classId = 'Stray'))).toBe('400 F00000');
    expect(await admin.outcome('POST', '/tasks', [component('Stray', {}, { workflow: 'None' })])).toBe(
      '400 F00898',
    );
    await admin.addHandler({ on: 'BEFORE ASSIGN TASK', script: VETO });
    expect(await edit(admin, '/tasks/job', (job) => (job.assignee = 'admin'))).toBe('422 F00039');
  });
});

describe('folders', () => {
  const addFolders = (admin: Api, classId: string, ...ids: string[]) =>
    admin.post(
      '/folders',
      ids.map((id) => component(classId, {}, { id })),
    );
  const childrenOf = async (api: Api, id: string) =>
    idsOf((await api.get(`/folders/${id}/children`)).results);

  test('take the children that their class allows, once each, in order', async () => {
    const admin = await sepal.newScope();
    await admin.defineClass('Letter');
    await admin.defineClass(
      'Tray',
      {},
      { category: 'FOLDER', children: [{ category: 'DOCUMENT', id: 'Letter' }] },
    );
    await addFolders(admin, 'Tray', 'in');
    for (const id of ['a', 'b', 'c']) await addDocument(admin, id, { classId: 'Letter' });
    await addDocument(admin, 'other');
    const send = (method: string, ...ids: string[]) =>
      admin.outcome(
        method,
        '/folders/in/children',
        ids.map((id) => ref(id)),
      );

    expect(await send('PUT', 'a', 'other')).toBe('400 F00118');
    expect(await send('PUT', 'none')).toBe('404 F00012');
    expect(await send('PUT', 'a', 'a')).toBe('409 F00117');
    expect([await send('PUT', 'b', 'a'), await send('PUT', 'a')]).toEqual(['200', '409 F00117']);
    expect(await childrenOf(admin, 'in')).toEqual(['b', 'a']);
    expect(await admin.outcome('DELETE', '/folders/in')).toBe('409 F00119');

    await send('POST', 'a', 'c');
    await setStatus(admin, '/documents/a', 'DELETED');
    expect(await childrenOf(admin, 'in')).toEqual(['c']);
    await admin.delete('/documents/a');
    expect([await send('DELETE', 'c'), await send('DELETE', 'c')]).toEqual(['200', '404 F00012']);
    expect((await actionsOn(admin, '/folders/in')).join(' ')).toBe(
      'CREATE ADD_CONTENT DELETE_CONTENT ADD_CONTENT DELETE_CONTENT',
    );
    expect(await admin.outcome('DELETE', '/folders/in')).toBe('200');
  });

  test('never hold themselves, even when two moves come at once', async () => {
    const admin = await sepal.newScope();
    await addFolders(admin, 'Folder', 'a', 'b', 'c', 'd');
    const nest = (parent: string, child: string) =>
      admin.outcome('PUT', `/folders/${parent}/children`, [ref(child, 'FOLDER')]);
    expect([await nest('a', 'a'), await nest('a', 'b'), await nest('c', 'd')]).toEqual([
      '400 F00118',
      '200',
      '200',
    ]);
    expect((await Promise.all([nest('b', 'c'), nest('d', 'a')])).sort()).toEqual(['200', '400 F00118']);
  });

  test('fire their handlers, and have a script service', async () => {
    const admin = await sepal.newScope();
    await addFolders(admin, 'Folder', 'box');
    for (const id of ['a', 'b']) await addDocument(admin, id);
    const script = `var folders = util.getFolderService();
      folders.addChildren('box', util.getDocumentService().get('a'), false);
      logger.info('{}', folders.getChildren('box').get(0).getId());`;
    expect(await runScript(admin, script)).toEqual(['a']);

    for (const action of ['ADD_CONTENT', 'DELETE_CONTENT']) {
      const handler = await admin.addHandler({ on: `AFTER ${action} FOLDER`, script: VETO });
      expect(await admin.outcome('POST', '/folders/box/children', [ref('b')])).toBe('422 F00039');
      await admin.delete(`/documents/${handler}`);
    }
    expect(await childrenOf(admin, 'box')).toEqual(['a']);
  });
});

test("a virtual folder's content is the searches of its class, with its own tags", async () => {
  const admin = await sepal.newScope();
  await admin.defineClass('Bill', { Client: 'STRING', Year: 'INT' });
  const displayNames = [{ language: 'EN', value: 'Bills' }];
  const bills = { ...where('Client', 'EQUALS_TO', '${tags.Client}'), aggregation: { field: 'Year' }, max: 0 };
  const searches = [
    { id: 'bills', category: 'DOCUMENT', displayNames, request: bills },
    { id: 'mine', category: 'VIRTUAL_FOLDER', request: where('owner', 'EQUALS_TO', '${user.id}') },
  ];
  await admin.defineClass('Account', { Client: 'STRING' }, { category: 'VIRTUAL_FOLDER', searches });
  for (const [id, Client, Year] of [
    ['b1', 'Acme', 2025],
    ['b2', 'Acme', 2026],
    ['b3', 'admin', 2026],
  ] as const)
    await addDocument(admin, id, { classId: 'Bill', tags: { Client, Year } });
  for (const [id, Client] of Object.entries({ acme: 'Acme', blank: undefined, tricky: '${user.id}' }))
    await admin.create('/virtualFolder', component('Account', { Client }, { id }));

  expect((await admin.get('/virtualFolder/acme/content')).searches).toMatchObject([
    {
      id: 'bills',
      category: 'DOCUMENT',
      displayNames,
      found: 2,
      results: [{ id: 'b2' }, { id: 'b1' }],
      buckets: [{ name: '2025' }, { name: '2026' }],
    },
    { id: 'mine', displayNames: [], found: 3, buckets: [] },
  ]);
  const billsOf = (id: string, paging = '') =>
    admin.get(`/virtualFolders/${id}/content?search=bills${paging}`);
  expect(await billsOf('acme', '&start=1&max=1')).toMatchObject({
    searches: [{ found: 2, results: [{ id: 'b1' }] }],
  });
  for (const id of ['blank', 'tricky'])
    expect(await billsOf(id), id).toMatchObject({ searches: [{ found: 0 }] });
  expect(await admin.outcome('GET', '/virtualFolder/acme/content?search=none')).toBe('404 F00012');

  await admin.addHandler({
    on: 'BEFORE SEARCH DOCUMENT',
    filter: where('Client', 'EQUALS_TO', 'Acme'),
    script: VETO,
  });
  expect(await admin.outcome('GET', '/virtualFolder/acme/content')).toBe('422 F00039');
});
