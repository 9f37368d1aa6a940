import { beforeAll, expect, test } from 'vitest';
import { formatDate } from '#domain';
import { Api, form, SCRIPT_HANDLER, tagsOf, valuesOf } from '../support/api.js';
import { download, edit, idsOf, read, runScript } from '../support/fixtures.js';
import { useServer } from '../support/shared-server.js';

// What FlowerDocs' command-line client sends, and what it needs back.

const sepal = useServer();
const DOMAIN = 'com.flower.docs.domain';
const anHourAgo = formatDate(Date.now() - 3_600_000);
const stamp = { owner: 'admin', creationDate: anHourAgo, lastUpdateDate: anHourAgo };
const displayNames = [{ language: 'EN', value: 'Parcel' }, { language: 'FR' }];

let client: Api;
beforeAll(async () => {
  const { scope } = await sepal.newScope();
  client = await Api.signIn(`${sepal.server.url}/core`, 'admin', sepal.server.adminPassword, scope);
});

const upload = async (name: string, content: string | Uint8Array) =>
  (await client.post('/files/tmp', form({ [name]: content }))).id;

function search(path: string, equalities: Record<string, string>, rest: object = {}) {
  const criteria = Object.entries(equalities).map(([name, value]) => ({
    name,
    type: 'STRING',
    operator: 'EQUALS_TO',
    values: [value],
  }));
  const filterClauses = criteria.length > 0 ? [{ '@class': `${DOMAIN}.search.AndClause`, criteria }] : [];
  return client.post(`${path}/search`, {
    selectClause: { fields: ['name', 'classid'] },
    filterClauses,
    max: 200,
    start: 0,
    ...rest,
  });
}

test('the version is told, and caches can be listed and purged', async () => {
  const call = (method: string, path: string) =>
    fetch(sepal.server.url + path, { method, headers: { token: client.token } });
  expect(await (await call('GET', '/core/actuator/info')).json()).toMatchObject({ version: '2026.0.0' });
  for (const path of ['/gui/rest/caches', '/core/rest/caches']) {
    expect(await (await call('GET', path)).json()).toContain(`${client.scope}-Script`);
    expect((await call('DELETE', path)).status).toBe(200);
  }
  expect((await call('GET', `/gui/plugins/${client.scope}/gateway/uxopian-ai/api/v1/prompts`)).status).toBe(
    404,
  );
});

test('a new scope holds the base objects', async () => {
  await client.get('/acl/acl-readonly,acl-folder,acl-admin,acl-scope');
  await client.get('/documentclass/Script,GUIConfiguration,OperationHandlerRegistration,Document');
  await client.get('/folderclass/Folder');
  expect(await read(client, '/tagclass/RegistrationOrder')).toMatchObject({ type: 'INT' });
});

test('each definition reads back exactly as it was sent, and is absent before and after', async () => {
  const flags = { mandatory: false, multivalued: false, technical: false, readonly: false, order: 0 };
  const common = {
    active: true,
    displayNames,
    data: { ...stamp, ACL: 'acl-parcel' },
    tagReferences: [{ tagName: 'Size', ...flags }],
  };
  const request = {
    selectClause: {},
    filterClauses: [
      {
        type: `${DOMAIN}.search.AndClause`,
        clauses: [],
        criteria: [{ name: 'Size', type: 'STRING', operator: 'EQUALS_TO', values: ['${tags.Size}'] }],
      },
    ],
    aggregation: { type: `${DOMAIN}.search.FieldAggregation`, field: 'Size', nested: [] },
    context: [],
    start: 0,
    max: 0,
  };
  const slot = {
    id: 'Label',
    classId: '*',
    category: 'DOCUMENT',
    displayNames: [],
    multivalued: false,
    readonly: false,
    required: 'NO',
    technical: false,
    order: 0,
  };
  // In the order of a deploy: the task class names its workflow before that exists.
  const definitions: [string, { id: string } & Record<string, unknown>][] = [
    [
      'acl',
      {
        id: 'acl-parcel',
        name: 'Parcels',
        entries: [{ principal: '*', permission: 'READ', grant: 'ALLOW' }],
      },
    ],
    [
      'tagclass',
      {
        id: 'Size',
        type: 'CHOICELIST',
        searchable: true,
        data: stamp,
        allowedValues: [{ symbolicName: 'S', displayNames }, { symbolicName: 'L' }],
      },
    ],
    [
      'tagcategory',
      { id: 'Shape', data: stamp, tags: ['Size'], visible: true, inline: false, reduced: false },
    ],
    [
      'documentclass',
      {
        id: 'Parcel',
        category: 'DOCUMENT',
        ...common,
        tagCategories: ['Shape'],
        RetentionDuration: { value: 0, unit: 'MONTH' },
      },
    ],
    [
      'taskclass',
      {
        id: 'Weigh',
        category: 'TASK',
        ...common,
        autoAssign: false,
        icon: 'fa fa-box',
        workflow: 'Shipping',
        answers: [{ id: 'DONE', displayNames }],
        children: [slot],
      },
    ],
    [
      'folderclass',
      { id: 'Crate', category: 'FOLDER', ...common, children: [{ category: 'DOCUMENT', id: '*' }] },
    ],
    ['workflow', { id: 'Shipping', startTaskClass: 'Weigh', taskClasses: ['Weigh'] }],
    [
      'virtualfolderclass',
      {
        id: 'BySize',
        category: 'VIRTUAL_FOLDER',
        ...common,
        searches: [{ id: 'all', category: 'DOCUMENT', displayNames, request }],
      },
    ],
  ];

  for (const [kind, definition] of definitions) {
    const path = `/${kind}/${definition.id}`;
    expect((await client.send('GET', path)).status, path).toBe(404);
    await client.post(`/${kind}`, [definition]);
    expect(await client.get(path)).toStrictEqual([definition]);
    expect(await client.get(`/${kind}`)).toContainEqual(definition);
    expect((await client.send('POST', `/${kind}`, [definition])).body.message).toContain('already exist');
    await client.post(path, [{ ...definition, descriptions: null }]);
    expect(await client.get(path)).toStrictEqual([definition]);
  }
  for (const kind of ['documentclass', 'folderclass'])
    expect(await client.outcome('GET', `/${kind}/Weigh`)).toBe('404 F00206');

  for (const [kind, { id }] of definitions.toReversed()) {
    await client.delete(`/${kind}/${id}`);
    expect((await client.send('GET', `/${kind}/${id}`)).status).toBe(404);
  }
});

