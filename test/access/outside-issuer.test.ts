import { generateKeyPairSync } from 'node:crypto';
import { decodeJwt, SignJWT } from 'jose';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { data, failure } from '../app/typed-api/typed-client.js';
import { Api, component } from '../support/api.js';
import { type LocalHttp, startLocalHttp } from '../support/local-http.js';
import { runSepal } from '../support/server.js';
import { useServer } from '../support/shared-server.js';

const ISSUER = 'https://issuer.example';
const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
let http: LocalHttp;
beforeAll(async () => void (http = await startLocalHttp()));
afterAll(() => http.close());

const sepal = useServer(() => ({
  env: {
    SEPAL_JWT_ISSUER: ISSUER,
    SEPAL_JWT_AUDIENCE: 'sepal',
    SEPAL_JWT_JWKS_URL: http.on('keys', (_request, response) =>
      response.end(JSON.stringify({ keys: [{ ...publicKey.export({ format: 'jwk' }), kid: 'one' }] })),
    ),
    SEPAL_JWT_GROUPS_CLAIM: 'realm.groups',
    SEPAL_JWT_SCOPE_CLAIM: 'https://issuer.example/tenant',
    SEPAL_ALLOWED_HOSTS: http.host,
  },
}));

const inSeconds = (seconds: number) => Math.floor(Date.now() / 1000) + seconds;

async function outsider(
  { url, scope }: Api,
  sub: string,
  groups: unknown = [],
  claims: object = {},
  key = privateKey,
) {
  const payload = {
    iss: ISSUER,
    aud: ['other', 'sepal'],
    exp: inSeconds(600),
    sub,
    realm: { groups },
    [`${ISSUER}/tenant`]: scope,
  };
  const token = await new SignJWT({ ...payload, ...claims })
    .setProtectedHeader({ alg: 'RS256', kid: 'one' })
    .sign(key);
  return new Api(url, token, scope);
}

async function ledger() {
  const admin = await sepal.newScope();
  const entries = [
    { principal: 'interns', permission: 'READ', grant: 'DENY' },
    { principal: ['finance', 'carol'], permission: ['CREATE', 'READ'], grant: 'ALLOW' },
  ];
  await admin.post('/acl', [{ id: 'books', entries }]);
  await admin.defineClass('Entry', {}, { data: { ACL: 'books' } });
  await admin.create('/documents', component('Entry', {}, { id: 'e' }));
  return admin;
}

test('a token of the issuer works on both APIs, with the rights of its groups', async () => {
  const admin = await ledger();
  await admin.post('/groups', { id: 'auditors', profiles: ['RECOVERYBIN_MANAGER'] });
  const dana = await outsider(admin, 'dana@example.org', ['finance', 'auditors']);
  expect(await data(dana, 'CreateEntry', {})).toMatchObject({ createdBy: 'dana@example.org' });
  expect(await dana.count('/documents', 'Entry')).toBe(2);
  expect(await dana.get('/me')).toMatchObject({ scope: admin.scope, roles: ['RECOVERYBIN_MANAGER'] });
  expect(await failure(await outsider(admin, 'eli', 'sales'), 'ReadEntry?id=e')).toBe(
    '404 DocumentNotFoundError',
  );
  expect(http.receivedAt('keys')).toHaveLength(1);
});

