import { describe, expect, test } from 'vitest';
import { Api, component, form, valuesOf, where } from '../../support/api.js';
import { useServer } from '../../support/shared-server.js';
import { call, data, failure, INVOICE_TAGS, openAcl } from './typed-client.js';

const sepal = useServer();

async function invoices() {
  const admin = await sepal.newScope();
  await admin.defineClass('Invoice', INVOICE_TAGS);
  return admin;
}

const ids = (items: { id: string }[]) => items.map(({ id }) => id);

describe('create, read, update and delete', () => {
  test('values are flat and typed, and REST sees the same component', async () => {
    const admin = await invoices();
    const given = {
      name: 'March',
      Amount: 120.5,
      Lines: 3,
      Rate: 0.25,
      Paid: false,
      State: 'OPEN',
      Labels: ['a§b', 'c'],
    };
    const stamps = { createdAt: '2001-01-01T00:00:00Z', createdBy: 'x', updatedAt: 'never', updatedBy: 'x' };
    const created = await call(admin, 'CreateInvoice', {
      ...given,
      ...stamps,
      Due: '2026-03-14T10:30:00+01:00',
    });
    const invoice = created.body.data;
    expect(created.status).toBe(201);
    expect(invoice).toEqual({
      ...given,
      id: expect.stringMatching(/^Invoice_[0-9A-HJKMNP-TV-Z]{26}$/),
      Due: '2026-03-14T09:30:00.000Z',
      createdAt: invoice.updatedAt,
      createdBy: 'admin',
      updatedAt: expect.stringMatching(/^20[2-9]\d-.*Z$/),
      updatedBy: 'admin',
    });
    expect(created.headers.get('location')).toBe(`/api/ReadInvoice?id=${invoice.id}`);
    expect(await data(admin, `ReadInvoice?id=${invoice.id}`)).toEqual(invoice);
    expect(await data(admin, 'IndexInvoices')).toEqual([invoice]);
    expect(valuesOf((await admin.get(`/documents/${invoice.id}`))[0])).toMatchObject({
      Amount: '120.50',
      Paid: 'false',
    });

    expect(await data(admin, `UpdateInvoice?id=${invoice.id}`, invoice)).toEqual({
      ...invoice,
      updatedAt: expect.any(String),
    });
    const updated = await data(admin, `UpdateInvoice?id=${invoice.id}`, {
      Lines: 0,
      Rate: null,
      State: '',
      Labels: [],
    });
    const { Rate, State, Labels, ...kept } = invoice;
    expect(updated).toEqual({ ...kept, Lines: 0, updatedAt: expect.any(String) });

    expect(await call(admin, `DeleteInvoice?id=${invoice.id}`)).toMatchObject({ status: 204, text: '' });
    expect(await failure(admin, `ReadInvoice?id=${invoice.id}`)).toBe('404 DocumentNotFoundError');
  });

  test('every category is served, under any class id, and only its own components', async () => {
    const admin = await sepal.newScope();
    for (const [id, category, plural] of [
      ['hr.pay-slip', 'DOCUMENT', 'hr.pay-slips'],
      ['Box', 'FOLDER', 'Boxes'],
      ['Inquiry', 'TASK', 'Inquiries'],
      ['Person', 'VIRTUAL_FOLDER', 'People'],
    ]) {
      expect(await failure(admin, `Create${id}`, {})).toBe('404 OperationNotFoundError');
      await admin.defineClass(id, { Size: 'INT' }, { category });
      await data(admin, `Create${id}`, { id: 'a, b/é', Size: 1 });
      const query = `?id=${encodeURIComponent('a, b/é')}`;
      await data(admin, `Update${id}${query}`, { Size: 2 });
      expect(await data(admin, `Index${plural}`)).toMatchObject([{ id: 'a, b/é', Size: 2 }]);
      for (const verb of ['Read', 'Delete'])
        expect(await failure(admin, `${verb}Document${query}`)).toBe('404 DocumentNotFoundError');
      expect(await failure(admin, `UpdateDocument${query}`, {})).toBe('404 DocumentNotFoundError');
      expect((await call(admin, `Delete${id}${query}`)).status).toBe(204);
    }
    await admin.defineClass('Boxes');
    await data(admin, 'CreateBox', {});
    expect(await data(admin, 'IndexBoxes')).toEqual([]);
  });

  test('simultaneous updates of different tags all stay, as do files and the assignee', async () => {
    const admin = await sepal.newScope();
    const names = Array.from({ length: 8 }, (_, at) => `T${at}`);
    await admin.defineClass('Sheet', Object.fromEntries(names.map((name) => [name, 'INT'])));
    const [sheet] = await admin.post('/documents/unique', form({ 'a.txt': 'kept' }, component('Sheet')));
    await Promise.all(names.map((name, at) => data(admin, `UpdateSheet?id=${sheet.id}`, { [name]: at })));
    const [stored] = await admin.get(`/documents/${sheet.id}`);
    expect(valuesOf(stored)).toEqual(Object.fromEntries(names.map((name, at) => [name, String(at)])));
    expect(stored).toMatchObject({ name: 'Sheet', files: sheet.files });

    await admin.defineClass('Review', { T0: 'INT' }, { category: 'TASK' });
    const task = await admin.create('/tasks', component('Review', {}, { assignee: 'admin' }));
    await data(admin, `UpdateReview?id=${task.id}`, { T0: 1 });
    expect((await admin.get(`/tasks/${task.id}`))[0].assignee).toBe('admin');
  });

  test('numbers beyond a double keep every digit, in and out', async () => {
    const admin = await invoices();
    const exact = '"Amount":12345678901234567890.12,"Lines":9007199254740993,"Rate":-0.1234567890123456789';
    const created = await call(
      admin,
      'CreateInvoice',
      `{"mutation":{"id":"big","name":"1234567890123456789",${exact}}}`,
    );
    expect(created.text).toContain(`"name":"1234567890123456789",${exact}`);
    expect((await call(admin, 'IndexInvoice?Lines=9007199254740993')).text).toContain(exact);
    expect(await data(admin, 'IndexInvoice?Lines=9007199254740992')).toEqual([]);
    const updated = await call(admin, 'UpdateInvoice?id=big', {
      Lines: 1e23,
      Amount: '99999999999999999.99',
    });
    expect(updated.text).toContain('"Amount":99999999999999999.99,"Lines":100000000000000000000000,');
  });

  test('a tag that bears the name of a field or a parameter has a prefix', async () => {
    const admin = await sepal.newScope();
    await admin.defineClass('Odd', {
      id: 'INT',
      name: 'STRING',
      createdBy: 'STRING',
      limit: 'INT',
      constructor: 'STRING',
      status: 'STRING',
    });
    const given = { id: 'one', name: 'own', 'tag:id': 7, 'tag:name': 'tag', 'tag:createdBy': 'x', limit: 5 };
    await data(admin, 'CreateOdd', given);
    await data(admin, 'CreateOdd', { limit: 6, constructor: 'c', status: 'NEW' });
    expect(await data(admin, 'IndexOdd?tag:limit=5&limit=9')).toMatchObject([
      { ...given, createdBy: 'admin' },
    ]);
    expect(await data(admin, 'IndexOdd?tag:id=7&tag:name=tag')).toMatchObject([{ id: 'one' }]);
    for (const filter of ['constructor=c', 'status=NEW'])
      expect(await data(admin, `IndexOdd?${filter}`)).toMatchObject([{ limit: 6, status: 'NEW' }]);
  });
});

