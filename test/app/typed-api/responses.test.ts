import { DOMParser } from '@xmldom/xmldom';
import { describe, expect, test } from 'vitest';
import { Api, component, form, USER_PASSWORD, valuesOf, where } from '../../support/api.js';
import { useServer } from '../../support/shared-server.js';
import { call, choices, data, failure, INVOICE_TAGS, openAcl } from './typed-client.js';

const sepal = useServer();

async function invoices() {
  const admin = await sepal.newScope();
  await admin.defineClass('Invoice', INVOICE_TAGS);
  await data(admin, 'CreateInvoice', { id: 'a', name: 'R&D <1>', Amount: 1.5, Labels: ['x', 'y'] });
  return admin;
}

const XML = { Accept: 'application/xml' };
const texts = (xml: string, name: string) =>
  [...new DOMParser().parseFromString(xml, 'text/xml').getElementsByTagName(name)].map(
    (element) => element.textContent,
  );

describe('Accept', () => {
  test('the type with the highest quality is given, on both APIs', async () => {
    const admin = await invoices();
    for (const [Accept, type] of Object.entries({
      '*/*': 'application/json',
      'application/json; charset=UTF-8': 'application/json',
      'application/xml': 'application/xml',
      'TEXT/XML': 'text/xml',
      'application/json;q=0.4, text/xml;q=0.5': 'text/xml',
      'application/xml;q=0.4, application/json;q=0.5': 'application/json',
      'application/json;q=0, application/*': 'application/xml',
      'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,*/*;q=0.8': 'application/json',
      'text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2': 'application/json',
    })) {
      for (const reply of [
        await admin.send('GET', '/documents/a', undefined, { Accept }),
        await call(admin, 'ReadInvoice?id=a', undefined, { Accept }),
      ]) {
        expect([reply.status, reply.headers.get('content-type')], Accept).toEqual([
          200,
          `${type}; charset=utf-8`,
        ]);
        expect(reply.headers.get('vary')).toBe('Accept');
      }
    }
  });

  test('data, counts and errors come as XML', async () => {
    const admin = await invoices();
    const typed = (await call(admin, 'ReadInvoice?id=a', undefined, XML)).text;
    expect([texts(typed, 'name'), texts(typed, 'Amount'), texts(typed, 'item')]).toEqual([
      ['R&D <1>'],
      ['1.5'],
      ['x', 'y'],
    ]);
    expect(texts((await admin.send('GET', '/documents/a', undefined, XML)).body, 'classId')).toEqual([
      'Invoice',
    ]);
    expect(texts((await admin.send('GET', '/jobs/waiting/count', undefined, XML)).body, 'response')).toEqual([
      '0',
    ]);

    const anonymous = new Api(admin.url, '', '');
    for (const [reply, status, code] of [
      [await admin.send('GET', '/documents/none', undefined, XML), 404, 'F00012'],
      [await admin.send('GET', '/nothing', undefined, XML), 404, 'F00000'],
      [await anonymous.send('GET', '/documents/a', undefined, XML), 401, 'T01014'],
      [await call(admin, 'ReadInvoice?id=none', undefined, XML), 404, 'DocumentNotFoundError'],
    ] as const)
      expect([reply.status, ...texts(reply.body, 'code')]).toEqual([status, code]);
  });

  test('an unsupported type is 406, before anything is written', async () => {
    const admin = await invoices();
    for (const Accept of ['text/csv', 'text/html', 'application/json;q=0']) {
      expect(
        await admin.send('POST', '/documents', [component('Invoice', { Amount: 1 })], { Accept }),
      ).toMatchObject({
        status: 406,
        body: { message: expect.stringContaining('application/xml') },
      });
      expect((await call(admin, 'DeleteInvoice?id=a', undefined, { Accept })).body.error).toMatchObject({
        code: 'NotAcceptableError',
        statusCode: 406,
      });
    }
    expect(await data(admin, 'IndexInvoice')).toMatchObject([{ id: 'a' }]);
  });

  test('files, exports and text are as they are, whatever is accepted', async () => {
    const admin = await invoices();
    const [{ id, files }] = await admin.post(
      '/documents/unique',
      form({ 'a.txt': 'plain' }, component('Document')),
    );
    for (const Accept of ['application/xml', 'image/png']) {
      const send = async (method: string, path: string, body?: object) =>
        (await admin.send(method, path, body, { Accept })).body;
      expect(await send('GET', `/documents/${id}/files/${files[0].id}/content`)).toBe('plain');
      expect(await send('GET', `/documents/${id}/content/archive`)).toMatch(/^PK/);
      expect(await (await fetch(`${admin.url}/health`, { headers: { Accept } })).json()).toEqual({
        status: 'ok',
      });
      expect(await send('POST', '/documents/search/csv', {})).toMatch(/^id;name/);
      expect(await send('GET', '/handlers/types.d.ts')).toMatch(/^(?!<)[^]*declare /);
    }
  });
});

