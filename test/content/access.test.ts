import { beforeAll, describe, expect, test } from 'vitest';
import { Api, component, form, valuesOf, where } from '../support/api.js';
import { queryOnce } from '../support/database.js';
import {
  actionsOn,
  addDocument,
  allBut,
  allow,
  download,
  edit,
  idsOf,
  openAcl,
  read,
  ref,
  runScript,
  setStatus,
  unzip,
  VETO,
} from '../support/fixtures.js';
import { useServer } from '../support/shared-server.js';

const sepal = useServer();

describe('ACLs', () => {
  test('the first entry that names the caller decides, and the class governs creation', async () => {
    const admin = await sepal.newScope();
    await admin.post('/groups', { id: 'staff' });
    const ana = await admin.addUser('ana', { groups: ['staff'] });
    await admin.create('/acl', { id: 'acl-test', entries: [allow('*', 'READ')] });
    await admin.defineClass('Memo', {}, { data: { ACL: 'acl-test' } });
    await addDocument(admin, 'memo', { classId: 'Memo' });
    const deny = (principal: string) => ({ principal, permission: 'UPDATE', grant: 'DENY' });

    for (const [entries, granted] of [
      [[allow('staff', 'READ'), allow('ana', 'READ', 'UPDATE')], ['READ']],
      [
        [allow('ana', 'READ', 'UPDATE'), deny('*')],
        ['READ', 'UPDATE'],
      ],
      [[deny('staff'), allow('*', 'READ')], undefined],
      [[allow('others', 'READ')], undefined],
    ] as const) {
      await admin.post('/acl/acl-test', [{ entries }]);
      const { status, body } = await ana.send('GET', '/documents/memo/permissions');
      expect(status === 404 ? undefined : body).toEqual(granted);
      expect(await ana.count('/documents', 'Memo')).toBe(granted ? 1 : 0);
    }

    const { data } = await openAcl(admin);
    expect(await ana.outcome('POST', '/documents', [{ data: { classId: 'Memo', ...data } }])).toBe(
      '403 F00306',
    );
    await addDocument(admin, 'open', data);
    expect(await edit(ana, '/documents/open', (open) => (open.data.classId = 'Memo'))).toBe('403 F00308');
  });

  describe('reveal nothing that the caller may not read', () => {
    const readable = ['by-condition', 'no-content', 'plain'];
    const files = {
      ...where('classid', 'EQUALS_TO', 'File'),
      orderClauses: [{ name: 'id', ascending: true }],
    };
    let admin: Api;
    let ana: Api;
    beforeAll(async () => {
      admin = await sepal.newScope();
      await admin.post('/groups', { id: 'north' });
      ana = await admin.addUser('ana', { groups: ['north'] });
      await openAcl(admin);
      const inNorth = ['${tags.Region}==North', '${user.authorities}.contains("north")'];
      await admin.post('/acl', [
        { id: 'acl-titles', entries: [allow('*', ...allBut('READ_CONTENT'))] },
        { id: 'acl-region', rules: [{ conditions: inNorth, aclId: 'acl-open' }, { aclId: 'acl-admin' }] },
      ]);
      await admin.defineClass('File', {
        Region: 'STRING',
        Margin: { type: 'INT', access: [allow('ADMIN', 'READ', 'UPDATE')] },
      });
      const documents = [
        ['by-condition', 'acl-region', 'North'],
        ['condition-fails', 'acl-region', 'South'],
        ['forbidden', 'acl-admin', 'West'],
        ['no-content', 'acl-titles', 'North'],
        ['plain', 'acl-open', 'East'],
      ] as const;
      for (const [id, ACL, Region] of documents)
        await addDocument(admin, id, {
          classId: 'File',
          ACL,
          tags: { Region, Margin: 4242 },
          files: { [`${id}.txt`]: 'walnut' },
        });
      await admin.create('/folders', component('Folder', {}, { id: 'all' }));
      await admin.put(
        '/folders/all/children',
        documents.map(([id]) => ref(id)),
      );
      await admin.defineClass(
        'View',
        {},
        { category: 'VIRTUAL_FOLDER', searches: [{ id: 'files', request: files }] },
      );
      await admin.create('/virtualFolder', component('View', {}, { id: 'view' }));
    });

    test('in reads, where the unreadable looks like the absent', async () => {
      expect(idsOf(await ana.get(`/documents/${readable.join()}`))).toEqual(readable);
      const message = async (id: string) =>
        (await ana.send('GET', `/documents/${id}`)).body.message.replace(id, '');
      expect(await message('condition-fails')).toBe(await message('never-there'));
      expect(await message('forbidden')).toBe(await message('never-there'));
    });

    test('in searches and buckets', async () => {
      const { found, results, buckets } = await ana.post('/documents/search', {
        ...files,
        aggregation: { field: 'Region' },
      });
      expect([found, idsOf(results)]).toEqual([3, readable]);
      expect(buckets.map(({ name, count }: any) => `${name} ${count}`)).toEqual(['North 2', 'East 1']);
    });

    test('in listings', async () => {
      expect(await ana.get('/folders/all/children?start=1&max=1')).toMatchObject({
        found: 3,
        results: [{ id: 'no-content' }],
      });
      const [content] = (await ana.get('/virtualFolder/view/content')).searches;
      expect([content.found, idsOf(content.results)]).toEqual([3, readable]);
    });

    test('in full text, which also takes READ_CONTENT', async () => {
      await admin.settled();
      const walnut = where('content', 'CONTAINS', 'walnut');
      expect((await admin.post('/documents/search', walnut)).found).toBe(5);
      expect(idsOf((await ana.post('/documents/search', walnut)).results).sort()).toEqual([
        'by-condition',
        'plain',
      ]);
    });

    test('in exports', async () => {
      const csv = await ana.post('/documents/search/csv', {
        ...files,
        selectClause: { fields: ['Region', 'Margin'] },
      });
      expect(csv).toBe('id;Region;Margin\r\nby-condition;North;\r\nno-content;North;\r\nplain;East;\r\n');
      for (const folder of ['/folders/all', '/virtualFolders/view']) {
        const { bytes, headers } = await download(ana, `${folder}/content/archive?includeMetaData=true`);
        const entries = await unzip(bytes);
        expect(Object.keys(entries).sort()).toEqual([
          'by-condition.metadata.json',
          'by-condition.txt',
          'plain.metadata.json',
          'plain.txt',
        ]);
        expect(valuesOf(JSON.parse(entries['plain.metadata.json']!))).toEqual({ Region: 'East' });
        expect(headers.get('x-left-out')).toBe('1');
      }
    });

    test('nor a hidden tag, which an update keeps', async () => {
      expect(await ana.outcome('POST', '/documents/search', where('Margin', 'GREATER_THAN', '1'))).toBe(
        '403 F00328',
      );
      expect(await edit(ana, '/documents/plain', (plain) => (plain.name = 'Plain'))).toBe('200');
      expect(valuesOf(await read(admin, '/documents/plain'))).toEqual({ Region: 'East', Margin: '4242' });
      await edit(admin, '/documents/plain', ({ tags }) => (tags.at(-1).value = ['4343']));
      for (const path of ['', '/versions', '/facts'])
        expect(JSON.stringify(await ana.get(`/documents/plain${path}`))).not.toContain('Margin');
    });

    test('and replacing the children keeps those that the caller cannot see', async () => {
      await admin.create('/folders', { id: 'mixed', data: { classId: 'Folder', ACL: 'acl-open' } });
      await admin.put('/folders/mixed/children', [ref('forbidden'), ref('plain')]);
      await ana.post('/folders/mixed/children', []);
      expect(idsOf((await admin.get('/folders/mixed/children')).results)).toEqual(['forbidden']);
    });
  });

  test('moving a component to another ACL gives the mover nothing more', async () => {
    const admin = await sepal.newScope();
    const acl = (id: string, permission: string[]) => ({
      id,
      entries: [{ principal: '*', permission, grant: 'ALLOW' }],
    });
    await admin.post('/acl', [acl('edit', ['READ', 'UPDATE']), acl('look', ['READ'])]);
    const under = (ACL: string) => [
      component('Document', {}, { id: 'd', data: { classId: 'Document', ACL } }),
    ];
    await admin.post('/documents', under('edit'));
    const clerk = await admin.addUser('clerk');
    expect(await clerk.outcome('POST', '/documents/d', under('acl-readonly'))).toBe('403 F00308');
    expect(await clerk.outcome('POST', '/documents/d', under('look'))).toBe('200');
  });

  test('a revert does not make a handler of a document that once was one', async () => {
    const admin = await sepal.newScope();
    const ana = await admin.addUser('ana');
    const { data } = await openAcl(admin);
    await admin.addHandler({ id: 'former', on: 'BEFORE CREATE TASK', script: VETO });
    await edit(admin, '/documents/former', (former) =>
      Object.assign(former, { tags: [], data: { classId: 'Document', ...data } }),
    );
    const [{ Document: version }] = (await admin.get('/documents/former/versions')).versions;
    expect(await ana.outcome('POST', `/documents/former/versions/${version.id}/revert`)).toBe('403 F01507');
  });

  test("an upload is its uploader's alone, and a file its document's", async () => {
    const admin = await sepal.newScope();
    const ana = await admin.addUser('ana');
    await admin.defineClass('Memo', {}, await openAcl(admin));
    const upload = await admin.post('/files/tmp', form({ 'a.txt': 'private' }));
    const [file] = (await addDocument(admin, 'secret', { ACL: 'acl-admin', files: { 'b.txt': 'private' } }))
      .files;
    const attach = (id: string) =>
      ana.outcome('POST', '/documents', [component('Memo', {}, { files: [{ id }] })]);
    expect(await attach(upload.id)).toBe('400 T00707');
    expect(await attach(file.id)).toBe('400 F00704');
    await addDocument(ana, 'own', { classId: 'Memo' });
    expect(await ana.outcome('GET', `/documents/own/files/${file.id}/content`)).toBe('404 F00704');
    expect(await ana.outcome('GET', `/files/tmp/${file.id}`)).toBe('404 T00707');
  });
});

