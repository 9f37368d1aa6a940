import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { call, data, failure } from '../app/typed-api/typed-client.js';
import { packed } from '../automation/projects/support.js';
import { type Api, component, form, type Tags } from '../support/api.js';
import { addDocument, edit, openAcl, read, runScript, setStatus } from '../support/fixtures.js';
import { times } from '../support/scripts.js';
import { useTwoNodes } from '../support/two-nodes.js';

const nodes = useTwoNodes();
const newScope = async () => (await nodes.newScope()).admin;

const create = (api: Api, classId: string, ...items: Tags[]) =>
  api.outcome(
    'POST',
    '/documents',
    items.map((tags) => component(classId, tags)),
  );

const setTag = (api: Api, id: string, name: string, ...value: string[]) =>
  edit(api, `/documents/${id}`, (stored) => {
    stored.tags = [...stored.tags.filter((tag: any) => tag.name !== name), { name, value }];
  });

async function constrain(admin: Api, classId: string, tag: string, constraints: object) {
  const definition = await read(admin, `/documentclass/${classId}`);
  Object.assign(
    definition.tagReferences.find(({ tagName }: any) => tagName === tag),
    constraints,
  );
  return admin.send('POST', `/documentclass/${classId}`, [definition]);
}

describe('constraints on a value', () => {
  const TAGS = {
    Mail: { type: 'STRING', format: 'email' },
    Site: { type: 'STRING', format: 'url' },
    Key: { type: 'STRING', format: 'uuid' },
    Account: { type: 'STRING', format: 'iban' },
    Code: { type: 'STRING', minLength: 2, maxLength: 3, multivalued: true },
    Price: { type: 'CURRENCY', minimum: 0, maximum: '9007199254740993' },
    Due: { type: 'DATE', minimum: '2026-01-01', maximum: '2026-12-31' },
  };
  const CASES: Record<string, [good: string[], bad: string[]]> = {
    Mail: [['ana@example.com'], ['ana', 'ana@', 'a b@example.com']],
    Site: [
      ['https://example.com/a?b', 'http://intranet'],
      ['example.com', 'javascript:alert(1)'],
    ],
    Key: [['9b2c6f1e-3d4a-4b5c-8d6e-7f8091a2b3c4'], ['9b2c6f1e']],
    Account: [['DE89370400440532013000', 'DE89 3704 0044 0532 0130 00'], ['DE89370400440532013001']],
    Code: [
      ['ab', '😀😀😀', 'e\u0301e\u0301e\u0301'],
      ['a', 'abcd', '😀'],
    ],
    Price: [
      ['0', '9007199254740993'],
      ['-0.01', '9007199254740993.01'],
    ],
    Due: [
      ['2026-01-01', '2026-12-31T23:59:59Z'],
      ['2025-12-31T23:59:59Z', '2027-01-01'],
    ],
  };

  test('refuse a bad value with 400, naming the tag', async () => {
    const admin = await newScope();
    await admin.defineClass('Supplier', TAGS);
    for (const [tag, [good, bad]] of Object.entries(CASES)) {
      for (const value of good) expect(await create(admin, 'Supplier', { [tag]: value }), value).toBe('200');
      for (const value of bad) {
        const { status, body } = await admin.send('POST', '/documents', [
          component('Supplier', { [tag]: value }),
        ]);
        expect([status, body.field], value).toEqual([400, tag]);
        expect(body.message).toContain(`The tag "${tag}" cannot hold`);
      }
    }
    expect(await create(admin, 'Supplier', { Code: ['ab', 'x'] })).toBe('400 F00036');
    expect(await create(admin, 'Supplier', { Mail: '' })).toBe('200');
  });

  test("hold on the typed API, for a handler's edit, a script's write and an answer's reason", async () => {
    const admin = await newScope();
    await admin.defineClass('Supplier', TAGS);
    expect(await failure(admin, 'CreateSupplier', { Mail: 'ana', Price: -1 })).toBe(
      '400 InvalidParametersError Mail:INVALID_VALUE Price:INVALID_VALUE',
    );
    const [logged] = await runScript(
      admin,
      `const one = ComponentBuilder.document().classId('Supplier').name('x').build();
       RuleUtil.setTagValue(one, 'Mail', 'ana');
       try { util.create(one); } catch (error) { logger.info(error.getMessage()); }`,
    );
    expect(logged).toContain('It must be an email address');

    const answers = [{ id: 'Send', reasons: [{ tagName: 'Mail', format: 'email' }] }];
    await admin.defineClass('Errand', {}, { category: 'TASK', answers });
    await admin.create('/tasks', component('Errand', {}, { id: 't' }));
    const answer = { id: 'Send', tags: [{ name: 'Mail', value: ['ana'] }] };
    expect(await admin.outcome('PUT', '/tasks/t/answer', answer)).toBe('400 F00036');

    await admin.addHandler({
      on: 'BEFORE CREATE DOCUMENT',
      script: "RuleUtil.setTagValue(component, 'Code', 'x');",
    });
    expect(await create(admin, 'Supplier', {})).toBe('400 F00036');
  });

  test('show in the specification and the script types', async () => {
    const admin = await newScope();
    await admin.defineClass('Supplier', { ...TAGS, Mail: { ...TAGS.Mail, unique: true } });
    const spec = JSON.stringify((await call(admin, 'Spec')).body);
    for (const part of [
      '"format":"email"',
      '"format":"uri"',
      '"maxLength":3',
      '"minimum":0',
      '"x-unique":true',
    ])
      expect(spec).toContain(part);
    expect(await admin.get('/handlers/types.d.ts')).toContain(
      '`Mail` in `Supplier`: An email address, unique.',
    );
  });

  test('that could not be enforced are refused when the class is saved', async () => {
    const admin = await newScope();
    await admin.defineClass('Supplier', { Mail: 'STRING', Price: 'FLOAT' });
    const wrong: [string, object, string][] = [
      ['Mail', { format: 'emial' }, 'Choose among "email"'],
      ['Mail', { minimum: 1 }, 'applies to numbers and dates'],
      ['Mail', { minLength: 5, maxLength: 4 }, 'No value could meet it'],
      ['Mail', { unique: 'yes' }, 'Give true or false'],
      ['Price', { maximum: 'ten' }, 'Give a number'],
    ];
    for (const [tag, constraints, remedy] of wrong) {
      const { status, body } = await constrain(admin, 'Supplier', tag, constraints);
      expect([status, body.message]).toEqual([400, expect.stringContaining(remedy)]);
    }
    expect((await constrain(admin, 'Supplier', 'Price', { format: '#,##0.00' })).status).toBe(200);
  });
});

