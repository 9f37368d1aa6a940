import { describe, expect, test } from 'vitest';
import { call } from '../app/typed-api/typed-client.js';
import { type Api, component, tagsOf, type Tags } from '../support/api.js';
import { addDocument, allow, edit, openAcl, read, ref, setStatus } from '../support/fixtures.js';
import { useServer } from '../support/shared-server.js';

const sepal = useServer();

/** The clerk may do everything, except see the documents whose id starts with "secret". */
async function office() {
  const admin = await sepal.newScope();
  const open = await openAcl(admin);
  for (const id of ['memo', 'note']) await addDocument(admin, id, { ACL: 'acl-open' });
  for (const id of ['secret', 'secret-2']) await addDocument(admin, id, { ACL: 'acl-admin' });
  return { admin, open, clerk: await admin.addUser('clerk') };
}

const valuesIn = async (api: Api, path: string, field: string): Promise<string[]> =>
  (await api.get(`${path}/facts`)).flatMap(({ updatedFields }: any) =>
    updatedFields.filter(({ name }: any) => name === field).map(({ value }: any) => value),
  );

describe("an answer's tags", () => {
  async function claims() {
    const { admin, open, clerk } = await office();
    const tags = {
      Bonus: { type: 'INT', access: [allow('boss', 'READ', 'UPDATE')] },
      Grade: { type: 'STRING', access: [allow('*', 'READ')] },
      Why: 'STRING',
    };
    const answers = [
      { id: 'Grant', reasons: Object.keys(tags).map((tagName) => ({ tagName })) },
      { id: 'Pass' },
    ];
    await admin.defineClass('Claim', tags, { ...open, category: 'TASK', answers });
    for (const id of ['a', 'b'])
      await admin.create('/tasks', component('Claim', { Bonus: 5, Grade: id }, { id }));
    return { admin, open, clerk, boss: await admin.addUser('boss') };
  }
  const answer = (api: Api, ids: string, id: string, tags: Tags) =>
    api.outcome('PUT', `/tasks/${ids}/answer`, { id, tags: tagsOf(tags) });

  test('take the rights of the tag, as a reason or as a parameter', async () => {
    const { admin, clerk, boss } = await claims();
    for (const id of ['Grant', 'Pass'])
      for (const tags of [{ Bonus: 9 }, { Bonus: 5 }, { Bonus: 'no number' }, { Grade: 'z' }])
        expect(await answer(clerk, 'a', id, tags), JSON.stringify(tags)).toBe('403 F00308');
    expect(await answer(clerk, 'a,b', 'Grant', { Grade: 'a' })).toBe('403 F00308');
    expect(await read(admin, '/tasks/a')).not.toHaveProperty('answer');

    expect(await answer(clerk, 'a', 'Grant', { Grade: 'a', Why: 'due', Bonus: [] })).toBe('200');
    expect(await answer(boss, 'a,b', 'Grant', { Bonus: 9 })).toBe('200');
  });

  test('stay hidden when a handler moves the task to a class without the tag', async () => {
    const { admin, open, clerk, boss } = await claims();
    await admin.defineClass('Payout', {}, { ...open, category: 'TASK' });
    await admin.addHandler({ on: 'BEFORE ANSWER TASK', script: "util.changeClass(component, 'Payout');" });
    await answer(boss, 'a', 'Grant', { Bonus: 9, Why: 'due' });
    expect((await read(clerk, '/tasks/a')).answer.tags).toMatchObject([{ name: 'Why' }]);
    expect((await read(boss, '/tasks/a')).answer.tags).toHaveLength(2);
    expect(await valuesIn(clerk, '/tasks/a', 'Bonus')).toEqual([]);
  });
});