test('a reservation stops other users until it is released or expires', async () => {
  const admin = await sepal.newScope();
  const [ana, ben] = [await admin.addUser('ana'), await admin.addUser('ben')];
  const open = await openAcl(admin);
  await admin.defineClass('Plan', {}, { ...open, versioningMode: 'AUTO' });
  await addDocument(admin, 'plan', { classId: 'Plan', files: { 'a.txt': 'first' } });
  await admin.create('/folders', { id: 'box', data: { classId: 'Folder', ...open.data } });
  const both = [ref('plan'), ref('box', 'FOLDER')];
  expect(await ana.post('/reservation/reserve', both)).toMatchObject(
    both.map((reference) => ({ reference, user: 'ana' })),
  );

  const rename = (api: Api) => edit(api, '/documents/plan', (plan) => (plan.name += '!'));
  expect([
    await rename(ben),
    await ben.outcome('POST', '/reservation/reserve', both),
    await ben.outcome('DELETE', '/documents/plan'),
    await ben.outcome('POST', '/documents/plan/files', form({ 'b.txt': 'b' })),
    await ben.outcome('POST', '/documents/plan/versions', 'A'),
    await ben.outcome('DELETE', '/documents/plan/versions'),
    await ben.outcome('PUT', '/folders/box/children', [ref('plan')]),
  ]).toEqual(Array(7).fill('409 F01002'));
  expect(await ben.outcome('POST', '/reservation/release', both)).toBe('403 F01003');
  expect(await rename(ana)).toBe('200');

  await ana.post('/reservation/release', both);
  expect(await actionsOn(admin, '/folders/box')).toEqual(['CREATE', 'LOCK', 'UNLOCK']);
  const rivals = await Promise.all(
    [ana, ben].map((api) => api.outcome('POST', '/reservation/reserve', both)),
  );
  expect(rivals.sort()).toEqual(['200', '409 F01002']);

  await queryOnce(
    sepal.server.databaseUrl,
    "UPDATE reservations SET expires_at = expires_at - interval '31 minutes'",
  );
  expect(await ben.post('/reservation', both)).toEqual([]);
  expect([await rename(ana), await rename(ben)]).toEqual(['200', '200']);

  const script = `var plan = util.getDocumentService().get('plan');
    logger.info('{}', util.getReservationService().reserve(plan).size());`;
  expect(await runScript(admin, script)).toEqual(['1']);
  await admin.addHandler({ on: 'BEFORE UNLOCK DOCUMENT', script: VETO });
  expect(await admin.outcome('POST', '/reservation/release', both)).toBe('422 F00039');
});