describe('a unique tag', () => {
  const Number = { type: 'STRING', unique: true };

  test('is given to one of many callers on two nodes, and once in a batch', async () => {
    const { admin, on } = await nodes.newScope();
    await admin.defineClass('Order', { Number });
    const outcomes = await Promise.all(times(40, (at) => create(on(at), 'Order', { Number: `N${at % 5}` })));
    expect(outcomes.toSorted()).toEqual([...times(5, () => '200'), ...times(35, () => '409 F00041')]);

    expect(await create(admin, 'Order', { Number: 'A' }, { Number: 'B' }, { Number: 'A' })).toBe(
      '409 F00041',
    );
    expect(await create(admin, 'Order', ...times(1000, (at) => ({ Number: at })))).toBe('200');
    expect(await admin.count('/documents', 'Order')).toBe(1005);
    expect(await failure(admin, 'CreateOrder', { Number: 'N1' })).toBe(
      '409 DuplicateValueError Number:UNIQUE',
    );
  });

  test('compares values and not spellings, across subclasses and not beyond', async () => {
    const admin = await newScope();
    await admin.defineClass('Order', { Number, Rate: { type: 'FLOAT', unique: true, multivalued: true } });
    await admin.defineClass('Rush', { Number: 'STRING' }, { extends: 'Order' });
    await admin.defineClass('Quote', { Number });
    await addDocument(admin, 'first', { classId: 'Order', tags: { Number: 'é', Rate: ['1.5', '2'] } });

    expect(await create(admin, 'Rush', { Number: 'e\u0301' })).toBe('409 F00041');
    expect(await create(admin, 'Order', { Rate: ['7', '1.50'] })).toBe('409 F00041');
    expect(await create(admin, 'Order', { Number: 'É' }, {}, {})).toBe('200');
    await addDocument(admin, 'quote', { classId: 'Quote', tags: { Number: 'é' } });
    expect(await edit(admin, '/documents/quote', (quote) => (quote.data.classId = 'Rush'))).toBe(
      '409 F00041',
    );
  });

  test('is freed by the bin, and checked again on a restore or a revert', async () => {
    const admin = await newScope();
    await admin.defineClass('Order', { Number }, { versioningMode: 'MANUAL' });
    await addDocument(admin, 'a', { classId: 'Order', tags: { Number: '1' }, files: { 'a.txt': 'a' } });
    await admin.post('/documents/a/versions', '1.0');
    await setStatus(admin, '/documents/a', 'DELETED');
    await addDocument(admin, 'b', { classId: 'Order', tags: { Number: '1' } });
    expect(await setStatus(admin, '/documents/a', 'NEW')).toBe('409 F00041');

    await setTag(admin, 'b', 'Number', '2');
    await setStatus(admin, '/documents/a', 'NEW');
    await setTag(admin, 'a', 'Number', '3');
    await setTag(admin, 'b', 'Number', '1');
    const [{ Document: version }] = (await admin.get('/documents/a/versions')).versions;
    expect(await admin.outcome('POST', `/documents/a/versions/${version.id}/revert`)).toBe('409 F00041');
  });

  test('counts what the caller may not read, without naming it', async () => {
    const admin = await newScope();
    await admin.defineClass('Order', { Number }, await openAcl(admin));
    await addDocument(admin, 'secret', { classId: 'Order', ACL: 'acl-admin', tags: { Number: '1' } });
    const messageFor = async (api: Api) =>
      (await api.send('POST', '/documents', [component('Order', { Number: '1' })])).body.message;
    expect(await messageFor(admin)).toContain('the document "secret" already has "1"');
    expect(await messageFor(await admin.addUser('clerk'))).toContain('another document already has "1"');
  });

  test('judges a batch of updates as it would judge them one by one', async () => {
    const admin = await newScope();
    await admin.defineClass('Order', { Number });
    const ids = ['a', 'b', 'c', 'd'];
    for (const id of ids) await addDocument(admin, id, { classId: 'Order', tags: { Number: id } });
    const step = fc.tuple(fc.constantFrom(...ids), fc.constantFrom(...ids, 'x', 'y'));
    const batches = fc.uniqueArray(step, { selector: ([id]) => id, minLength: 1 });
    await fc.assert(
      fc.asyncProperty(batches, async (batch) => {
        const held = new Map(ids.map((id) => [id, id]));
        const allowed = batch.every(
          ([id, value]) => new Set(held.set(id, value).values()).size === ids.length,
        );
        const body = batch.map(([id, value]) => component('Order', { Number: value }, { id }));
        const { error } = await admin.post(`/documents/${batch.map(([id]) => id).join()}?dryRun=true`, body);
        expect(error?.code).toBe(allowed ? undefined : 'F00041');
      }),
      { seed: 13, numRuns: 60 },
    );
  });
});

