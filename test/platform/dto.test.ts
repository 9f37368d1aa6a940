import { beforeAll, expect, test } from 'vitest';
import { Api } from '../support/api.js';
import { useServer } from '../support/shared-server.js';

const sepal = useServer();
let admin: Api;
beforeAll(async () => {
  admin = await sepal.newScope();
});

const TRIAL = { script: '1', phase: 'BEFORE', action: 'CREATE', objectType: 'DOCUMENT', search: {} };
const DEEP: unknown = JSON.parse(`${'['.repeat(200)}${']'.repeat(200)}`);

const send = (route: string, body?: unknown) => admin.send(...(route.split(' ') as [string, string]), body);

test.each<[string, unknown?]>([
  ['GET /handlers/runs?max=&start=1e1&other=1&constructor=1&__proto__=1'],
  ['GET /users?resolveAuthorities=YES'],
  [`GET /documents/search/csv?searchRequest={}&valueSeparator=${'😀'.repeat(10)}`],
  [
    'POST /handlers/try',
    { ...TRIAL, name: null, assignee: null, constructor: 1, ['__proto__']: { name: 1 } },
  ],
  [
    'POST /events/try',
    { script: 'if (event.params.a !== null) throw 1', event: { name: 'e', params: { a: null } } },
  ],
])('%s is accepted', async (route, body) => {
  const reply = await send(route, body);
  expect([reply.status, reply.body.error ?? null]).toEqual([200, null]);
});

// Each message starts with its field.
test.each<[string, string, unknown?]>([
  ['GET /handlers/runs?max=1001', 'query.max is "1001": expected a whole number from 0 to 1000.'],
  [
    'GET /handlers/runs?outcome=x&start=1.5',
    'query.start is "1.5": expected a whole number from 0 to 2147483647.',
  ],
  ['GET /handlers/runs?handler=a&handler=b', 'query.handler is ["a","b"]: expected string.'],
  [
    'GET /handlers/runs?other=%00',
    'query.other holds U+0000 or half a surrogate pair. Remove that character.',
  ],
  ['GET /users?dryRun=tru', 'query.dryRun is "tru": expected true or false. Did you mean "true"?'],
  ['GET /jobs/unknown?start=x', 'query.start is "x": expected a whole number from 0 to 2147483647.'],
  ['GET /documents/search/csv', 'query.searchRequest is missing: expected string.'],
  [
    'POST /documents/search/csv?charset=utf8',
    'query.charset is "utf8": expected one of "utf-8"|"UTF-8". Did you mean "UTF-8"?',
  ],
  [
    'POST /documents/search/csv?valueSeparator=12345678901',
    'query.valueSeparator is "12345678901": Too big: expected string to have <=10 characters.',
  ],
  ['POST /documents/%00/facts', 'id holds U+0000 or half a surrogate pair. Remove that character.'],
  ['POST /handlers/try', 'trial is []: expected object.', []],
  ['POST /handlers/try', 'trial.script is missing: expected string.', { ...TRIAL, script: null }],
  ['POST /handlers/try', 'trial.answer.id is "": an id cannot be empty.', { ...TRIAL, answer: { id: '' } }],
  ['POST /events/try', 'trial.event is missing: expected object.', { script: '1' }],
  [
    'POST /events/try',
    'trial.classHandler is "true": expected boolean.',
    { script: '1', classHandler: 'true' },
  ],
  [
    'POST /projects/deploy',
    'project.files.constructor is 1: expected the bytes of the file in base64.',
    { files: { constructor: 1 } },
  ],
])('%s is refused: %s', async (route, message, body) => {
  const reply = await send(route, body);
  const code = route.includes('%00') ? 'F00036' : 'F00000';
  expect([reply.status, reply.body.message, reply.body.field]).toEqual([
    400,
    `${code}: ${message}`,
    message.split(' ')[0],
  ]);
});

test('a body that is nested too deeply is refused, even under an unknown key', async () => {
  expect((await send('POST /handlers/try', { ...TRIAL, other: DEEP })).body.message).toContain(
    'trial is nested more than',
  );
});

test.each<[unknown, string]>([
  [['secret'], 'user'],
  [{ user: 'admin', password: ['secret'] }, 'password'],
  [{ user: 'admin', password: 'secret\0' }, 'password'],
])('the refusal of the sign-in %j quotes nothing', async (body, field) => {
  const message = `F00324: ${field} must be text. Send {"user", "password", "scope"}.`;
  expect((await send('POST /authentication', body)).body).toMatchObject({ message, field });
});

test('a caller is refused before their query or body is checked', async () => {
  const [user, nobody] = [await admin.addUser('plain'), new Api(admin.url, '', admin.scope)];
  expect((await nobody.send('GET', '/handlers/runs?max=x')).status).toBe(401);
  expect((await user.send('POST', '/handlers/try', '{')).status).toBe(403);
});

test('a DTO gives its OpenAPI schema', async () => {
  const { paths, components } = (await (await fetch(`${admin.url}/openapi.json`)).json()) as any;
  expect(paths['/rest/folders/{id}/children'].get.parameters).toMatchObject([
    { name: 'id', in: 'path' },
    { name: 'start', in: 'query', required: false, schema: { type: 'integer', minimum: 0, default: 0 } },
    { name: 'max', in: 'query', required: false, schema: { type: 'integer', minimum: 0, default: 20 } },
  ]);
  expect(components.schemas.EventTrial).toMatchObject({
    properties: { id: { type: 'string', default: 'trial' }, event: { $ref: '#/components/schemas/Event' } },
    required: ['script', 'event'],
  });
});
