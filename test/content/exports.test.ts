import { randomBytes } from 'node:crypto';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { beforeAll, describe, expect, test } from 'vitest';
import { type Api, component, type Tags, valuesOf, where } from '../support/api.js';
import { queryOnce } from '../support/database.js';
import { addDocument, download, read, ref, unzip, VETO } from '../support/fixtures.js';
import { runSepal, scratchFolder } from '../support/server.js';
import { useServer } from '../support/shared-server.js';

// With one connection, an export that held it would stop every other request.
const sepal = useServer({ env: { SEPAL_DATABASE_CONNECTIONS: '1' } });

const exported = (api: Api, request: object, query = '') =>
  download(api, `/documents/search/csv${query}`, { method: 'POST', body: JSON.stringify(request) });
const rowsOf = (bytes: Buffer) =>
  parse<Record<string, string>>(bytes, { delimiter: ';', bom: true, columns: true });

describe('CSV', () => {
  const TAGS = {
    Note: 'TEXT',
    Amount: 'CURRENCY',
    Rate: 'FLOAT',
    Due: 'DATE',
    Paid: 'BOOLEAN',
    Sites: { type: 'STRING', multivalued: true },
  };
  const bills = {
    ...where('classid', 'EQUALS_TO', 'Bill'),
    selectClause: { fields: ['name', ...Object.keys(TAGS)] },
  };
  async function scopeWith(documents: Record<string, Tags>) {
    const admin = await sepal.newScope();
    await admin.defineClass('Bill', TAGS);
    for (const [id, tags] of Object.entries(documents))
      await addDocument(admin, id, { classId: 'Bill', tags });
    return admin;
  }

  test("has FlowerDocs' defaults, by POST and by GET", async () => {
    const admin = await scopeWith({
      b1: { Note: 'Été; 5 €', Amount: -3, Due: '2026-03-31', Sites: ['A§1', 'B'] },
    });
    const request = {
      ...bills,
      selectClause: { fields: ['acl', 'status', 'id', 'Note', 'Amount', 'Due', 'Paid', 'Sites'] },
    };
    const { bytes, headers } = await exported(admin, request, '?isAsync=true');
    expect(headers.get('content-type')).toBe('text/csv; charset=windows-1252');
    expect(iconv.decode(bytes, 'windows-1252')).toBe(
      'id;Note;Amount;Due;Paid;Sites\r\nb1;"Été; 5 €";-3.00;2026-03-31T00:00:00.000Z;;"A§1,B"\r\n',
    );
    const query = new URLSearchParams({ searchRequest: JSON.stringify(request) });
    expect((await download(admin, `/documents/search/csv?${query}`)).bytes).toEqual(bytes);

    await admin.post('/tagclass/Note', [
      { type: 'TEXT', displayNames: [{ language: 'FR', value: 'Libellé' }] },
    ]);
    const french = await exported(admin, request, '?locale=fr_FR&charset=utf-8&valueSeparator=|');
    expect(rowsOf(french.bytes)).toMatchObject([{ Libellé: 'Été; 5 €', Sites: 'A§1|B' }]);
    expect(
      await admin.post('/documents/search/csv', { searchCriteria: [{ name: 'name', value: 'none' }] }),
    ).toBe('id;name;classid;creationDate;lastUpdateDate\r\n');
    expect(await admin.outcome('POST', '/documents/search/csv', where('Colour', 'EMPTY'))).toBe('400 F00031');
  });

  test('gives a spreadsheet no formula to run', async () => {
    const formulas = ['=1+1', '+1', '-1+1', '@SUM(A1)', '\t=1', '＝1'];
    const admin = await scopeWith(Object.fromEntries(formulas.map((Note, at) => [`=${at}`, { Note }])));
    const rows = rowsOf((await exported(admin, bills)).bytes).reverse();
    expect(rows.map(({ id, Note }) => [id, Note])).toEqual(
      formulas.map((formula, at) => [`'=${at}`, `'${formula}`]),
    );
  });

  test.each([
    ['windows-1252', 'Crème brûlée à 5 €'],
    ['utf-8', 'l’été 日本語 😀'],
    // As windows-1252, a reader would take these for UTF-8.
    ['utf-8', 'Ã© is how é breaks'],
  ])('in %s, %s is read back by sepal import', async (charset, Note) => {
    const documents = {
      b1: { Note, Amount: '1250.50', Rate: '1.234', Due: '1770621330250', Paid: 'true', Sites: ['A', 'B'] },
      b2: { Note: '=A1; "two"\nlines', Amount: '-3.00', Due: '-86400000' },
      b3: { Note: "'=quoted" },
    };
    const admin = await scopeWith(documents);
    const { bytes, headers } = await exported(admin, bills);
    expect(headers.get('content-type')).toBe(`text/csv; charset=${charset}`);
    await admin.delete('/documents/b1,b2,b3');

    const sheet = join(scratchFolder(), 'bills.csv');
    writeFileSync(sheet, bytes);
    const args = ['import', sheet, '--class', 'Bill', '--url', admin.url, '--scope', admin.scope];
    const { code, stderr } = await runSepal(args, { SEPAL_PASSWORD: sepal.server.adminPassword });
    expect(code, stderr).toBe(0);
    for (const [id, tags] of Object.entries(documents))
      expect(valuesOf(await read(admin, `/documents/${id}`))).toEqual(tags);
  });

  describe('of many pages', () => {
    const COUNT = 2100;
    const request = { ...bills, orderClauses: [{ name: 'Amount', ascending: true }], max: 5 };
    let admin: Api;
    beforeAll(async () => {
      admin = await scopeWith({});
      const all = Array.from({ length: COUNT }, (_, at) =>
        component('Bill', { Amount: at % 4 ? at % 3 : undefined, Note: 'private' }),
      );
      for (let at = 0; at < COUNT; at += 700) await admin.post('/documents', all.slice(at, at + 700));
    });

    test('holds every match once, in order', async () => {
      const rows = rowsOf((await exported(admin, request)).bytes);
      expect([rows.length, new Set(rows.map(({ id }) => id)).size]).toEqual([COUNT, COUNT]);
      const amounts = rows.map(({ Amount }) => Amount || 'none');
      expect(amounts).toEqual(amounts.toSorted());
    });

    test('passes each page through the handlers, before and after', async () => {
      const handlers = [
        await admin.addHandler({
          on: 'BEFORE SEARCH DOCUMENT',
          script: `var clause = new AndClause();
            clause.getCriteria().add(CriterionBuilder.field('Amount').operator(Operators.LESS_THAN).value('2').build());
            request.getFilterClauses().add(clause);`,
        }),
        await admin.addHandler({
          on: 'AFTER SEARCH DOCUMENT',
          script: `response.getResults().forEach((row) => row.getFields().forEach((field) => {
              if (field.getName() == 'Note') field.setValue('one of ' + response.getFound());
            }));`,
        }),
      ];
      const rows = rowsOf((await exported(admin, request)).bytes);
      expect(rows).toHaveLength(1050);
      expect(new Set(rows.map(({ Note }) => Note))).toEqual(new Set(['one of 1050']));
      await admin.delete(`/documents/${handlers.join()}`);
    });

    test('is refused, and never cut short unseen, when a later page is vetoed', async () => {
      const handler = await admin.addHandler({
        on: 'BEFORE SEARCH DOCUMENT',
        script: `if (request.getStart() > 0) ${VETO}`,
      });
      expect((await exported(admin, request)).status).toBe(422);
      await expect(exported(admin, request, '?charset=utf-8')).rejects.toThrow();
      await admin.delete(`/documents/${handler}`);
    });

    test('holds no connection while the client does not read', async () => {
      await admin.addHandler({
        on: 'AFTER SEARCH DOCUMENT',
        script: "response.getResults().forEach((row) => row.getFields().get(0).setValue('x'.repeat(2500)));",
      });
      const reply = await fetch(`${admin.url}/rest/documents/search/csv`, {
        method: 'POST',
        headers: { token: admin.token },
        body: JSON.stringify(request),
      });
      expect(reply.headers.get('content-type')).toBe('text/csv; charset=utf-8');
      await addDocument(admin, 'meanwhile');
      const open =
        "SELECT FROM pg_stat_activity WHERE datname = current_database() AND state = 'idle in transaction'";
      await expect.poll(() => queryOnce(sepal.server.databaseUrl, open)).toEqual([]);
      expect(rowsOf(Buffer.from(await reply.arrayBuffer()))).toHaveLength(COUNT);
    });
  });
});

