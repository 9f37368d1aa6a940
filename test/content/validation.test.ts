import { beforeAll, describe, expect, test } from 'vitest';
import { TAG_TYPES } from '#domain';
import { type Api, component, type Tags, valuesOf, where } from '../support/api.js';
import { addDocument, allow, edit, idsOf, read, ref, runScript, setStatus } from '../support/fixtures.js';
import { useServer } from '../support/shared-server.js';

const sepal = useServer();
const choices = (...names: string[]) => names.map((symbolicName) => ({ symbolicName }));

describe('the twelve tag types', () => {
  /** What is sent and how it is stored, then what is refused and with which code. */
  const TYPES: Record<string, { stored: Record<string, string>; refused?: Record<string, string> }> = {
    STRING: { stored: { ' a_b 100% ': ' a_b 100% ', ['é'.repeat(6000)]: 'é'.repeat(6000) } },
    TEXT: { stored: { 'two\nlines': 'two\nlines' } },
    INT: {
      stored: { '+007': '7', '-1': '-1', '9007199254740993': '9007199254740993' },
      refused: { '1.5': 'F00036', '1 000': 'F00036' },
    },
    FLOAT: { stored: { '3.50': '3.50', '-1e3': '-1e3' }, refused: { '3,5': 'F00036', NaN: 'F00036' } },
    CURRENCY: { stored: { '12': '12.00', '1.005': '1.01' }, refused: { $12: 'F00036' } },
    BOOLEAN: { stored: { TRUE: 'true', false: 'false' }, refused: { yes: 'F00036' } },
    USER: { stored: { admin: 'admin' } },
    DATE: {
      stored: { '-1000': '-1000', '2026-02-09 08:15:30.250 +0100': '1770621330250' },
      refused: { '09/02/2026': 'F00036', '2026-02-30': 'F00036' },
    },
    CHOICELIST: { stored: { RED: 'RED' }, refused: { red: 'F00020' } },
    ICON: { stored: { RED: 'RED' }, refused: { GREEN: 'F00020' } },
    FREELIST: { stored: { RED: 'RED', GREEN: 'GREEN' } },
    CONDITIONAL: { stored: { ANY: 'ANY' }, refused: { CRIMSON: 'F00038', OTHER: 'F00020', Reds: 'F00020' } },
  };
  const groups = [
    { symbolicName: 'Always', allowedValues: choices('ANY') },
    {
      symbolicName: 'Reds',
      conditions: ['${tags.CHOICELIST}==RED', '${tags.ICON}==RED'],
      allowedValues: choices('CRIMSON'),
    },
  ];
  let admin: Api;
  beforeAll(async () => {
    admin = await sepal.newScope();
    const allowedValues = (type: string) =>
      type === 'CONDITIONAL' ? groups : /LIST|ICON/.test(type) ? choices('RED', 'BLUE') : undefined;
    await admin.defineClass(
      'Sample',
      Object.fromEntries(TAG_TYPES.map((type) => [type, { type, allowedValues: allowedValues(type) }])),
    );
  });

  test.each(TAG_TYPES)('%s', async (type) => {
    const { stored, refused = {} } = TYPES[type]!;
    for (const [sent, kept] of Object.entries(stored)) {
      const { id } = await admin.create('/documents', component('Sample', { [type]: sent }));
      expect(valuesOf(await read(admin, `/documents/${id}`))).toEqual({ [type]: kept });
      expect(idsOf((await admin.post('/documents/search', where(type, 'EQUALS_TO', kept))).results)).toEqual([
        id,
      ]);
    }
    for (const [sent, code] of Object.entries(refused)) {
      const { status, body } = await admin.send('POST', '/documents', [
        component('Sample', { [type]: sent }),
      ]);
      expect({ status, ...body }).toMatchObject({ status: 400, code, field: type });
      expect(body.message).toContain(sent);
    }
  });

  test('one true condition opens a group of choices', async () => {
    const outcome = (tags: Tags) =>
      admin.outcome('POST', '/documents', [component('Sample', { CONDITIONAL: 'CRIMSON', ...tags })]);
    expect(await outcome({ CHOICELIST: 'BLUE', ICON: 'RED' })).toBe('200');
    expect(await outcome({ CHOICELIST: 'BLUE', ICON: 'BLUE' })).toBe('400 F00038');
  });
});