describe('Prefer', () => {
  const MINIMAL = { Prefer: 'respond-async, return=minimal' };
  const WHOLE = { Prefer: 'return="representation"' };
  const applied = ({ status, headers }: { status: number; headers: Headers }) =>
    `${status} ${headers.get('preference-applied')}`;

  test('return=minimal makes a write answer 204', async () => {
    const admin = await invoices();
    const created = await call(admin, 'CreateInvoice', { id: 'b', Amount: 1 }, MINIMAL);
    expect(created.headers.get('location')).toBe('/api/ReadInvoice?id=b');
    for (const reply of [
      created,
      await call(admin, 'UpdateInvoice?id=b', { Amount: 2 }, MINIMAL),
      await admin.send('POST', '/documents', [component('Invoice', { Amount: 3 })], MINIMAL),
      await admin.send('DELETE', '/documents/a', undefined, MINIMAL),
    ])
      expect([applied(reply), reply.body]).toEqual(['204 return=minimal', '']);
    expect(await data(admin, 'IndexInvoice')).toMatchObject([{ Amount: 3 }, { Amount: 2 }]);
  });

  test('it hides no read, search, sign-in, upload, dry run or error', async () => {
    const admin = await invoices();
    await admin.addUser('ann');
    for (const reply of [
      await call(admin, 'ReadInvoice?id=a', undefined, MINIMAL),
      await call(admin, 'UpdateInvoice?id=a&dryRun=true', { Amount: 2 }, MINIMAL),
      await admin.send('DELETE', '/documents/a?dryRun=true', undefined, MINIMAL),
      await admin.send('POST', '/documents/search', {}, MINIMAL),
      await admin.send(
        'POST',
        '/authentication',
        { user: 'ann', password: USER_PASSWORD, scope: admin.scope },
        MINIMAL,
      ),
      await admin.send('POST', '/token/user', undefined, MINIMAL),
      await admin.send('POST', '/files/tmp', form({ 'a.txt': 'a' }), MINIMAL),
    ])
      expect([applied(reply), typeof reply.body]).toEqual(['200 null', 'object']);
    expect(applied(await call(admin, 'CreateInvoice', {}, MINIMAL))).toBe('400 null');
  });

  test('return=representation gives the whole object', async () => {
    const admin = await invoices();
    const updated = await call(admin, 'UpdateInvoice?id=a', { Lines: 2 }, WHOLE);
    const deleted = await call(admin, 'DeleteInvoice?id=a', undefined, WHOLE);
    const created = await admin.send(
      'POST',
      '/documents',
      [component('Invoice', { Amount: 3 }, { id: 'b' })],
      WHOLE,
    );
    const removed = await admin.send('DELETE', '/documents/b', undefined, WHOLE);
    expect(removed.body).toEqual(created.body);
    for (const reply of [updated, deleted, created, removed])
      expect(applied(reply)).toBe('200 return=representation');
    expect(updated.body.data).toMatchObject({ name: 'R&D <1>', Amount: 1.5, Lines: 2 });
    expect(deleted.body).toEqual(updated.body);
    expect(await failure(admin, 'ReadInvoice?id=a')).toBe('404 DocumentNotFoundError');
  });
});