test.each([
  ['Script', 'acl-readonly'],
  ['GUIConfiguration', 'acl-admin'],
])('a %s document is created, then merged and posted back with the same upload', async (classId, ACL) => {
  const bytes = Buffer.from('\ufeffé\r\n');
  const path = `/documents/${classId}-1`;
  const sent = {
    id: `${classId}-1`,
    name: 'Menu',
    category: 'DOCUMENT',
    data: { classId, ACL, ...stamp },
    tags: tagsOf({ RegistrationOrder: 12 }),
  };
  expect(await client.outcome('GET', path)).toBe('404 F00012');
  await client.post('/documents', [{ ...sent, files: [{ id: await upload('menu', 'old') }] }]);

  const files = [{ id: await upload('menu', bytes) }];
  expect(await client.outcome('POST', '/documents', [{ ...sent, files }])).toBe('409 T00108');
  expect(
    await edit(client, path, (stored) =>
      Object.assign(stored, sent, { data: { ...stored.data, ...sent.data }, files }),
    ),
  ).toBe('200');

  const echo = await read(client, path);
  expect(echo).toMatchObject({
    ...sent,
    data: { classId, ACL, creationDate: anHourAgo },
    files: [{ name: 'menu' }],
  });
  expect((await download(client, `${path}/files/${echo.files[0].id}/content`)).bytes).toEqual(bytes);
});