describe('ZIP', () => {
  let admin: Api;
  const entriesAt = async (path: string, query = '') =>
    unzip((await download(admin, `${path}/content/archive/${query}`)).bytes);
  beforeAll(async () => {
    admin = await sepal.newScope();
    await addDocument(admin, 'one', { files: { 'a.txt': 'first' } });
    await addDocument(admin, 'two', { files: { 'A.txt': 'second', 'b.txt': 'third' } });
    const [file] = (await addDocument(admin, 'deep', { files: { 'c.txt': 'fourth' } })).files;
    await admin.post(`/documents/deep/files/${file.id}/name`, '../c.txt');
    await addDocument(admin, 'bare');
    const names = { top: 'Dossier été', inner: '/etc', empty: 'Empty' };
    await admin.post(
      '/folders',
      Object.entries(names).map(([id, name]) => component('Folder', {}, { id, name })),
    );
    await admin.put('/folders/top/children', [ref('one'), ref('two'), ref('bare'), ref('inner', 'FOLDER')]);
    await admin.put('/folders/inner/children', [ref('deep'), ref('one')]);
    const searches = [
      { id: 'named', request: where('name', 'EQUALS_TO', 'one') },
      { id: 'folders', category: 'FOLDER', request: where('id', 'EQUALS_TO', 'inner') },
      { id: 'itself', category: 'VIRTUAL_FOLDER', request: {} },
    ];
    await admin.defineClass('View', {}, { category: 'VIRTUAL_FOLDER', searches });
    await admin.create('/virtualFolder', component('View', {}, { id: 'view' }));
  });

  const FLAT = { 'a.txt': 'first', 'A (2).txt': 'second', 'b.txt': 'third' };
  test.each<[string, string, object]>([
    ['/documents/one,two', '', FLAT],
    ['/folders/top', '?isAsync=true', FLAT],
    ['/folders/top', '?recursive=true', { ...FLAT, '.._c.txt': 'fourth' }],
    [
      '/folders/top',
      '?recursive=true&flatten=false',
      {
        'a.txt': 'first',
        'two/A.txt': 'second',
        'two/b.txt': 'third',
        '_etc/.._c.txt': 'fourth',
        '_etc/a.txt': 'first',
      },
    ],
    [
      '/documents/bare',
      '?includeMetaData=true',
      { 'bare.metadata.json': expect.stringContaining('"classId": "Document"') },
    ],
    ['/virtualFolder/view', '', { 'a.txt': 'first' }],
    [
      '/virtualFolders/view',
      '?recursive=true&flatten=false',
      { 'named/a.txt': 'first', 'folders/_etc/.._c.txt': 'fourth', 'folders/_etc/a.txt': 'first' },
    ],
  ])('of %s%s', async (path, query, entries) => {
    expect(await entriesAt(path, query)).toEqual(entries);
  });

  test('is named, or refused with a reason', async () => {
    const nameAt = async (query: string) =>
      (await download(admin, `/folders/top/content/archive${query}`)).headers.get('content-disposition');
    expect(await nameAt('')).toContain("filename*=UTF-8''Dossier%20%C3%A9t%C3%A9.zip");
    expect(await nameAt('?name=all.zip')).toBe('attachment; filename="all.zip"');
    expect(await admin.outcome('GET', '/folders/empty/content/archive')).toBe('404 T01503');
    expect(await admin.outcome('GET', '/documents/one,none/content/archive')).toBe('404 F00012');
    expect(await admin.outcome('GET', '/folders/top/content/archive?format=application/x-tar')).toBe(
      '400 F00000',
    );
  });

  test("leaves out of a folder what a handler refuses, and obeys a search's handlers", async () => {
    const handlers = [
      await admin.addHandler({
        on: 'BEFORE GET_CONTENT DOCUMENT',
        filter: where('name', 'EQUALS_TO', 'two'),
        script: VETO,
      }),
      await admin.addHandler({ on: 'AFTER SEARCH DOCUMENT', script: 'response.getResults().clear();' }),
    ];
    const { bytes, headers } = await download(admin, '/folders/top/content/archive');
    expect([await unzip(bytes), headers.get('x-left-out')]).toEqual([{ 'a.txt': 'first' }, '1']);
    expect(await admin.outcome('GET', '/virtualFolder/view/content/archive')).toBe('404 T01503');
    await admin.delete(`/documents/${handlers.join()}`);
  });

  test('breaks off when a file is lost or the client leaves, and the server goes on', async () => {
    const { files } = await addDocument(admin, 'large', {
      files: { 'a.bin': randomBytes(20_000_000), 'b.bin': 'lost' },
    });
    const url = `${admin.url}/rest/documents/large/content/archive`;
    await (await fetch(url, { headers: { token: admin.token } })).body!.cancel();

    const { dataDir } = sepal.server;
    const lost = readdirSync(dataDir, { recursive: true, encoding: 'utf8' }).find((path) =>
      path.endsWith(files[1].id),
    );
    rmSync(join(dataDir, lost!));
    await expect(download(admin, '/documents/large/content/archive')).rejects.toThrow();
    expect(await admin.outcome('GET', `/documents/large/files/${files[1].id}/content`)).toBe('500 T00702');
  });
});