describe('errors', () => {
  test('all faults of a mutation come at once', async () => {
    const admin = await invoices();
    const wrong = {
      Amout: 1,
      Lines: 1.5,
      Paid: 'yes',
      Due: '2026',
      Code: 'abc',
      State: 'LOST',
      Labels: 'one',
      name: 'a\0',
    };
    expect(await failure(admin, 'CreateInvoice', wrong)).toBe(
      '400 InvalidInputError Amout:UNKNOWN_FIELD Lines:INVALID_TYPE Paid:INVALID_TYPE Due:INVALID_TYPE ' +
        'Code:PATTERN State:ENUM_MISMATCH Labels:INVALID_TYPE name:INVALID_VALUE Amount:REQUIRED',
    );
    expect((await call(admin, 'CreateInvoice', wrong)).body.error.message).toContain(
      'Did you mean "Amount"?',
    );
    expect(await data(admin, 'IndexInvoice')).toEqual([]);
  });

  test('each failure has its name and status', async () => {
    const admin = await invoices();
    const reader = await admin.addUser('reader');
    await data(admin, 'CreateInvoice', { id: 'a', Amount: 1 });
    const deep = `{"mutation":{"Amount":${'['.repeat(50_000)}${']'.repeat(50_000)}}}`;
    const cases: [Api, string, object | string | undefined, string][] = [
      [admin, 'CreateInvoice', { id: 'a', Amount: 1 }, '422 DocumentExistsError'],
      [
        admin,
        'CreateInvoice',
        { Amount: 1, State: 'LOST' },
        '400 InvalidParametersError State:ENUM_MISMATCH',
      ],
      [admin, 'CreateInvoice', '{"Amount": 1}', '400 InvalidInputError mutation:REQUIRED'],
      [admin, 'CreateInvoice', '{"mutation": ', '400 InvalidInputError'],
      [admin, 'CreateInvoice', deep, '400 InvalidInputError Amount:INVALID_TYPE'],
      [admin, 'CreateInvoice?dryrun=true', { Amount: 1 }, '400 InvalidInputError dryrun:UNKNOWN_FIELD'],
      [
        admin,
        'CreateInvoice?dryRun=perhaps',
        { Amount: 1 },
        '400 InvalidParametersError dryRun:INVALID_VALUE',
      ],
      [admin, 'UpdateInvoice?id=a', { Amount: null }, '400 InvalidInputError Amount:REQUIRED'],
      [admin, 'UpdateInvoice?id=a', { id: 'b' }, '400 InvalidParametersError id:INVALID_VALUE'],
      [
        admin,
        'UpdateInvoice?id=a',
        { Labels: ['\ud800'] },
        '400 InvalidParametersError Labels:INVALID_VALUE',
      ],
      [admin, 'ReadInvoice', undefined, '400 InvalidInputError id:REQUIRED'],
      [admin, 'ReadInvoice?id=a&id=b', undefined, '400 InvalidInputError id:INVALID_TYPE'],
      [admin, 'ReadInvoice?id=%00', undefined, '400 InvalidParametersError id:INVALID_VALUE'],
      [
        admin,
        'IndexInvoice?Amout=1&limit=0&Paid=2',
        undefined,
        '400 InvalidInputError Amout:UNKNOWN_FIELD limit:INVALID_VALUE Paid:INVALID_TYPE',
      ],
      [admin, 'IndexInvoice?sort=up', undefined, '400 InvalidParametersError sort:ENUM_MISMATCH'],
      [
        admin,
        'IndexInvoice?exclusiveStartKey=x',
        undefined,
        '400 InvalidParametersError exclusiveStartKey:INVALID_VALUE',
      ],
      [admin, 'ReadInvoice/a', undefined, '404 OperationNotFoundError'],
      [reader, 'CreateInvoice', {}, '403 AccessDeniedError'],
      [reader, 'UpdateInvoice?id=a', { Amount: 2 }, '403 AccessDeniedError'],
      [reader, 'DeleteInvoice?id=a', undefined, '403 AccessDeniedError'],
      [new Api(admin.url, '', ''), 'ReadInvoice?id=a', undefined, '401 UnauthorizedError'],
      [await sepal.newScope(), 'ReadInvoice?id=a', undefined, '404 OperationNotFoundError'],
    ];
    for (const [api, operation, mutation, expected] of cases)
      expect(await failure(api, operation, mutation), operation).toBe(expected);

    const wrongMethod = await fetch(`${admin.url}/api/DeleteInvoice?id=a`, {
      headers: { token: admin.token },
    });
    expect((await wrongMethod.json()).error).toMatchObject({
      code: 'OperationNotFoundError',
      message: expect.stringContaining('Use DELETE'),
    });
    expect(await data(admin, 'IndexInvoice')).toMatchObject([{ id: 'a', Amount: 1 }]);
  });

  test('a 500 is logged with its context, and without secrets', async () => {
    const admin = await sepal.newScope();
    const access = [{ principal: 'ADMIN', permission: 'READ', grant: 'ALLOW' }];
    await admin.defineClass('Login', { Site: 'STRING', Password: 'STRING', Pin: { type: 'STRING', access } });
    await admin.addHandler({
      on: 'BEFORE CREATE DOCUMENT',
      script: `throw ExceptionBuilder.createTechnicalException(TechnicalErrorCode.T00000, 'The vault is down');`,
    });
    const reply = await call(admin, 'CreateLogin', {
      Site: 'intranet',
      Password: 'hunter-two',
      Pin: 'four-two',
    });
    expect(reply.body.error).toMatchObject({ code: 'OperationError', statusCode: 500 });
    const logged = () =>
      sepal.server
        .output()
        .split('\n')
        .find((line) => line.includes(reply.headers.get('x-request-id')!) && line.includes('operationId'));
    await expect.poll(logged).toBeDefined();
    expect(JSON.parse(logged()!)).toMatchObject({
      level: 'error',
      operationId: 'CreateLogin',
      user: 'admin',
      mutation: { Site: 'intranet', Password: '***', Pin: '***' },
    });
    for (const secret of ['hunter-two', 'four-two', admin.token])
      expect(sepal.server.output()).not.toContain(secret);
  });
});