describe('each rule has its code', () => {
  const lease = (tags: Tags = {}, rest: object = {}) => [component('Lease', { Unit: 'U1', ...tags }, rest)];
  const withData = (data: object) => lease({}, { data: { classId: 'Lease', ...data } });
  const aClass = (rest: object) => [
    { id: 'New', category: 'DOCUMENT', data: { ACL: 'acl-readonly' }, ...rest },
  ];
  const entry = (rest: object) => [{ id: 'acl-new', entries: [{ ...allow('*', 'READ'), ...rest }] }];
  const unit = { name: 'Unit', value: ['U1'] };
  let admin: Api;
  beforeAll(async () => {
    admin = await sepal.newScope();
    await admin.create('/tagclass', { id: 'Unit', type: 'STRING', pattern: 'U\\d+' });
    await admin.defineClass('Lease', {
      Unit: { mandatory: true },
      Rent: 'CURRENCY',
      Slow: { type: 'STRING', pattern: '(a+)+$' },
    });
    await admin.post('/documents', lease({}, { id: 'taken' }));
    await admin.create('/tagcategory', { id: 'Block' });
    await admin.create('/workflow', { id: 'Flow' });
  });

  test.each<[string, string, unknown, string]>([
    ['an empty batch', '/documents', [], '400 F00001'],
    ['a bare object', '/documents', lease()[0], '400 F00000'],
    ['broken JSON', '/documents', '[{', '400 F00000'],
    ['too large a batch', '/documents', Array(1001).fill({}), '413 F00000'],
    ['no data', '/documents', [{ name: 'x' }], '400 F00005'],
    ['no class', '/documents', [{ data: {} }], '400 F00008'],
    ['an unknown class', '/documents', [component('Leas')], '400 F00009'],
    ['a class of another category', '/folders', lease(), '400 F00016'],
    ['another category than the route', '/documents', lease({}, { category: 'TASK' }), '400 F00016'],
    [
      'a future date',
      '/documents',
      withData({ creationDate: '2999-01-01 00:00:00.000 +0000' }),
      '400 F00013',
    ],
    ['an unreadable date', '/documents', withData({ creationDate: 'yesterday' }), '400 T01101'],
    ['an unknown ACL', '/documents', withData({ ACL: 'acl-none' }), '400 F00314'],
    ['a taken id', '/documents', lease({}, { id: 'taken' }), '409 T00108'],
    ['an id twice', '/documents', [...lease({}, { id: 'a' }), ...lease({}, { id: 'a' })], '409 T00108'],
    ['a file without an id', '/documents', lease({}, { files: [{ name: 'x' }] }), '400 F00703'],
    ['an unknown upload', '/documents', lease({}, { files: [{ id: 'tmp_none' }] }), '400 T00707'],
    ['an undeclared tag', '/documents', lease({ Enabled: true }), '400 F00032'],
    ['a tag twice', '/documents', lease({}, { tags: [unit, unit] }), '400 F00040'],
    ['no mandatory tag', '/documents', lease({ Unit: undefined }), '400 F00033'],
    ['an empty mandatory tag', '/documents', lease({ Unit: '' }), '400 F00033'],
    ['two values in a single tag', '/documents', lease({ Rent: ['1', '2'] }), '400 F00037'],
    ['a partial match of the pattern', '/documents', lease({ Unit: 'U1x' }), '400 F00034'],
    ['a pattern that would backtrack', '/documents', lease({ Slow: `${'a'.repeat(5000)}!` }), '400 F00034'],
    ['U+0000 in a name', '/documents', lease({}, { name: 'a\0b' }), '400 F00036'],
    ['half a surrogate pair in a tag', '/documents', lease({ Slow: '\ud800' }), '400 F00036'],
    ['an update without ids', '/documents/taken', [...lease(), ...lease()], '400 F00035'],
    ['an update of another id', '/documents/taken', lease({}, { id: 'other' }), '400 F00035'],
    ['an update of nothing', '/documents/none', lease(), '404 F00012'],
    ['a stale version', '/documents/taken', withData({ version: 7 }), '409 T00107'],
    ['an empty batch of classes', '/documentclass', [], '400 F00201'],
    ['a taken class id', '/folderclass', aClass({ id: 'Lease', category: 'FOLDER' }), '409 F00202'],
    ['a class without data', '/documentclass', aClass({ data: undefined }), '400 F00203'],
    ['a class without a category', '/documentclass', aClass({ category: undefined }), '400 F00204'],
    ['unknown tag classes', '/documentclass', aClass({ tagReferences: [{ tagName: 'None' }] }), '400 F00205'],
    ['an update of no class', '/documentclass/New', aClass({}), '404 F00206'],
    ['a change of category', '/documentclass/Lease', aClass({ id: 'Lease', category: 'TASK' }), '400 F00207'],
    ['a class without an ACL', '/documentclass', aClass({ data: {} }), '400 F00208'],
    ['a class with an unknown ACL', '/documentclass', aClass({ data: { ACL: 'none' } }), '400 F00208'],
    ['a class that extends itself', '/documentclass', aClass({ extends: 'New' }), '400 F00000'],
    [
      'a default of the wrong type',
      '/documentclass',
      aClass({ tagReferences: [{ tagName: 'Rent', defaultValue: 'free' }] }),
      '400 F00036',
    ],
    ['a bad tag class id', '/tagclass', [{ id: 'a b', type: 'STRING' }], '400 F00901'],
    ['a bad tag type', '/tagclass', [{ id: 'Age', type: 'INTEGER' }], '400 F00902'],
    ['a taken tag class id', '/tagclass', [{ id: 'Unit', type: 'STRING' }], '409 F00903'],
    ['a broken pattern', '/tagclass', [{ id: 'Code', type: 'STRING', pattern: '(' }], '400 F00034'],
    ['a bad tag category id', '/tagcategory', [{ id: 'a/b' }], '400 F00898'],
    ['a taken tag category id', '/tagcategory', [{ id: 'Block' }], '409 F00900'],
    ['a taken workflow id', '/workflow', [{ id: 'Flow' }], '409 F01401'],
    ['a workflow of unknown steps', '/workflow', [{ id: 'Other', taskClasses: ['Lease'] }], '400 F00009'],
    ['an empty batch of ACLs', '/acl', [], '400 F00301'],
    ['an ACL without entries', '/acl', [{ id: 'acl-new', entries: [] }], '400 F00318'],
    ['an entry without a grant', '/acl', entry({ grant: undefined }), '400 F00319'],
    ['an entry without a principal', '/acl', entry({ principal: undefined }), '400 F00320'],
    ['an entry without a permission', '/acl', entry({ permission: [] }), '400 F00321'],
    ['a rule for an unknown ACL', '/acl', [{ id: 'acl-new', rules: [{ aclId: 'none' }] }], '400 F00322'],
    ['an empty batch of scopes', '/scope', [], '400 F00605'],
    ['a taken scope id', '/scope', [{ id: 'default' }], '409 F00601'],
  ])('%s', async (_what, path, body, expected) => {
    const { status, body: error, headers } = await admin.send('POST', path, body);
    expect(`${status} ${error.code}`).toBe(expected);
    expect(error.message.startsWith(`${error.code}: `)).toBe(true);
    expect(headers.get('code')).toBe(error.code);
  });

  test('and nothing that was refused is stored', async () => {
    expect(await admin.outcome('POST', '/documents', [...lease(), ...lease({ Rent: 'x' })])).toBe(
      '400 F00036',
    );
    expect(await admin.count('/documents', 'Lease')).toBe(1);
    expect(await admin.outcome('GET', '/documentclass/New')).toBe('404 F00206');
  });
});