describe('a constraint that is added later', () => {
  async function suppliers() {
    const admin = await newScope();
    await admin.defineClass('Supplier', { Mail: 'STRING' }, await openAcl(admin));
    for (const [id, Mail] of Object.entries({
      a: 'none',
      b: 'b@example.com',
      c: 'b@example.com',
      d: 'd@example.com',
    }))
      await addDocument(admin, id, { classId: 'Supplier', tags: { Mail } });
    return admin;
  }
  const REPORT = [
    { classId: 'Supplier', tag: 'Mail', constraint: 'format', count: 1, ids: ['a'] },
    { classId: 'Supplier', tag: 'Mail', constraint: 'unique', count: 2, ids: ['b', 'c'] },
  ];

  test('reports what breaks it, and that can still be updated', async () => {
    const admin = await suppliers();
    const { status, body } = await constrain(admin, 'Supplier', 'Mail', { format: 'email', unique: true });
    expect([status, body[0].constraintViolations]).toMatchObject([200, REPORT]);
    expect(await admin.get('/classes/Supplier/violations')).toMatchObject(REPORT);
    expect(await admin.create('/documentclass/Supplier', body[0])).not.toHaveProperty('constraintViolations');

    for (const id of ['a', 'b']) {
      expect(await edit(admin, `/documents/${id}`, (one) => (one.name = 'Renamed'))).toBe('200');
      await admin.post(`/documents/${id}/files`, form({ 'a.txt': 'a' }));
      await data(admin, `UpdateSupplier?id=${id}`, await data(admin, `ReadSupplier?id=${id}`));
    }
    expect(await setTag(admin, 'a', 'Mail', 'other')).toBe('400 F00036');
    expect(await setTag(admin, 'd', 'Mail', 'b@example.com')).toBe('409 F00041');
    await setTag(admin, 'a', 'Mail', 'a@example.com');
    await setTag(admin, 'c', 'Mail', 'c@example.com');
    expect(await admin.get('/classes/Supplier/violations')).toEqual([]);
  });

  test("is in a project's files, and its plan", async () => {
    const admin = await suppliers();
    const project = (keys: string) =>
      packed({
        'settings.yaml': 'name: purchasing',
        'model/Supplier.cls.yaml': `acl: acl-open\nprotect: [acl]\ntags:\n  Mail: { type: string, ${keys} }\n`,
      });
    const refusal = await admin.send('POST', '/projects/deploy', project('format: emial'));
    expect(refusal.body.message).toMatch(/Supplier\.cls\.yaml.*Choose among "email"/s);
    const plan = await admin.post('/projects/deploy', project('format: Email, unique: yes, maxLength: 20'));
    expect(plan.constraintViolations).toMatchObject(REPORT);
    expect(await read(admin, '/documentclass/Supplier')).toMatchObject({
      protect: ['ACL'],
      tagReferences: [{ format: 'email', unique: true, maxLength: 20 }],
    });
  });
});