test('binning takes DELETE, and the bin is for its managers whatever the ACL says', async () => {
  const admin = await sepal.newScope();
  const ana = await admin.addUser('ana');
  const keeper = await admin.addUser('keeper', { profiles: ['RECOVERYBIN_MANAGER'] });
  await admin.create('/acl', { id: 'acl-ana', entries: [allow('ana', 'READ', 'READ_CONTENT', 'UPDATE')] });
  const [file] = (await addDocument(admin, 'old', { ACL: 'acl-ana', files: { 'a.txt': 'kept' } })).files;
  const content = `/documents/old/files/${file.id}/content`;
  expect(await setStatus(ana, '/documents/old', 'DELETED')).toBe('403 F00309');
  await admin.post('/acl/acl-ana', [{ entries: [allow('ana', 'READ', 'READ_CONTENT', 'DELETE')] }]);
  expect(await setStatus(ana, '/documents/old', 'DELETED')).toBe('200');
  expect(await ana.count('/documents', 'Document')).toBe(0);

  expect([
    await setStatus(ana, '/documents/old', 'INVALID'),
    await ana.outcome('DELETE', '/documents/old'),
    await ana.outcome('GET', content),
    await ana.outcome('GET', '/documents/old/content/archive'),
  ]).toEqual(Array(4).fill('403 F00328'));

  expect((await keeper.post('/documents/recoverybin/search', where('name', 'EQUALS_TO', 'old'))).found).toBe(
    1,
  );
  expect(await keeper.get(content)).toBe('kept');
  const restoreRenamed = (old: any) =>
    Object.assign(old, { name: 'x', data: { ...old.data, status: 'INVALID' } });
  expect(await edit(keeper, '/documents/old', restoreRenamed)).toBe('403 F00308');
  expect(await setStatus(keeper, '/documents/old', 'INVALID')).toBe('200');
  expect(await ana.get(content)).toBe('kept');

  await setStatus(ana, '/documents/old', 'DELETED');
  await keeper.delete('/documents/old');
  expect(await admin.outcome('GET', '/documents/old')).toBe('404 F00012');
});