test('a default fills an absent optional tag, at creation only', async () => {
  const admin = await sepal.newScope();
  await admin.defineClass('Memo', {
    Author: { type: 'USER', defaultValue: '${user.id}' },
    Day: { type: 'DATE', defaultValue: '${dayDate}' },
    Tone: { type: 'STRING', defaultValue: 'plain' },
  });
  const memo = await admin.create('/documents', component('Memo', { Tone: [] }));
  expect(valuesOf(memo)).toEqual({ Author: 'admin', Day: expect.stringMatching(/^\d{13}$/), Tone: [] });
  expect(await admin.create(`/documents/${memo.id}`, { ...memo, tags: [] })).toMatchObject({
    tags: [],
    data: { version: 2 },
  });
});

test.each([
  ['documents', 'DOCUMENT', 'F00012'],
  ['folders', 'FOLDER', 'F00012'],
  ['tasks', 'TASK', 'T00103'],
  ['virtualFolder', 'VIRTUAL_FOLDER', 'F00012'],
  ['virtualFolders', 'VIRTUAL_FOLDER', 'F00012'],
])('/%s are created, read, updated, binned and deleted in batches', async (path, category, absent) => {
  const admin = await sepal.newScope();
  await admin.defineClass('Thing', {}, { category });
  const ids = ['a,b', 'é/?#%'];
  const both = `/${path}/${ids.map(encodeURIComponent).join(',')}`;
  const first = `/${path}/a%2Cb`;
  const created = await admin.post(
    `/${path}/`,
    ids.map((id) => component('Thing', {}, { id })),
  );
  expect(await admin.get(both)).toEqual(created);

  await admin.post(
    both,
    created.map((one: object) => ({ ...one, name: 'Renamed' })),
  );
  expect((await admin.post(`/${path}/search`, where('name', 'EQUALS_TO', 'Renamed'))).found).toBe(2);
  expect(await admin.get(`${first}/facts`)).toMatchObject([
    { action: 'CREATE', objectType: category, user: 'admin' },
    { action: 'UPDATE', updatedFields: [{ name: 'name', value: 'Renamed' }] },
  ]);

  expect(await setStatus(admin, first, 'DELETED')).toBe('200');
  expect(await admin.count(`/${path}`, 'Thing')).toBe(1);
  expect(idsOf((await admin.post(`/${path}/recoverybin/search`, {})).results)).toEqual(['a,b']);

  await admin.delete(both);
  expect(await admin.outcome('GET', first)).toBe(`404 ${absent}`);
});

