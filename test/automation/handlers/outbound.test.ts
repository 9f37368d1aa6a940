import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { afterAll, expect, test } from 'vitest';
import { Api, component, valuesOf } from '../../support/api.js';
import { startLocalHttp, type LocalHttp } from '../../support/local-http.js';
import { useServer } from '../../support/shared-server.js';

let remote: LocalHttp;
let unlisted: LocalHttp;
const sepal = useServer(async () => {
  [remote, unlisted] = await Promise.all([startLocalHttp(), startLocalHttp()]);
  return { env: { SEPAL_ALLOWED_HOSTS: remote.host, SEPAL_OUTBOUND_TIMEOUT_MS: '3000' } };
});
afterAll(() => {
  remote.close();
  unlisted.close();
});

const on = 'BEFORE CREATE DOCUMENT';
const hook = (admin: Api, OperationHandler: string, tags = {}, trigger = on) =>
  admin.addHandler({ on: trigger, tags: { OperationHandler, ...tags } });
const create = (admin: Api, query = '') =>
  admin.send('POST', `/documents${query}`, [component('Document', {}, { name: 'sent' })]);

test('a hook gets the context at the URL of its scope and category, and an empty reply changes nothing', async () => {
  const admin = await sepal.newScope();
  const paths = {
    DOCUMENT: '/documents',
    FOLDER: '/folders',
    TASK: '/tasks',
    VIRTUAL_FOLDER: '/virtualFolder',
  };
  for (const [category, path] of Object.entries(paths)) {
    await admin.defineClass(category, {}, { category });
    await hook(admin, `${remote.on('suffix')}/`, {}, `BEFORE CREATE ${category}`);
    expect((await admin.create(path, component(category))).name).toBe(category);
  }
  const received = remote.receivedAt('suffix');
  expect(received.map(({ url }) => url)).toEqual(
    ['documents', 'folder', 'tasks', 'virtual_folders'].map((suffix) => `/suffix/${admin.scope}/${suffix}/`),
  );
  expect(JSON.parse(received[0]!.body)).toMatchObject({
    scope: admin.scope,
    user: 'admin',
    action: 'CREATE',
    phase: 'BEFORE',
    components: [{ name: 'DOCUMENT' }],
  });
  expect(received[0]!.headers).not.toHaveProperty('token');
  expect(received[0]!.headers).not.toHaveProperty('authorization');
});

test("a hook's edits are stored", async () => {
  const admin = await sepal.newScope();
  await admin.defineClass('Note', { Score: 'INT' });
  await hook(
    admin,
    remote.on('edit', ({ body }, response) => {
      const context = JSON.parse(body);
      context.components[0].tags.push({ name: 'Score', value: ['9'] });
      response.end(JSON.stringify(context));
    }),
  );
  expect(valuesOf(await admin.create('/documents', component('Note')))).toEqual({ Score: '9' });
});

test("InjectToken sends the caller's own rights and wins over Authorization, which no reply, fact or log shows", async () => {
  const admin = await sepal.newScope();
  const Authorization = 'Basic c2VjcmV0LXZhbHVl';
  const id = await hook(admin, remote.on('basic'), { Authorization: 'Basic first' }, 'BEFORE SEARCH FOLDER');
  await admin.addHandler(
    { id, on: 'BEFORE SEARCH FOLDER', tags: { OperationHandler: remote.on('basic'), Authorization } },
    true,
  );
  // What was read can be sent back, and keeps the secret.
  const saved = await admin.post(`/documents/${id}`, await admin.get(`/documents/${id}`));
  await hook(admin, remote.on('token'), { Authorization, InjectToken: true }, 'BEFORE SEARCH FOLDER');
  await (await admin.addUser('clerk')).post('/folders/search', {});

  expect(remote.receivedAt('basic')[0]!.headers.authorization).toBe(Authorization);
  const { token, authorization } = remote.receivedAt('token')[0]!.headers;
  expect(authorization).toBeUndefined();
  expect(await new Api(admin.url, token as string, admin.scope).get('/me')).toMatchObject({
    id: 'clerk',
    roles: [],
  });
  const shown = JSON.stringify([
    saved,
    await admin.post('/documents/search', { selectClause: { fields: ['Authorization'] } }),
    await admin.get('/handlers'),
    await admin.runs(),
    await admin.get(`/documents/${id}/facts`),
    sepal.server.output(),
  ]);
  expect(shown).not.toContain('c2VjcmV0');
});

