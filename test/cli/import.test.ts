import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import iconv from 'iconv-lite';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { HANDLER_IDENTIFIERS, REGISTRATION_CLASS, tagValues, type Component } from '#domain';
import { Remote } from '../../apps/cli/src/remote.js';
import { runSepal, scratchFolder, startSepal, type Sepal } from '../support/server.js';

const RULES = `
if (Number(RuleUtil.getTagValue(component, 'Amount')) === 666) {
  throw ExceptionBuilder.createFunctionalException(FunctionalErrorCode.F00039, 'This amount is barred');
}
RuleUtil.setTagValue(component, 'Checked', 'true');
`;

let sepal: Sepal;

function api<T>(work: (remote: Remote) => Promise<T>) {
  return Remote.use({ url: sepal.url, scope: 'default' }, work, { SEPAL_PASSWORD: sepal.adminPassword });
}

const documentOf = async (id: string) =>
  (await api((remote) => remote.get<[Component]>(`/documents/${id}`)))[0];

async function countNamed(prefix: string) {
  const criteria = [{ name: 'name', operator: 'STARTS_WITH', values: [prefix] }];
  const request = { filterClauses: [{ type: 'AndClause', criteria }], max: 0 };
  return (await api((remote) => remote.post<{ found: number }>('/documents/search', request))).found;
}

/** Writes a sheet and the files beside it, and returns the sheet's path. */
function sheetOf(content: string | Buffer, files: Record<string, string> = {}) {
  const folder = scratchFolder();
  for (const [name, bytes] of Object.entries({ 'sheet.csv': content, ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  return join(folder, 'sheet.csv');
}

function importSheet(path: string, args: string[] = [], env = {}) {
  const local = { SEPAL_PORT: new URL(sepal.url).port, SEPAL_PASSWORD: sepal.adminPassword };
  return runSepal(['import', path, '--class', 'Bill', ...args], { ...local, ...env });
}

beforeAll(async () => {
  sepal = await startSepal();
  await api(async (remote) => {
    await remote.post('/acl', [
      { id: 'acl-bills', name: 'Bills', entries: [{ principal: '*', permission: 'READ', grant: 'ALLOW' }] },
    ]);
    await remote.post('/tagclass', [
      { id: 'Amount', type: 'CURRENCY' },
      { id: 'DueDate', type: 'DATE' },
      { id: 'Checked', type: 'BOOLEAN' },
      { id: 'Topics', type: 'STRING' },
      {
        id: 'Kind',
        type: 'CHOICELIST',
        allowedValues: [{ symbolicName: 'RENT', displayNames: [{ value: 'Loyer' }] }],
      },
    ]);
    const common = { category: 'DOCUMENT', data: { ACL: 'acl-bills' } };
    const references = (...names: string[]) =>
      names.map((tagName) => ({ tagName, multivalued: tagName === 'Topics' }));
    await remote.post('/documentclass', [
      { ...common, id: 'Paper', tagReferences: references('Amount', 'Checked') },
    ]);
    await remote.post('/documentclass', [
      { ...common, id: 'Bill', extends: 'Paper', tagReferences: references('DueDate', 'Kind', 'Topics') },
    ]);
  });
  const registration = sheetOf(
    'id,file,OperationHandler,ExecutionPhase,Action,ObjectType,Enabled,Asynchronous,StopOnException,RegistrationOrder\n' +
      `rules,rules.js,${HANDLER_IDENTIFIERS.script},BEFORE,CREATE,DOCUMENT,yes,no,yes,1`,
    { 'rules.js': RULES },
  );
  expect(await importSheet(registration, ['--class', REGISTRATION_CLASS])).toMatchObject({ code: 0 });
});
afterAll(() => sepal.stop());

it('creates documents with their files and tags, through the handlers', async () => {
  const name = 'l’été 日本語; 100%.txt';
  const sheet = sheetOf(
    `ID,File,amount,Due date,Kind,Topics\nb-1,scans\\${name},"1.250,5",31/01/2024,loyer,"flat, Lyon"`,
    { [`scans/${name.normalize('NFD')}`]: 'the scan' },
  );
  expect(await importSheet(sheet)).toEqual({
    code: 0,
    stdout: '1 created, 0 already there, 0 refused.\n',
    stderr: '',
  });

  const document = await documentOf('b-1');
  expect(Object.fromEntries(document.tags.map(({ name, value }) => [name, value]))).toEqual({
    Amount: ['1250.50'],
    Checked: ['true'],
    DueDate: [String(Date.UTC(2024, 0, 31))],
    Kind: ['RENT'],
    Topics: ['flat', 'Lyon'],
  });
  expect(document).toMatchObject({ name, files: [{ name, formatCode: 'text/plain' }] });
  const path = `/documents/b-1/files/${document.files?.[0]?.id}/content`;
  expect(String(await api((remote) => remote.call('GET', path)))).toBe('the scan');
});

it('reports each refused row, keeps the others, and takes the mended ones on a second run', async () => {
  const rows = 'r-1,a.txt,1,\nr-2,a.txt,666,\nr-3,,much,\nr-4,absent.txt,1,\nr-5,,1,Toys\nr-6,a.txt,2,';
  const first = await importSheet(sheetOf(`id,file,Amount,Kind\n${rows}`, { 'a.txt': 'a' }));
  expect(first.code).toBe(1);
  expect(first.stdout.trim().split('\n')).toEqual([
    expect.stringMatching(/^Line 3 .*"r-2".*This amount is barred.*"rules"/),
    expect.stringMatching(/^Line 4 .*"much" in the column "Amount"/),
    expect.stringMatching(/^Line 5 .*"absent.txt" does not exist/),
    expect.stringMatching(/^Line 6 .*"Toys".*"RENT"/),
    '2 created, 0 already there, 4 refused.',
  ]);
  expect((await documentOf('r-6')).files).toHaveLength(1);

  const mended = rows
    .replace(/666|much/g, '3')
    .replace('absent', 'a')
    .replace('Toys', '');
  const second = await importSheet(sheetOf(`id,file,Amount,Kind\n${mended}`, { 'a.txt': 'a' }));
  expect(second).toMatchObject({ code: 0, stdout: '4 created, 2 already there, 0 refused.\n' });
});

it('makes no duplicates of rows without ids, however the sheet is saved again', async () => {
  const rows = Array.from({ length: 120 }, (_, at) => [`Reçu ${at % 119}`, `${at % 119}.5`]);
  const first = await importSheet(sheetOf(`name,Amount\n${rows.join('\n')}`));
  expect(first.stdout).toContain('120 created');

  const resaved = rows.map(([name, amount]) => `${amount?.replace('.', ',')}0;${name}`).reverse();
  const second = await importSheet(
    sheetOf(iconv.encode(`Amount;Name\r\n${resaved.join('\r\n')}`, 'windows-1252')),
  );
  expect(second).toMatchObject({ code: 0, stdout: '0 created, 120 already there, 0 refused.\n' });
  expect(await countNamed('Reçu')).toBe(120);
});

it('makes each document once when two imports run together', async () => {
  const sheet = sheetOf(`name\n${Array.from({ length: 60 }, (_, at) => `Race ${at}`).join('\n')}`);
  const runs = await Promise.all([importSheet(sheet), importSheet(sheet)]);
  expect(runs).toMatchObject([{ code: 0 }, { code: 0 }]);
  expect(await countNamed('Race')).toBe(60);
});

it('shows in a dry run what would happen, and stores nothing', async () => {
  const sheet = sheetOf('name,file,Amount\nDry one,a.txt,1\nDry two,,666', { 'a.txt': 'a' });
  const { code, stdout, stderr } = await importSheet(sheet, ['--dry-run', '--json']);
  const [created, refused] = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(tagValues(created.document, 'Checked')).toEqual(['true']);
  expect(refused).toMatchObject({ line: 3, outcome: 'refused', reason: expect.stringContaining('barred') });
  expect([code, stderr]).toEqual([1, 'Dry run: 1 would be created, 0 already there, 1 refused.\n']);
  expect(await countNamed('Dry')).toBe(0);
});

it('refuses an id that a document of another class has', async () => {
  const { code, stdout } = await importSheet(sheetOf('id\nrules'));
  expect([code, stdout]).toEqual([1, expect.stringContaining(`class "${REGISTRATION_CLASS}" has this id`)]);
});

it("uploads a file outside the sheet's folder only when allowed to", async () => {
  const outside = sheetOf('private');
  const sheet = sheetOf(`name,file\nOutside,${outside}\nLinked,link.txt`);
  symlinkSync(outside, join(dirname(sheet), 'link.txt'));
  expect((await importSheet(sheet)).stdout).toMatch(/(--files-within.*){2}0 created/s);
  expect((await importSheet(sheet, ['--files-within', dirname(outside)])).stdout).toContain('2 created');
});

it('sends nothing from an ambiguous sheet until an option settles it', async () => {
  const sheet = sheetOf('id,name,DueDate\nu-1,Unclear,2024-01-01\nu-2,Unclear,01/02/2024');
  const stopped = await importSheet(sheet);
  expect(stopped).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^Line 3.*01\/02\/2024.*--date-order.*\n$/),
  });
  expect(await countNamed('Unclear')).toBe(0);
  await importSheet(sheet, ['--date-order', 'dmy']);
  expect(tagValues(await documentOf('u-2'), 'DueDate')).toEqual([String(Date.UTC(2024, 1, 1))]);
});