test('a closed component can only be reopened', async () => {
  const admin = await sepal.newScope();
  await addDocument(admin, 'deed');
  await setStatus(admin, '/documents/deed', 'CLOSED');
  expect(await edit(admin, '/documents/deed', (deed) => (deed.name = 'x'))).toBe('409 F01601');
  expect(await admin.outcome('DELETE', '/documents/deed')).toBe('409 F00309');
  expect(await setStatus(admin, '/documents/deed', 'VALID')).toBe('200');
});

test('what is in use cannot be deleted, and a tag changes type only if its values fit', async () => {
  const admin = await sepal.newScope();
  await admin.create('/acl', { id: 'acl-own', entries: [allow('*', 'READ')] });
  await admin.defineClass('Box', { Size: 'STRING' });
  await addDocument(admin, 'ten', { classId: 'Box', ACL: 'acl-own', tags: { Size: '10' } });
  await addDocument(admin, 'big', { classId: 'Box', tags: { Size: 'big' } });
  const inUse = ['/acl/acl-own', '/documentclass/Box', '/tagclass/Size'];
  for (const path of inUse) expect(await admin.outcome('DELETE', path)).toBe('409 F00000');

  const retype = () => admin.outcome('POST', '/tagclass/Size', [{ type: 'INT' }]);
  expect(await retype()).toBe('409 F00036');
  await admin.delete('/documents/big');
  expect(await retype()).toBe('200');
  expect((await admin.post('/documents/search', where('Size', 'GREATER_THAN', '9'))).found).toBe(1);

  for (const path of ['/documents/ten', ...inUse]) await admin.delete(path);
});