test.each([
  ['headers', 500, { code: 'F00039', message: 'Over budget' }, '', 422, /^F00039: Over budget$/],
  ['body', 400, {}, '{"code":"F00039","message":"F00039: Dépassé €"}', 422, /^F00039: Dépassé €$/],
  ['technical', 500, { code: 'T00001', message: 'Ledger down' }, '', 500, /^T00001: .*Ledger down/],
  ['bare', 502, {}, '<html>', 500, /^T00000: .*answered 502/],
])('a hook refuses by %s', async (segment, status, headers, body, expected, message) => {
  const admin = await sepal.newScope();
  const handler = await hook(
    admin,
    remote.on(segment, (_request, response) => response.writeHead(status, headers).end(body)),
  );
  expect(await create(admin)).toMatchObject({
    status: expected,
    body: { handler, message: expect.stringMatching(message) },
  });
  expect(await admin.count('/documents', 'Document')).toBe(0);
});

test('a hook that never answers times out', async () => {
  const admin = await sepal.newScope();
  await hook(
    admin,
    remote.on('silent', () => {}),
  );
  expect(await create(admin)).toMatchObject({
    status: 500,
    body: { message: expect.stringContaining('3000') },
  });
});

test('a host that is not allowed is never called, and the refusal names the setting', async () => {
  const admin = await sepal.newScope();
  await hook(admin, unlisted.on('hook'));
  expect((await create(admin)).body.message).toContain('SEPAL_ALLOWED_HOSTS');
  expect(unlisted.receivedAt('hook')).toEqual([]);
});

const post = (url: string) => `const http = java.net.http;
  const call = http.HttpRequest.newBuilder().uri(java.net.URI.create('${url}?key=hidden')).timeout(java.time.Duration.ofSeconds(5))
    .header('X-From', 'script').method('POST', http.HttpRequest.BodyPublishers.ofString('é' + component.getName())).build();
  const reply = http.HttpClient.newBuilder().build().send(call, http.HttpResponse.BodyHandlers.ofString());
  const json = new (Java.type('com.fasterxml.jackson.databind.ObjectMapper'))().readTree(reply.body());
  component.setName(reply.statusCode() + ' ' + (json.has('echo') ? json.get('echo').asText() : 'nothing'));`;

test("a script calls out with Java's client, and its run lists the call without its query", async () => {
  const admin = await sepal.newScope();
  const url = remote.on('echo', ({ body, headers }, response) =>
    response.writeHead(201).end(JSON.stringify({ echo: `${body} ${headers['x-from']}` })),
  );
  await admin.addHandler({ on, script: post(url) });
  expect((await create(admin)).body[0].name).toBe('201 ésent script');
  expect((await admin.runs())[0].changes.calls).toEqual([{ method: 'POST', url, status: 201, made: true }]);
});

test('a dry run lists the calls of scripts and hooks, and makes none', async () => {
  const admin = await sepal.newScope();
  await admin.addHandler({ on, script: post(remote.on('dry')) });
  await hook(admin, remote.on('dry'));
  const { body } = await create(admin, '?dryRun=true');
  expect(body).toMatchObject({
    outcome: 'OK',
    runs: [{ changes: { calls: [{ made: false }] } }, { changes: { calls: [{ made: false }] } }],
  });
  expect(remote.receivedAt('dry')).toEqual([]);
});

test('a write that is overtaken by a change of rules follows the new ones, and calls out once', async () => {
  const admin = await sepal.newScope();
  const rename = (name: string) => ({ id: 'a-name', on, script: `component.setName('${name}')` });
  await admin.addHandler(rename('old rule'));
  await admin.addHandler({ id: 'b-hook', on, tags: { OperationHandler: remote.on('overtaken') } });

  const headers = { token: admin.token, expect: '100-continue' };
  const slow = request(`${admin.url}/rest/documents`, { method: 'POST', headers });
  await once(slow, 'continue');
  await admin.addHandler(rename('new rule'), true);
  const [reply] = await once(slow.end(JSON.stringify([component('Document')])), 'response');

  expect(await json(reply)).toMatchObject([{ name: 'new rule' }]);
  const sent = remote.receivedAt('overtaken').map(({ body }) => JSON.parse(body).components[0].name);
  expect(sent).toEqual(['new rule']);
  expect((await admin.runs()).map(({ handler, outcome }) => `${handler} ${outcome}`)).toEqual([
    'b-hook OK',
    'a-name OK',
  ]);
  expect(await admin.count('/documents', 'Document')).toBe(1);
});