test('a handler is deployed under a new id each time, finds the Java classes that it probes, and is switched off in place', async () => {
  await client.defineClass('Probe', { Seen: 'STRING' });
  const filter = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
    <SearchRequest xmlns="http://flower.com/docs/domain/search" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
      <selectClause/>
      <filterClauses xsi:type="AndClause">
        <criteria><name>classid</name><operator>EQUALS_TO</operator><type>STRING</type><values>Probe</values></criteria>
      </filterClauses>
      <start>0</start><max>0</max><aggregation xsi:type="FieldAggregation"/>
    </SearchRequest>`;
  const classes = [
    'java.net.http.HttpClient',
    'java.net.URI',
    'javax.net.ssl.SSLContext',
    'com.flower.docs.security.token.JWTTokenHelper',
    'com.flower.docs.domain.security.AuthenticatedUser',
    'com.fasterxml.jackson.databind.ObjectMapper',
  ];
  const tags = {
    OperationHandler: SCRIPT_HANDLER,
    ExecutionPhase: 'AFTER',
    Action: 'CREATE',
    ObjectType: 'DOCUMENT',
    Enabled: 'true',
    Asynchronous: 'true',
    StopOnException: 'false',
    RegistrationOrder: '29',
  };
  const data = { classId: 'OperationHandlerRegistration', ACL: 'acl-readonly', ...stamp };
  for (const id of ['Probe_v1', 'Probe_v2']) {
    const script = `'use strict';
      ${JSON.stringify(classes)}.forEach((name) => Java.type(name));
      RuleUtil.setTagValue(component, 'Seen', '${id}');
      util.update(component);`;
    const files = [
      { id: await upload('handler.js', script) },
      { id: await upload('filter.xml', filter), name: 'request' },
    ];
    await client.post('/documents', [
      { id, name: id, category: 'DOCUMENT', data, tags: tagsOf(tags), files },
    ]);
  }
  await client.delete('/documents/Probe_v1');
  expect(idsOf((await search('/documents', { classid: data.classId })).results)).toEqual(['Probe_v2']);
  const echo = await read(client, '/documents/Probe_v2');
  expect(valuesOf(echo)).toEqual(tags);
  expect(echo.files).toMatchObject([{ name: 'handler.js' }, { name: 'request' }]);
  expect(await client.get(`/documents/Probe_v2/files/${echo.files[1].id}/content`)).toBe(filter);

  const probe = async () => {
    const { id } = await client.create('/documents', { data: { classId: 'Probe' } });
    await client.settled();
    return valuesOf(await read(client, `/documents/${id}`));
  };
  const probed = await probe();
  expect(await client.runs({ handler: 'Probe_v2' })).toMatchObject([{ outcome: 'OK' }]);
  expect(probed).toEqual({ Seen: 'Probe_v2' });
  await edit(client, '/documents/Probe_v2', (stored) => (stored.tags = tagsOf({ ...tags, Enabled: false })));
  expect(await probe()).toEqual({});
});

test("a script's TLS context is the server's own", async () => {
  const script = `var context = Java.type('javax.net.ssl.SSLContext').getInstance('TLS');
    context.init(null, null, null);
    java.net.http.HttpClient.newBuilder().sslContext(context).build();
    try { context.init(null, [{}], null); } catch (error) { logger.info(error.message); }`;
  expect(await runScript(client, script)).toEqual([expect.stringContaining('NODE_EXTRA_CA_CERTS')]);
});

test('rows of data are searched as strings, paged by start, and deleted twenty at a time', async () => {
  await client.defineClass('Row', { Rank: 'INT', Kept: 'BOOLEAN' });
  const ids = Array.from({ length: 210 }, (_, at) => `row-${at}`);
  const tagsAt = (at: number) => [
    { name: 'Kept', readOnly: true, value: ['true'] },
    { name: 'Rank', readOnly: false, value: [String(at)] },
  ];
  await client.post(
    '/documents',
    ids.map((id, at) => ({ id, name: id, category: 'DOCUMENT', data: { classId: 'Row' }, tags: tagsAt(at) })),
  );
  expect((await read(client, '/documents/row-7')).tags).toEqual(tagsAt(7));
  expect(await search('/documents', { Rank: '7', Kept: 'true' })).toMatchObject({
    found: 1,
    results: [{ id: 'row-7' }],
  });

  const page = (start: number) =>
    search(
      '/documents',
      { classid: 'Row' },
      { start, orderClauses: [{ name: 'Rank', type: 'STRING', ascending: true }] },
    );
  expect(idsOf([...(await page(0)).results, ...(await page(200)).results])).toEqual(ids);
  await client.delete(`/documents/${ids.slice(0, 20).join()}`);
  expect((await page(0)).found).toBe(190);
});

test('virtual folders and tasks are written with or without a trailing slash', async () => {
  await client.defineClass('Shelf', {}, { category: 'VIRTUAL_FOLDER', searches: [] });
  const shelf = {
    id: 'shelf',
    name: 'Shelf',
    category: 'VIRTUAL_FOLDER',
    data: { classId: 'Shelf', ...stamp },
  };
  await client.post('/virtualFolder/', [shelf]);
  const { data } = await read(client, '/virtualFolder/shelf');
  await client.post('/virtualFolder/shelf', [{ ...shelf, name: 'Top shelf', data }]);
  expect(Object.keys(await read(client, '/virtualFolder/shelf')).sort()).toEqual([
    'category',
    'data',
    'id',
    'name',
    'tags',
  ]);

  await client.defineClass('Check', {}, { category: 'TASK', answers: [{ id: 'OK' }] });
  await client.post('/tasks/', [
    { id: 'check', name: 'Check', category: 'TASK', data: { classId: 'Check', ...stamp } },
  ]);
  await client.put('/tasks/check/answer', { id: 'OK' });
  const newest = { orderClauses: [{ name: 'creationDate', type: 'TIMESTAMP', ascending: false }] };
  expect(await search('/tasks', {}, newest)).toMatchObject({ found: 1, results: [{ id: 'check' }] });
  await client.delete('/tasks/check');
  expect(await client.outcome('GET', '/tasks/check')).toBe('404 T00103');
});

test('a scope is created with teams of its own, and keeps their properties in order', async () => {
  const team = { id: 'ADMIN', name: 'Administrator', principals: ['system'] };
  const sent = {
    id: 'Acme',
    description: 'Acme',
    displayNames,
    languages: ['EN', 'FR'],
    data: { ACL: 'acl-scope' },
    people: { profiles: [team] },
  };
  await client.post('/scope', [sent]);
  expect((await client.send('GET', '/scope/Acme')).status).toBe(404);

  const inside = await Api.admin(sepal.server, 'Acme');
  const scope = await read(inside, '/scope/Acme');
  expect(scope).toMatchObject({ ...sent, people: { profiles: [team, { id: 'SYSTEM_ADMIN' }] } });
  scope.people.profiles[0].properties = ['z()', 'a()', 'z()'].map((value) => ({
    name: 'search.template',
    value,
  }));
  await inside.post('/scope/Acme', [scope]);
  expect(await inside.get('/scope/Acme')).toStrictEqual([scope]);
  await (await Api.admin(sepal.server)).delete('/scope/Acme');
  expect(await inside.outcome('GET', '/scope/Acme')).toBe('401 T01014');
});