describe('handlers', () => {
  test('they fill in, veto and set headers, and a dry run stores nothing', async () => {
    const admin = await invoices();
    await admin.addHandler({
      on: 'BEFORE CREATE DOCUMENT',
      script: `if (RuleUtil.getTagValue(component, 'Lines') == '13')
          throw ExceptionBuilder.createFunctionalException(FunctionalErrorCode.F00039, 'Unlucky\\né €');
        if (RuleUtil.getTagValue(component, 'Lines') == '2') RuleUtil.setTagValue(component, 'Amount', '20');
        context.setReplyHeader('X-Checked', 'yes');`,
    });
    const created = await call(admin, 'CreateInvoice', { id: 'a', Lines: 2 });
    expect(created.body.data.Amount).toBe(20);
    expect(created.headers.get('x-checked')).toBe('yes');
    expect(await failure(admin, 'CreateInvoice', { Lines: 1 })).toBe('400 InvalidInputError Amount:REQUIRED');
    const veto = { code: 'UnprocessibleConditionError', message: 'Unlucky\né €', statusCode: 422 };
    expect((await call(admin, 'CreateInvoice', { Lines: 13 })).body).toEqual({ error: veto });

    expect(await call(admin, 'CreateInvoice?dryRun=true', { Lines: 2 })).toMatchObject({
      status: 200,
      body: { outcome: 'OK', result: { data: { Amount: 20 } }, runs: [{ outcome: 'OK' }] },
    });
    expect((await call(admin, 'CreateInvoice?dryRun=true', { Lines: 13 })).body).toMatchObject({
      outcome: 'VETOED',
      error: veto,
    });
    expect((await call(admin, 'UpdateInvoice?id=a&dryRun=true', { Lines: 5 })).body.result.data.Lines).toBe(
      5,
    );
    expect((await call(admin, 'DeleteInvoice?id=a&dryRun=true')).body.outcome).toBe('OK');
    expect(await data(admin, 'IndexInvoice')).toEqual([created.body.data]);
  });

  test('what READ handlers withhold is in no reply about one component', async () => {
    const admin = await invoices();
    await data(admin, 'CreateInvoice', { id: 'a', Amount: 5, Code: 'ABC' });
    await admin.addHandler({
      on: 'AFTER READ DOCUMENT',
      script: `RuleUtil.setTagValue(component, 'Code', '***'); RuleUtil.setTagValue(component, 'Amount', '***');`,
    });
    const read = await data(admin, 'ReadInvoice?id=a');
    const updated = await data(admin, 'UpdateInvoice?id=a', { Lines: 1 });
    expect((await admin.post('/documents/search', where('Code', 'EQUALS_TO', 'ABC'))).found).toBe(1);
    const deleted = await call(admin, 'DeleteInvoice?id=a', undefined, { Prefer: 'return=representation' });
    for (const shown of [read, updated, deleted.body.data]) {
      expect(shown.Code).toBe('***');
      expect(shown).not.toHaveProperty('Amount');
    }
  });

  test('SEARCH handlers narrow an Index, and drop and mask its rows', async () => {
    const admin = await invoices();
    for (const id of ['a', 'b', 'c'])
      await data(admin, 'CreateInvoice', { id, Amount: 5, Code: 'ABC', Paid: id !== 'c' });
    await admin.addHandler({
      on: 'BEFORE SEARCH DOCUMENT',
      script: `var paid = CriterionBuilder.field('Paid').operator(Operators.EQUALS_TO).value('true').build();
        request.getFilterClauses().get(0).getCriteria().add(paid);`,
    });
    await admin.addHandler({
      on: 'AFTER SEARCH DOCUMENT',
      script: `response.getResults().remove(0);
        response.getResults().get(0).getFields().forEach(function (field) {
          if (field.getName() == 'Code') field.setValue('***');
        });`,
    });
    expect(await data(admin, 'IndexInvoice')).toMatchObject([{ id: 'a', Amount: 5, Code: '***' }]);
  });
});