describe('access to tags', () => {
  const SECRET = 'top-secret';
  const allow = (principal: string, ...permission: string[]) => ({ principal, permission, grant: 'ALLOW' });
  const TAGS = {
    Team: 'STRING',
    Salary: { type: 'STRING', access: [allow('hr', 'READ', 'UPDATE')] },
    Grade: { type: 'FLOAT', access: [allow('hr', 'READ', 'UPDATE'), allow('*', 'READ')] },
  };
  const VALUES = { Team: 'north', Salary: SECRET, Grade: '1.50' };
  const ofStaff = (name: string, operator: string, ...values: string[]) => ({
    filterClauses: [
      ...where('classid', 'EQUALS_TO', 'Staff').filterClauses,
      ...where(name, operator, ...values).filterClauses,
    ],
  });

  async function staff() {
    const admin = await sepal.newScope();
    const open = await openAcl(admin);
    await admin.defineClass('Staff', TAGS, { ...open, versioningMode: 'MANUAL' });
    await admin.post('/groups', { id: 'hr' });
    const [clerk, hr] = await Promise.all([
      admin.addUser('clerk'),
      admin.addUser('helen', { groups: ['hr'] }),
    ]);
    await hr.create('/documents', component('Staff', VALUES, { id: 'a' }));
    const stored = async () => valuesOf((await admin.get('/documents/a'))[0]);
    return { admin, clerk, hr, open, stored };
  }

  test('a hidden tag is in no reply, row, bucket, version, fact, export or dry run', async () => {
    const { admin, clerk, hr, open } = await staff();
    for (const Salary of ['other', SECRET]) await data(hr, 'UpdateStaff?id=a', { Salary });
    await hr.post('/documents/a/versions', 'v1');
    const [{ Document: version }] = (await hr.get('/documents/a/versions')).versions;
    const searches = [
      { id: 'all', request: { selectClause: { fields: ['Salary'] }, aggregation: { field: 'Salary' } } },
    ];
    await admin.defineClass('View', {}, { ...open, category: 'VIRTUAL_FOLDER', searches });
    await hr.create('/virtualFolder', component('View', {}, { id: 'v' }));
    await admin.defineClass('Raise', TAGS, {
      ...open,
      category: 'TASK',
      answers: [{ id: 'Yes', reasons: [{ tagName: 'Salary' }] }],
    });
    await hr.create('/tasks', component('Raise', { Team: 'north' }, { id: 't' }));
    await hr.put('/tasks/t/answer', { id: 'Yes', tags: [{ name: 'Salary', value: [SECRET] }] });

    const select = { selectClause: { fields: ['Team', 'Salary'] } };
    const replacement = [component('Staff', { Team: 'south' })];
    const places: Record<string, (api: Api) => Promise<{ status: number; body: unknown }>> = {
      read: (api) => api.send('GET', '/documents/a'),
      xml: (api) => api.send('GET', '/documents/a', undefined, XML),
      rows: (api) => api.send('POST', '/documents/search', select),
      prefixed: (api) => api.send('POST', '/documents/search', { selectClause: { fields: ['tag:Salary'] } }),
      buckets: (api) => api.send('POST', '/documents/search', { aggregation: { field: 'Salary' } }),
      nested: (api) =>
        api.send('POST', '/documents/search', {
          aggregation: { field: 'Team', nested: [{ field: 'Salary' }] },
        }),
      csv: (api) => api.send('POST', '/documents/search/csv', select),
      versions: (api) => api.send('GET', '/documents/a/versions'),
      version: (api) => api.send('GET', `/documents/a/versions/${version.id}`),
      promote: (api) => api.send('POST', '/documents/a/versions?dryRun=true', 'v2'),
      revert: (api) => api.send('POST', `/documents/a/versions/${version.id}/revert`),
      facts: (api) => api.send('GET', '/documents/a/facts'),
      file: (api) => api.send('POST', '/documents/a/files?dryRun=true', form({ 'a.txt': 'a' })),
      virtualFolder: (api) => api.send('GET', '/virtualFolder/v/content'),
      answer: (api) => api.send('GET', '/tasks/t'),
      answerFacts: (api) => api.send('GET', '/tasks/t/facts'),
      assign: (api) => api.send('PUT', '/tasks/t/assignee/clerk?dryRun=true'),
      typedRead: (api) => call(api, 'ReadStaff?id=a'),
      typedIndex: (api) => call(api, 'IndexStaff'),
      typedUpdate: (api) => call(api, 'UpdateStaff?id=a', { Team: 'east' }),
      typedDryRun: (api) => call(api, 'UpdateStaff?id=a&dryRun=true', { Team: 'west' }),
    };
    for (const [place, ask] of Object.entries(places)) {
      const [hidden, shown] = [await ask(clerk), await ask(hr)];
      expect(hidden.status, place).toBe(200);
      expect(JSON.stringify(hidden.body), place).not.toContain(SECRET);
      expect(JSON.stringify(shown.body), place).toContain(SECRET);
    }

    const rehearsed = await clerk.post('/documents/a?dryRun=true', replacement);
    expect(valuesOf(rehearsed.result[0])).toEqual({ Team: 'south', Grade: '1.50' });
    expect(rehearsed).not.toHaveProperty('runs');
    expect(await clerk.outcome('POST', '/facts', {})).toMatch(/^403/);
    const deleted = await call(clerk, 'DeleteStaff?id=a', undefined, { Prefer: 'return=representation' });
    expect(deleted.body.data).toMatchObject({ id: 'a' });
    expect(deleted.text).not.toContain(SECRET);
  });

  test('filtering or sorting on it is refused', async () => {
    const { admin, clerk, hr, open } = await staff();
    for (const request of [
      where('Salary', 'EQUALS_TO', SECRET),
      where('tag:Salary', 'STARTS_WITH', 't'),
      ofStaff('Salary', 'EMPTY'),
      { orderClauses: [{ name: 'Salary' }] },
    ]) {
      for (const path of ['/documents/search', '/documents/search/csv']) {
        expect(await clerk.outcome('POST', path, request)).toBe('403 F00328');
        expect(await hr.outcome('POST', path, request)).toBe('200');
      }
    }
    expect(await failure(clerk, `IndexStaff?Salary=${SECRET}`)).toBe('403 AccessDeniedError');
    expect(await data(hr, `IndexStaff?Salary=${SECRET}`)).toHaveLength(1);

    // Nor does a virtual folder's content betray one of its own tags.
    const searches = [{ id: 'same', request: where('name', 'EQUALS_TO', '${tags.Salary}') }];
    await admin.defineClass('View', TAGS, { ...open, category: 'VIRTUAL_FOLDER', searches });
    await hr.create('/virtualFolder', component('View', { Salary: 'Staff' }, { id: 'v' }));
    const found = async (api: Api) => (await api.get('/virtualFolder/v/content')).searches[0].found;
    expect([await found(clerk), await found(hr)]).toEqual([0, 1]);
  });

  test('an update leaves it intact, and cannot set, clear or guess it', async () => {
    const { admin, clerk, open, stored } = await staff();
    await clerk.post('/documents/a', [component('Staff', { Team: 'south' })]);
    await data(clerk, 'UpdateStaff?id=a', { ...(await data(clerk, 'ReadStaff?id=a')), Team: 'east' });
    for (const mutation of [
      { Salary: SECRET },
      { Salary: 'wrong' },
      { Salary: null },
      { Grade: 2 },
      { Grade: null },
    ])
      expect(await failure(clerk, 'UpdateStaff?id=a', mutation)).toBe('403 AccessDeniedError');
    for (const tags of [{ Salary: SECRET }, { Salary: 'wrong' }, { Grade: 2 }])
      expect(await clerk.outcome('POST', '/documents/a', [component('Staff', tags)])).toBe('403 F00308');
    expect(await failure(clerk, 'CreateStaff', { Salary: 'mine' })).toBe('403 AccessDeniedError');

    await admin.defineClass('Public', { Team: 'STRING', Salary: 'STRING', Grade: 'FLOAT' }, open);
    expect(await clerk.outcome('POST', '/documents/a', [component('Public')])).toBe('403 F00308');
    expect(await stored()).toEqual({ ...VALUES, Team: 'east' });
  });

  test('handlers see it, and their filters match on it', async () => {
    const { admin, clerk } = await staff();
    await admin.addHandler({
      on: 'BEFORE UPDATE DOCUMENT',
      filter: where('Salary', 'EQUALS_TO', SECRET),
      script: `RuleUtil.setTagValue(component, 'Team', 'length ' + RuleUtil.getTagValue(component, 'Salary').length);`,
    });
    expect((await data(clerk, 'UpdateStaff?id=a', { name: 'x' })).Team).toBe('length 10');
    expect(await clerk.outcome('GET', '/handlers/runs')).toMatch(/^403/);
  });

  test('an error does not quote it', async () => {
    const { admin, clerk, hr, open } = await staff();
    const allowedValues = [
      { symbolicName: 'north', conditions: ['${tags.Team}==north'], allowedValues: choices(SECRET) },
    ];
    await admin.defineClass(
      'Post',
      { Team: 'STRING', Band: { ...TAGS.Salary, type: 'CONDITIONAL', allowedValues } },
      open,
    );
    await data(hr, 'CreatePost', { id: 'p', Team: 'north', Band: SECRET });
    // A stored value is judged anew when its component moves to another class.
    await admin.defineClass('Temp', { ...TAGS, Salary: { ...TAGS.Salary, pattern: '\\d+' } }, open);
    await admin.addHandler({
      on: 'BEFORE UPDATE DOCUMENT',
      filter: where('classid', 'EQUALS_TO', 'Staff'),
      script: "util.changeClass(component, 'Temp');",
    });

    for (const operation of ['UpdatePost?id=p', 'UpdateStaff?id=a']) {
      const [hidden, shown] = [
        await call(clerk, operation, { Team: 'south' }),
        await call(hr, operation, { Team: 'south' }),
      ];
      expect([hidden.status, shown.status]).toEqual([400, 400]);
      expect(shown.text).toContain(SECRET);
      expect(hidden.text + hidden.headers.get('message')).not.toContain(SECRET);
    }
  });

  test('a functional administrator cannot uncover it through the model', async () => {
    const { admin, hr, open } = await staff();
    const modeller = await admin.addUser('modeller', { profiles: ['FUNCTIONAL_ADMIN'] });
    const retyped = await modeller.send('POST', '/tagclass/Salary', [{ id: 'Salary', type: 'INT' }]);
    expect(retyped.status).toBe(409);
    expect(retyped.body.message).not.toContain(SECRET);

    await admin.defineClass('Manager', {}, { ...open, extends: 'Staff' });
    await data(hr, 'CreateManager', { id: 'm', Salary: SECRET });
    const [definition] = await modeller.get('/documentclass/Manager');
    const save = (change: object) =>
      modeller.outcome('POST', '/documentclass/Manager', [{ ...definition, ...change }]);
    expect(await save({ tagReferences: [{ tagName: 'Salary' }] })).toBe('403 F00330');
    expect(await save({ extends: undefined })).toBe('403 F00330');
    expect(
      await save({ answers: [{ id: 'Yes', reasons: [{ tagName: 'Team', access: TAGS.Salary.access }] }] }),
    ).toBe('400 F00000');
    expect(await save({ tagReferences: [{ tagName: 'Team', mandatory: true }] })).toBe('200');
  });
});