describe('attachments that the caller may not read', () => {
  async function reviews() {
    const { admin, open, clerk } = await office();
    const children = [
      { id: 'papers', multivalued: true },
      { id: 'main', required: 'YES' },
    ];
    await admin.defineClass(
      'Review',
      { Why: 'STRING' },
      { ...open, category: 'TASK', children, answers: [{ id: 'Done' }] },
    );
    const attachments = [
      { id: 'papers', componentIds: ['secret', 'memo'] },
      { id: 'main', componentIds: ['secret-2'] },
    ];
    for (const id of ['a', 'b']) await admin.create('/tasks', component('Review', {}, { id, attachments }));
    return { admin, clerk };
  }
  const slots = async (api: Api, id = 'a') =>
    (await read(api, `/tasks/${id}`)).attachments.map(({ componentIds }: any) => componentIds);

  test('are in no reply, and stay through every write', async () => {
    const { admin, clerk } = await reviews();
    expect(await slots(clerk)).toEqual([['memo'], []]);
    await admin.defineClass('Tray', {}, { category: 'FOLDER', children: [{ id: '*', category: 'TASK' }] });
    await admin.create('/folders', component('Tray', {}, { id: 'f' }));
    await admin.put('/folders/f/children', [ref('a', 'TASK')]);

    const tasks = await clerk.get('/tasks/a,b');
    const replies = [
      await clerk.get('/folders/f/children'),
      await clerk.post('/tasks/a,b?dryRun=true', tasks),
      await clerk.post('/tasks/a,b', tasks),
      await clerk.put('/tasks/a,b/assignee/clerk'),
      await clerk.put('/tasks/a,b/answer', { id: 'Done' }),
    ];
    for (const reply of replies) expect(JSON.stringify(reply)).toMatch(/^(?!.*secret).*"memo"/);
    expect((await call(clerk, 'UpdateReview?id=a', { Why: 'late' })).status).toBe(200);
    for (const id of ['a', 'b']) expect(await slots(admin, id)).toEqual([['secret', 'memo'], ['secret-2']]);
    expect(await valuesIn(admin, '/tasks/a', 'attachments')).toEqual([]);

    const last = await clerk.send('DELETE', '/tasks/b', undefined, { Prefer: 'return=representation' });
    expect(JSON.stringify(last.body)).toMatch(/^(?!.*secret).*"memo"/);
  });

  test('stay while the others change, and are not in the facts', async () => {
    const { admin, clerk } = await reviews();
    expect(await edit(clerk, '/tasks/a', (task) => (task.attachments[0].componentIds = ['note']))).toBe(
      '200',
    );
    expect(await slots(admin)).toEqual([['secret', 'note'], ['secret-2']]);
    expect(await edit(clerk, '/tasks/a', (task) => (task.attachments = []))).toBe('200');
    expect(await slots(admin)).toEqual([['secret'], ['secret-2']]);

    await edit(admin, '/tasks/a', (task) => (task.attachments[0].componentIds = []));
    expect(await valuesIn(admin, '/tasks/a', 'children')).toContain('secret');
    expect(JSON.stringify(await clerk.get('/tasks/a/facts'))).toMatch(/^(?!.*secret).*note/);
    expect((await valuesIn(clerk, '/tasks/a', 'attachments'))[0]).toContain('"componentIds":["note"]');
  });

  test('can be neither guessed nor pushed out, unless they have been deleted', async () => {
    const { admin, clerk } = await reviews();
    const put = async (id: string, slot = 1) => {
      const task = await read(clerk, '/tasks/a');
      task.attachments[slot].componentIds = [id];
      const { status, body } = await clerk.send('POST', '/tasks/a', [task]);
      return `${status} ${body.message ?? ''}`.replace(id, '…');
    };
    expect(await put('secret-2')).toBe(await put('nothing'));
    expect(await put('secret', 0)).toBe(await put('nothing', 0));
    expect(await put('note')).toMatch(/^400 (?!.*secret).*may not read/);

    await admin.delete('/documents/secret-2');
    expect(await slots(clerk)).toEqual([['memo'], []]);
    expect(await edit(clerk, '/tasks/a', (task) => (task.name = 'Renamed'))).toBe('200');
    expect(await put('note')).toBe('200 ');
    expect(await slots(admin)).toEqual([['secret', 'memo'], ['note']]);
  });
});

describe("a folder's children", () => {
  async function folderOf(...ids: string[]) {
    const { admin, clerk } = await office();
    await admin.create('/folders', { id: 'f', data: { classId: 'Folder', ACL: 'acl-open' } });
    await admin.put(
      '/folders/f/children',
      ids.map((id) => ref(id)),
    );
    const refusal = async () => {
      const { status, body } = await clerk.send('DELETE', '/folders/f');
      expect([status, body.code]).toEqual([409, 'F00119']);
      return body.message;
    };
    return { admin, clerk, refusal };
  }

  test('are in its facts only for those who may read them', async () => {
    const { admin, clerk } = await folderOf('secret', 'memo', 'secret-2');
    await admin.create('/folders', { id: 'secret', data: { classId: 'Folder', ACL: 'acl-open' } });
    await admin.delete('/folders/f/children', [ref('secret')]);
    await admin.delete('/documents/secret-2');
    expect(await valuesIn(clerk, '/folders/f', 'children')).toEqual(['memo']);
    expect(await valuesIn(admin, '/folders/f', 'children')).toEqual(['secret§memo§secret-2', 'secret']);
  });

  test('are named when one in the bin keeps it from being deleted', async () => {
    const { admin, clerk, refusal } = await folderOf('memo');
    expect(await refusal()).toContain('has children. Remove them');
    await setStatus(admin, '/documents/memo', 'DELETED');
    expect((await clerk.get('/folders/f/children')).found).toBe(0);
    expect(await refusal()).toContain('the document "memo", which is in the recovery bin');
    await clerk.delete('/folders/f/children', [ref('memo')]);
    await clerk.delete('/folders/f');
  });

  test('are not named to a caller who may not read them, in the bin or out of it', async () => {
    const { admin, refusal } = await folderOf('secret');
    const message = await refusal();
    expect(message).toMatch(/^(?!.*secret).*children that you may not read/);
    await setStatus(admin, '/documents/secret', 'DELETED');
    expect(await refusal()).toBe(message);
  });
});