describe('Index', () => {
  test('pages skip and repeat nothing while others write', async () => {
    const admin = await invoices();
    const all = Array.from({ length: 25 }, (_, at) => `n${at}`);
    await admin.post(
      '/documents',
      all.map((id) => component('Invoice', { Amount: 1 }, { id })),
    );
    const first = (await call(admin, 'IndexInvoice')).body;
    expect(first.pageInfo).toEqual({
      count: 20,
      limit: 20,
      sort: 'desc',
      lastEvaluatedKey: expect.any(String),
    });
    expect(ids(await data(admin, 'IndexInvoice?sort=asc&limit=25'))).toEqual(all);

    const seen: string[] = [];
    let key: string | undefined = '';
    while (key !== undefined) {
      const { data: page, pageInfo }: any = (
        await call(admin, `IndexInvoice?limit=5&exclusiveStartKey=${key}`)
      ).body;
      expect(page).toHaveLength(5);
      seen.push(...ids(page));
      key = pageInfo.lastEvaluatedKey;
      await data(admin, 'UpdateInvoice?id=n0', { Lines: seen.length });
      await data(admin, 'CreateInvoice', { Amount: 2 });
      await call(admin, `DeleteInvoice?id=${seen.at(-1)}`);
    }
    expect(seen).toEqual(all.toReversed());
  });

  test('filters compare by type, and only what the caller may read is listed', async () => {
    const admin = await sepal.newScope();
    await admin.defineClass('Invoice', INVOICE_TAGS, await openAcl(admin));
    await data(admin, 'CreateInvoice', {
      id: 'a',
      Amount: 1.5,
      Paid: true,
      Due: '2026-01-02',
      Labels: ['x', '[draft]'],
    });
    await data(admin, 'CreateInvoice', { id: 'b', name: 'Bee', Amount: 2, Paid: false, Labels: ['y'] });
    await admin.create(
      '/documents',
      component('Invoice', { Amount: 2 }, { id: 'c', data: { classId: 'Invoice', ACL: 'acl-admin' } }),
    );
    const user = await admin.addUser('user');
    for (const [query, expected] of Object.entries({
      '': ['b', 'a'],
      'Amount=1.500': ['a'],
      'Amount=1.501': [],
      'Paid=false': ['b'],
      'Due=2026-01-02T01:00:00%2B01:00': ['a'],
      'Labels=x&Labels=y': ['b', 'a'],
      'Labels=["x","y"]&Amount=2': ['b'],
      'Labels=[draft]': ['a'],
      'name=Bee': ['b'],
      'id=a&id=c': ['a'],
    }))
      expect(ids(await data(user, `IndexInvoice?${query}`)), query).toEqual(expected);
    expect(await failure(user, 'ReadInvoice?id=c')).toBe('404 DocumentNotFoundError');
  });
});