test('a class is kept for whatever would break without it', async () => {
  const admin = await sepal.newScope();
  const task = { category: 'TASK' };
  await admin.defineClass('Step', {}, task);
  await admin.defineClass('Memo', {}, { versioningMode: 'MANUAL' });
  await admin.create('/workflow', { id: 'flow', startTaskClass: 'Step' });
  await admin.defineClass('Review', {}, { ...task, children: [{ id: 'subject', classId: 'Memo' }] });
  await admin.create('/eventhandlers', { id: 'tell', events: ['acme.Memo.CREATE'], script: '' });
  await admin.defineClass('Log', {}, { handlers: [{ name: 'note', events: ['Memo.UPDATE'], script: '' }] });
  await addDocument(admin, 'memo', { classId: 'Memo' });
  await admin.post('/documents/memo/versions', 'First');
  expect(await edit(admin, '/documents/memo', ({ data }) => (data.classId = 'Document'))).toBe('200');
  // These two only stop matching.
  await admin.defineClass('Tray', {}, { category: 'FOLDER', children: [{ id: 'Memo' }, { id: 'Document' }] });
  await runScript(admin, "api.events.handle('passing', 'Memo.CREATE', () => {});");

  for (const [path, user, userPath] of [
    ['/taskclass/Step', 'the workflow "flow"', '/workflow/flow'],
    ['/documentclass/Memo', 'the attachment slot "subject" of the class "Review"', '/taskclass/Review'],
    ['/documentclass/Memo', 'the event handler "tell"', '/eventhandlers/tell'],
    ['/documentclass/Memo', 'the event handler "Log.note"', '/documentclass/Log'],
    ['/documentclass/Memo', 'the version "First" of the document "memo"', '/documents/memo/versions'],
  ] as const) {
    expect(await admin.send('DELETE', path)).toMatchObject({
      status: 409,
      body: { message: expect.stringContaining(`in use by ${user},`) },
    });
    await admin.delete(userPath);
  }
  await admin.delete('/taskclass/Step');
  await admin.delete('/documentclass/Memo');

  await admin.create('/folders', component('Tray', {}, { id: 'tray' }));
  await admin.put('/folders/tray/children', [ref('memo')]);
  await (await sepal.newScope()).post('/projects/deploy', await admin.get('/projects/export'));
});

test('a tag with the name of a system field is searched with a prefix', async () => {
  const admin = await sepal.newScope();
  await admin.defineClass('Ticket', { status: 'STRING' });
  await addDocument(admin, 'one', { classId: 'Ticket', tags: { status: 'open' } });
  expect((await admin.post('/documents/search', where('status', 'EQUALS_TO', 'open'))).found).toBe(0);
  expect((await admin.post('/documents/search', where('tag:status', 'EQUALS_TO', 'open'))).found).toBe(1);
});

test('facts are posted, and searched by administrators', async () => {
  const admin = await sepal.newScope();
  await addDocument(admin, 'deed');
  const signed = await admin.post('/documents/deed/facts', { action: 'SIGNED', description: 'On Paper' });
  expect(signed).toMatchObject({ objectId: 'deed', objectType: 'DOCUMENT', user: 'admin', technical: false });
  await admin.delete('/documents/deed');

  const actions = async (request: object) =>
    (await admin.post('/facts', request)).results.map(({ action }: any) => action);
  expect(await actions(where('objectId', 'EQUALS_TO', 'deed'))).toEqual(['DELETE', 'SIGNED', 'CREATE']);
  expect(await actions({ orderClauses: [{ name: 'creationDate', ascending: true }], start: 1 })).toEqual([
    'SIGNED',
    'DELETE',
  ]);
  expect(await actions(where('description', 'CONTAINS', 'paper'))).toEqual(['SIGNED']);
  expect(await actions(where('description', 'DIFFERENT', 'On Paper'))).toEqual(['DELETE', 'CREATE']);
  expect(await actions(where('creationDate', 'BETWEEN', signed.creationDate, signed.creationDate))).toEqual([
    'SIGNED',
  ]);
  expect(await actions(where('creationDate', 'GREATER_THAN', signed.creationDate))).toEqual(['DELETE']);
  const short = {
    searchCriteria: [{ name: 'user', value: 'admin' }],
    paginationContext: { maxResults: 2, pageIndex: 1 },
  };
  expect(await admin.post('/facts', short)).toMatchObject({ found: 3, results: [{ action: 'CREATE' }] });
  expect(await admin.outcome('POST', '/facts', where('colour', 'EQUALS_TO', 'x'))).toBe('400 F00031');
  expect(await admin.outcome('POST', '/facts', where('user', 'LESS_THAN', 'x'))).toBe('400 F00023');
});