test('any other token is refused', async () => {
  const admin = await ledger();
  const stranger = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey;
  for (const [claims, why, key] of [
    [{ iss: 'https://other.example' }, 'SEPAL_JWT_ISSUER'],
    [{ aud: 'other' }, 'SEPAL_JWT_AUDIENCE'],
    [{ exp: inSeconds(-5) }, 'expired'],
    [{ exp: undefined }, '"exp" is missing'],
    [{ nbf: inSeconds(300) }, 'in the future'],
    [{ sub: undefined }, 'SEPAL_JWT_USER_CLAIM'],
    [{ realm: { groups: [{}] } }, 'SEPAL_JWT_GROUPS_CLAIM'],
    [{ [`${ISSUER}/tenant`]: undefined }, 'SEPAL_JWT_SCOPE_CLAIM'],
    [{ [`${ISSUER}/tenant`]: 'nowhere' }, 'user or scope is gone'],
    [{}, 'not signed', stranger],
  ] as const) {
    const { status, body } = await (await outsider(admin, 'dana', [], claims, key)).send('GET', '/me');
    expect([status, body.message]).toEqual([401, expect.stringContaining(why)]);
  }

  const { token } = await outsider(admin, 'dana');
  const pem = Buffer.from(publicKey.export({ type: 'spki', format: 'pem' }));
  const confused = await new SignJWT({ ...decodeJwt(token), scope: admin.scope })
    .setProtectedHeader({ alg: 'HS256' })
    .sign(pem);
  expect(await new Api(admin.url, confused, '').outcome('GET', '/me')).toBe('401 T01014');
});

test('bearing the name of a local user, a team or a role gives none of its rights', async () => {
  const admin = await ledger();
  await admin.addUser('carol');
  await admin.post('/groups', { id: 'finance' });
  for (const sub of ['admin', 'carol', 'finance', 'ADMIN', 'SYSTEM_ADMIN', '*'])
    expect(await (await outsider(admin, sub)).outcome('GET', '/me'), sub).toBe('403 F00316');

  const ours = { profiles: ['ADMIN'], groups: ['finance'], outside: false, scope: 'default' };
  const pretender = await outsider(admin, 'dana', ['ADMIN', 'SYSTEM_ADMIN', 'admin', 'carol', 'sales'], ours);
  const renewed = new Api(
    admin.url,
    (await pretender.post('/token/user?validityTime=86400')).value,
    admin.scope,
  );
  for (const api of [pretender, renewed]) {
    expect(await api.get('/me')).toEqual({
      id: 'dana',
      scope: admin.scope,
      groups: ['sales'],
      profiles: [],
      roles: [],
    });
    expect(await api.outcome('GET', '/documents/e')).toBe('404 F00012');
  }
  expect(decodeJwt(renewed.token).exp).toBeLessThanOrEqual(decodeJwt(pretender.token).exp!);

  await admin.addUser('dana');
  expect(await renewed.outcome('PUT', '/users/dana/password', { password: 'another-long-password' })).toBe(
    '403 F00316',
  );
});

test("a hook's token has the outsider's rights, and no more", async () => {
  const admin = await ledger();
  await admin.addHandler({
    on: 'BEFORE SEARCH DOCUMENT',
    tags: { OperationHandler: http.on('hook'), InjectToken: true },
  });
  const hookTokenOf = async (api: Api) => {
    await api.post('/documents/search', {});
    return new Api(api.url, String(http.receivedAt('hook').at(-1)!.headers.token), api.scope);
  };
  const intern = await outsider(admin, 'carol', ['interns']);
  const injected = await hookTokenOf(intern);
  expect(await injected.outcome('GET', '/documents/e')).toBe('404 F00012');
  expect(decodeJwt(injected.token).exp).toBeLessThanOrEqual(decodeJwt(intern.token).exp!);
  expect(
    await (await hookTokenOf(await outsider(admin, 'dana', ['finance']))).outcome('GET', '/documents/e'),
  ).toBe('200');
});

test('a server with half an issuer does not start', async () => {
  const env = { SEPAL_PORT: '0', SEPAL_DATABASE_URL: sepal.server.databaseUrl, SEPAL_JWT_ISSUER: ISSUER };
  const { code, stderr } = await runSepal(['start'], env);
  expect(code).toBe(1);
  expect(stderr).toContain('Also set SEPAL_JWT_AUDIENCE, and SEPAL_JWT_PUBLIC_KEY or SEPAL_JWT_JWKS_URL.');
});