describe('protected fields', () => {
  async function office() {
    const admin = await newScope();
    const open = await openAcl(admin);
    await admin.defineClass('Deed', {}, { ...open, protect: ['ACL', 'owner', 'creationDate'] });
    await admin.defineClass('Lease', {}, { ...open, extends: 'Deed' });
    await admin.defineClass('Memo', {}, open);
    return { admin, clerk: await admin.addUser('clerk') };
  }
  const VALUES = { ACL: 'acl-readonly', owner: 'someone', creationDate: '2020-01-01' };

  test('are set by administrators and handlers alone, and may be sent back', async () => {
    const { admin, clerk } = await office();
    await addDocument(clerk, 'a', { classId: 'Lease' });
    for (const [field, value] of Object.entries(VALUES)) {
      const fresh = { data: { classId: 'Lease', [field]: value } };
      expect(await clerk.outcome('POST', '/documents', [fresh]), field).toBe('403 F00306');
      expect(await clerk.outcome('POST', '/documents/a/unique', form({ 'a.txt': 'a' }, fresh))).toBe(
        '403 F00308',
      );
      expect(await edit(clerk, '/documents/a', ({ data }) => (data[field] = value))).toBe('403 F00308');
      expect(await clerk.outcome('POST', '/documents', [{ data: { classId: 'Memo', [field]: value } }])).toBe(
        '200',
      );
      expect(await admin.outcome('POST', '/documents', [fresh])).toBe('200');
    }
    expect(await edit(clerk, '/documents/a', (deed) => (deed.name = 'Renamed'))).toBe('200');

    await admin.addHandler({
      on: 'BEFORE UPDATE DOCUMENT',
      script: "component.getData().setOwner('registry');",
    });
    expect(await edit(clerk, '/documents/a', (deed) => (deed.name = 'Again'))).toBe('200');
    expect((await read(clerk, '/documents/a')).data.owner).toBe('registry');
  });

  test('cannot be set by way of another class, nor unprotected by a functional administrator', async () => {
    const { admin, clerk } = await office();
    await clerk.create('/documents', { id: 'm', data: { classId: 'Memo', owner: 'someone' } });
    expect(await edit(clerk, '/documents/m', ({ data }) => (data.classId = 'Deed'))).toBe('403 F00308');
    const builder = await admin.addUser('builder', { profiles: ['FUNCTIONAL_ADMIN'] });
    expect(await edit(builder, '/documentclass/Deed', (deed) => (deed.protect = []))).toBe('403 F00330');
    expect(await edit(admin, '/documentclass/Deed', (deed) => (deed.protect = ['name']))).toBe('400 F00000');
  });
});
