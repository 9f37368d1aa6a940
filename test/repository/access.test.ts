import { SignJWT } from 'jose';
import { beforeAll, describe, expect, test } from 'vitest';
import { Api, component, form, USER_PASSWORD, valuesOf, where } from '../support/api.js';
import { useServer } from '../support/shared-server.js';
import {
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
  unzip,
  VETO,
} from './fixtures.js';

const sepal = useServer({ env: { SEPAL_SIGN_IN_ATTEMPTS: '2' } });

const signIn = ({ url, scope }: Api, user: string, password: string) =>
  new Api(url, '', scope).outcome('POST', '/authentication', { user, password, scope });

const editTeams = (api: Api, change: (teams: any[]) => unknown) =>
  edit(api, `/scope/${api.scope}`, ({ people }) => change(people.profiles));

describe('identity', () => {
  test('rights follow nested groups and teams, and go at once when withdrawn', async () => {
    const admin = await sepal.newScope();
    await admin.post('/groups', { id: 'company' });
    await admin.post('/groups', { id: 'sales', groups: ['company'], members: ['ana'] });
    await editTeams(admin, (teams) =>
      teams.push(
        { id: 'modellers', principals: ['company'] },
        { id: 'FUNCTIONAL_ADMIN', principals: ['modellers'] },
      ),
    );
    const ana = await admin.addUser('ana', { lastname: 'Étienne' });
    const resolved = { groups: ['sales', 'company'], profiles: ['modellers', 'FUNCTIONAL_ADMIN'] };
    expect(await ana.get('/me')).toMatchObject({ ...resolved, roles: ['FUNCTIONAL_ADMIN'] });
    expect(await admin.get('/users/ana?resolveAuthorities=true')).toEqual([
      { id: 'ana', lastname: 'Étienne', ...resolved },
    ]);
    expect(idsOf(await admin.get('/users/search?name=etien'))).toEqual(['ana']);
    expect(idsOf(await admin.get('/profiles/modellers/users/a'))).toEqual(['ana']);
    expect(await ana.outcome('POST', '/tagcategory', [{ id: 'A' }])).toBe('200');

    await admin.delete('/groups/company');
    expect(await ana.outcome('POST', '/tagcategory', [{ id: 'B' }])).toBe('403 F00328');

    await admin.delete('/users/ana');
    expect(await ana.outcome('GET', '/me')).toBe('401 T01014');
    const successor = await admin.addUser('ana');
    expect(await ana.outcome('GET', '/me')).toBe('401 T01014');
    expect((await successor.get('/me')).groups).toEqual([]);
  });

  test('one name means one thing', async () => {
    const admin = await sepal.newScope();
    expect(await admin.outcome('POST', '/users', { id: 'admin' })).toBe('409 T01018');
    expect(await admin.outcome('POST', '/groups', { id: 'admin' })).toBe('409 T01019');
    expect(await admin.outcome('POST', '/users', { id: 'USERS_MANAGER' })).toBe('409 T01018');
    expect(await admin.outcome('POST', '/users', { id: 'ana', groups: ['none'] })).toBe('400 T01020');
    expect(await editTeams(admin, (teams) => teams.push({ id: 'admin' }))).toBe('409 F00000');
  });

  test('nobody hands out, or takes over, a role that is beyond them', async () => {
    const root = await sepal.newScope();
    await root.post('/groups', { id: 'chiefs', profiles: ['ADMIN'] });
    await editTeams(root, ([, admins]) => admins.principals.push('awaited'));
    const manager = await root.addUser('manager', { profiles: ['USERS_MANAGER'] });
    const chief = await root.addUser('chief', { groups: ['chiefs'] });
    const join = (role: string, name: string) => (teams: any[]) =>
      teams.find(({ id }) => id === role).principals.push(name);

    const attempts = {
      'a role for a new user': () => manager.outcome('POST', '/users', { id: 'x', profiles: ['ADMIN'] }),
      'a lower role': () => manager.outcome('POST', '/users', { id: 'x', profiles: ['RECOVERYBIN_MANAGER'] }),
      'a group with a role': () => manager.outcome('POST', '/users', { id: 'x', groups: ['chiefs'] }),
      'a group inside it': () => manager.outcome('POST', '/groups', { id: 'x', groups: ['chiefs'] }),
      'a name that a role lists': () => manager.outcome('POST', '/users', { id: 'awaited' }),
      "the role's team": () => editTeams(manager, join('ADMIN', 'manager')),
      'a name that does not exist yet': () => editTeams(manager, join('ADMIN', 'later')),
      everyone: () => editTeams(manager, join('ADMIN', '*')),
      "an administrator's password": () => manager.outcome('PUT', '/users/chief/password', { password: 'p' }),
      'the same in an update': () =>
        manager.outcome('POST', '/users/chief', { groups: ['chiefs'], password: 'p' }),
      'removing an administrator': () => manager.outcome('DELETE', '/users/chief'),
      'SYSTEM_ADMIN for an ADMIN': () => editTeams(chief, join('SYSTEM_ADMIN', 'chief')),
      "a SYSTEM_ADMIN's password": () => chief.outcome('PUT', '/users/admin/password', { password: 'p' }),
    };
    for (const [what, attempt] of Object.entries(attempts)) expect(await attempt(), what).toBe('403 F00333');

    expect(await edit(manager, `/scope/${root.scope}`, (scope) => (scope.description = 'x'))).toBe(
      '403 F00335',
    );
    expect(await editTeams(manager, (teams) => teams.push({ id: 'clerks', principals: ['manager'] }))).toBe(
      '200',
    );
    expect(await manager.outcome('POST', '/users', { id: 'x', profiles: ['clerks'] })).toBe('200');

    await root.delete('/users/chief');
    expect(await root.outcome('DELETE', '/users/admin')).toBe('409 F00333');
  });

  test('a functional administrator builds the model, but neither deletes from it nor changes who may use it', async () => {
    const admin = await sepal.newScope();
    const builder = await admin.addUser('builder', { profiles: ['FUNCTIONAL_ADMIN'] });
    await builder.defineClass('Memo', { Topic: 'STRING' });
    expect(await builder.outcome('DELETE', '/documentclass/Memo')).toBe('403 F00329');
    expect(await edit(builder, '/documentclass/Memo', ({ data }) => (data.ACL = 'acl-admin'))).toBe(
      '403 F00330',
    );
    expect((await builder.sendHandler({ on: 'BEFORE CREATE DOCUMENT', script: '1' })).status).toBe(403);
  });

  test('failed sign-ins lock an account until it is unlocked, and a password is never shown', async () => {
    const admin = await sepal.newScope();
    const ana = await admin.addUser('ana');
    expect(await signIn(admin, 'nobody', 'wrong')).toBe('401 F00324');
    const guesses = await Promise.all([1, 2, 3].map(() => signIn(admin, 'ana', 'wrong')));
    expect(guesses.sort()).toEqual(['401 F00324', '401 F00324', '429 F00331']);
    expect(await signIn(admin, 'ana', USER_PASSWORD)).toBe('429 F00331');
    await admin.post('/unlock/ana');
    expect(await signIn(admin, 'ana', USER_PASSWORD)).toBe('200');

    expect(await ana.outcome('PUT', '/users/ana/password', { password: '' })).toBe('400 F00323');
    await ana.put('/users/ana/password', { password: 'a new secret' });
    expect(await signIn(admin, 'ana', USER_PASSWORD)).toBe('401 F00324');
    await admin.post('/users/ana', { credentialsExpired: true });
    expect(await signIn(admin, 'ana', 'a new secret')).toBe('401 F00324');
    await admin.put('/users/ana/password', { password: 'a newer secret' });
    expect(await signIn(admin, 'ana', 'a newer secret')).toBe('200');

    const shown =
      JSON.stringify([await admin.get('/users'), await admin.post('/facts', {})]) + sepal.server.output();
    expect(shown).toContain('CHANGE_PASSWORD');
    expect(shown).not.toMatch(new RegExp(`new(er)? secret|${USER_PASSWORD}|scrypt`));
  });

  test('tokens are renewed, checked, limited to documents, and expire', async () => {
    const admin = await sepal.newScope();
    const using = ({ value }: { value: string }) => new Api(admin.url, value, admin.scope);
    const brief = using(await admin.post('/token/user?validityTime=1'));
    const renewed = await admin.put('/token/user');
    expect(await admin.post(`/token/${renewed.value}`)).toMatchObject({ user: 'admin', scope: admin.scope });
    const bearer = { Authorization: `Bearer ${renewed.value}` };
    expect((await using({ value: '' }).send('GET', '/me', undefined, bearer)).body.id).toBe('admin');
    expect(await using({ value: `${admin.token.slice(0, -6)}AAAAAA` }).outcome('GET', '/me')).toBe(
      '401 T01014',
    );

    await addDocument(admin, 'lent');
    await addDocument(admin, 'kept');
    const lent = using(await admin.post('/token/document/lent?readOnly=true'));
    expect(await lent.outcome('GET', '/documents/lent/files')).toBe('200');
    for (const route of [
      'GET /documents/lent,kept',
      'DELETE /documents/lent',
      'POST /documents/search',
      'PUT /token/user',
    ])
      expect(await lent.outcome(...(route.split(' ') as [string, string])), route).toBe('403 F00328');

    await expect.poll(() => brief.outcome('GET', '/me')).toBe('401 T01015');
  });

  test("a token that only claims a user's name cannot set that user's password", async () => {
    const admin = await sepal.newScope();
    const claimed = await new SignJWT({ sub: 'admin', scope: admin.scope })
      .setProtectedHeader({ alg: 'HS256' })
      .setExpirationTime('1h')
      .sign(Buffer.from(sepal.server.tokenKey));
    const namesake = new Api(admin.url, claimed, admin.scope);
    expect(await namesake.outcome('PUT', '/users/admin/password', { password: 'p' })).toBe('403 F00326');
  });

  test('a scope is entered through its ACL, and leaves nothing behind', async () => {
    const admin = await sepal.newScope();
    const ana = await admin.addUser('ana');
    await admin.post('/acl/acl-scope', [{ entries: [allow('staff', 'READ')] }]);
    expect(await ana.outcome('GET', '/me')).toBe('403 F00316');
    expect(await signIn(admin, 'ana', USER_PASSWORD)).toBe('403 F00316');

    await addDocument(admin, 'deed', { files: { 'a.txt': 'text' } });
    expect(await admin.outcome('DELETE', '/scope/default')).toBe('409 F00303');
    await admin.delete(`/scope/${admin.scope}`);
    const reborn = await Api.inNewScope(sepal.server, admin.scope);
    expect(await admin.outcome('GET', '/me')).toBe('401 T01014');
    expect(idsOf(await reborn.get('/users'))).toEqual(['admin']);
    expect((await reborn.post('/documents/search', {})).found).toBe(0);
    expect((await reborn.post('/facts', {})).found).toBe(0);
  });

  test('handlers fire on identities and the model, and scripts have their services', async () => {
    const admin = await sepal.newScope();
    for (const [type, path, body] of [
      ['USER', '/users', { id: 'x' }],
      ['GROUP', '/groups', { id: 'x' }],
      ['ACL', '/acl', [{ id: 'x', entries: [allow('*', 'READ')] }]],
      ['TAG_CLASS', '/tagclass', [{ id: 'x', type: 'INT' }]],
      ['STORED_SEARCH', '/storedsearch', [{ id: 'x', request: {} }]],
    ] as const) {
      const handler = await admin.addHandler({ on: `BEFORE CREATE ${type}`, script: VETO });
      expect(await admin.outcome('POST', path, body), type).toBe('422 F00039');
      await admin.delete(`/documents/${handler}`);
    }

    await addDocument(admin, 'deed');
    await admin.create('/storedsearch', { id: 'mine', request: where('name', 'EQUALS_TO', 'deed') });
    const logged = await runScript(
      admin,
      `util.getGroupService().create({ id: 'crew', members: ['ben'] });
       util.getUserService().create({ id: 'ben' });
       util.getUserService().changePassword('ben', 'from a script');
       logger.info('{}', util.getUserService().get('ben', true).getGroups().get(0));
       logger.info('{}', util.getAclService().getForComponent(util.getDocumentService().get('deed').get(0)).getId());
       logger.info('{}', util.getDocumentService().search(util.getStoredSearchService().get('mine').get(0).getRequest()).getFound());
       try { util.getUserService().changePassword('admin', 'x'); } catch (error) { logger.info('{}', error.getCode()); }`,
    );
    expect(logged).toEqual(['crew', 'acl-readonly', '1', 'F00333']);
    expect(await signIn(admin, 'ben', 'from a script')).toBe('200');
  });
});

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
