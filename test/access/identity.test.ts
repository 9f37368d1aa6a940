import { SignJWT } from 'jose';
import { expect, test } from 'vitest';
import { Api, USER_PASSWORD, where } from '../support/api.js';
import { addDocument, allow, edit, idsOf, runScript, VETO } from '../support/fixtures.js';
import { runSepal } from '../support/server.js';
import { useServer } from '../support/shared-server.js';

const sepal = useServer({ env: { SEPAL_SIGN_IN_ATTEMPTS: '2' } });

const signIn = ({ url, scope }: Api, user: string, password: string) =>
  new Api(url, '', scope).outcome('POST', '/authentication', { user, password, scope });

const editTeams = (api: Api, change: (teams: any[]) => unknown) =>
  edit(api, `/scope/${api.scope}`, ({ people }) => change(people.profiles));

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

test("a manager of users changes neither their own groups and teams nor a role holder's, from either side", async () => {
  const root = await sepal.newScope();
  for (const id of ['payroll', 'desk', 'sales']) await root.post('/groups', { id });
  await editTeams(root, (teams) => teams.push({ id: 'board', principals: [] }));
  await root.create('/acl', { id: 'acl-later', entries: [allow('auditors', 'READ')] });
  const manager = await root.addUser('manager', { profiles: ['USERS_MANAGER'], groups: ['desk'] });
  await root.post('/users', { id: 'keeper', profiles: ['RECOVERYBIN_MANAGER'] });
  await root.post('/users', { id: 'ana' });
  const group = (id: string, fields: object) => () => manager.outcome('POST', `/groups/${id}`, fields);
  const board = (name: string) => () =>
    editTeams(manager, (teams) => teams.find(({ id }) => id === 'board').principals.push(name));

  const attempts = {
    'their own user': () =>
      manager.outcome('POST', '/users/manager', { profiles: ['USERS_MANAGER'], groups: ['desk', 'payroll'] }),
    "a group's members": group('payroll', { members: ['manager'] }),
    'a new group': () => manager.outcome('POST', '/groups', { id: 'new', members: ['manager'] }),
    'their group as a member': group('payroll', { members: ['desk'] }),
    "their group's groups": group('desk', { groups: ['payroll'] }),
    "their group's teams": group('desk', { profiles: ['board'] }),
    'a team': board('manager'),
    'their group in a team': board('desk'),
    'their role in a team': board('USERS_MANAGER'),
    'everyone in a team': board('*'),
    'a new team that an ACL names': () =>
      editTeams(manager, (teams) => teams.push({ id: 'auditors', principals: ['manager'] })),
    'leaving a group by deleting it': () => manager.outcome('DELETE', '/groups/desk'),
    'another holder of a role in a group': group('payroll', { members: ['keeper'] }),
    'the same in a team': board('keeper'),
  };
  for (const [what, attempt] of Object.entries(attempts)) expect(await attempt(), what).toBe('403 F00333');

  await root.post('/groups/sales', { members: ['keeper'] });
  const allowed = [
    group('desk', { members: ['ana', 'manager'] }),
    group('sales', { members: ['keeper', 'ana'], groups: ['payroll'] }),
    board('ana'),
    () => manager.outcome('DELETE', '/groups/sales'),
    () => root.outcome('POST', '/groups/payroll', { members: ['manager', 'admin'] }),
  ];
  for (const attempt of allowed) expect(await attempt()).toBe('200');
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

test("a password that an administrator sets ends the user's tokens, and the user's own change does not", async () => {
  const admin = await sepal.newScope();
  const clerk = await admin.addUser('clerk');
  await clerk.put('/users/clerk/password', { password: 'my own' });
  expect(await clerk.outcome('GET', '/me')).toBe('200');
  await admin.put('/users/clerk/password', { password: 'reset' });
  expect(await clerk.outcome('GET', '/me')).toBe('401 T01014');
});

test("sepal reset-password ends that user's tokens on a running server", async () => {
  const admin = await sepal.newScope();
  const clerk = await admin.addUser('clerk');
  expect(await clerk.outcome('GET', '/me')).toBe('200');
  const { stdout } = await runSepal(['reset-password', '--scope', admin.scope, '--user', 'clerk'], {
    SEPAL_DATABASE_URL: sepal.server.databaseUrl,
  });
  expect([await clerk.outcome('GET', '/me'), await admin.outcome('GET', '/me')]).toEqual([
    '401 T01014',
    '200',
  ]);
  const again = await Api.signIn(admin.url, 'clerk', /is now: (\S+)/.exec(stdout)![1]!, admin.scope);
  expect(await again.outcome('GET', '/me')).toBe('200');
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