it.each([
  [[], { SEPAL_PASSWORD: '' }, /Set SEPAL_PASSWORD/],
  [[], { SEPAL_PASSWORD: 'not-the-password' }, /Cannot sign in/],
  [['--class', 'Bil'], {}, /--class "Bil"/],
  [['--url', 'nowhere'], {}, /--url must be/],
])('fails in one line with %j %j', async (args, env, message) => {
  const { code, stderr } = await importSheet(sheetOf('name\na'), args, env);
  expect([code, stderr.trim().split('\n')]).toEqual([1, [expect.stringMatching(message)]]);
  expect(stderr).not.toContain('not-the-password');
});

it('refuses the later of two rows with one unique value, in a dry run too', async () => {
  const tagReferences = [{ tagName: 'Amount', unique: true }];
  await api((remote) =>
    remote.post('/documentclass', [
      { id: 'Lot', category: 'DOCUMENT', extends: 'Paper', data: { ACL: 'acl-bills' }, tagReferences },
    ]),
  );
  const sheet = sheetOf('name,Amount\nlot a,1.5\nlot b,2\nlot c,1.50');

  for (const flags of [['--dry-run'], []]) {
    const { code, stdout } = await importSheet(sheet, ['--class', 'Lot', ...flags]);
    expect([code, stdout.match(/^Line .*/gm)]).toEqual([
      1,
      [expect.stringMatching(/^Line 4 .*"Amount" is unique/)],
    ]);
  }
  expect(await countNamed('lot ')).toBe(2);
});