describe('what users keep for themselves', () => {
  test('a stored search is seen by its owner and its recipients', async () => {
    const admin = await sepal.newScope();
    await admin.post('/groups', { id: 'sales' });
    const [ana, ben] = [await admin.addUser('ana'), await admin.addUser('ben', { groups: ['sales'] })];
    const request = where('owner', 'EQUALS_TO', '${user.id}');
    const saved = await ana.create('/storedsearch', { category: 'TASK', request });
    expect(saved).toEqual({ id: expect.any(String), category: 'TASK', request, data: { owner: 'ana' } });
    const path = `/storedsearch/${saved.id}`;
    expect(await ben.get('/storedsearch')).toEqual([]);

    await edit(ana, path, (search) => (search.recipients = { groups: ['sales'] }));
    expect(idsOf(await ben.get('/storedsearch'))).toEqual([saved.id]);
    expect(await edit(ben, path, () => undefined)).toBe('403 F00308');
    expect(await ben.outcome('DELETE', path)).toBe('403 F00309');

    const { data } = await openAcl(admin);
    await edit(ana, path, (search) => (search.data = data));
    expect(await edit(ben, path, (search) => (search.category = 'FOLDER'))).toBe('200');
    expect(await edit(ben, path, (search) => (search.data.owner = 'ben'))).toBe('403 F00308');

    const save = (search: object) => ben.outcome('POST', '/storedsearch', [{ request, ...search }]);
    expect(await save({ data: { owner: 'ana' } })).toBe('403 F00308');
    expect(await save({ request: where('name', 'LIKE', 'x') })).toBe('400 F00023');
    expect(await save({ request: where('name', 'EQUALS_TO', 'x'.repeat(40_000)) })).toBe('413 F00000');
    expect(await ben.outcome('POST', '/storedsearch', Array(201).fill({ request }))).toBe('413 F00000');
  });

  test('favourites list what the user may still read', async () => {
    const admin = await sepal.newScope();
    const ana = await admin.addUser('ana');
    for (const id of ['a', 'b', 'c', 'd', 'e']) {
      await addDocument(admin, id);
      await ana.put('/preferences/favorites', ref(id));
    }
    const first = await ana.put('/preferences/favorites', ref('a'));
    expect(first).toEqual({
      id: expect.any(String),
      user: 'ana',
      reference: ref('a'),
      name: 'a',
      classId: 'Document',
    });
    expect(await admin.get('/preferences/favorites')).toEqual([]);
    expect(await admin.outcome('DELETE', `/preferences/favorites/${first.id}`)).toBe('404 F00012');

    await ana.delete(`/preferences/favorites/${first.id}`);
    await ana.delete('/preferences/favorites/reference/DOCUMENT/b');
    await admin.delete('/documents/c');
    await edit(admin, '/documents/d', ({ data }) => (data.ACL = 'acl-admin'));
    expect(await ana.get('/preferences/favorites')).toMatchObject([{ reference: ref('e') }]);

    await admin.delete('/users/ana');
    expect(await admin.get('/preferences/favorites/users/ana')).toEqual([]);
  });
});
