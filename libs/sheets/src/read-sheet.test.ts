import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { Model, type TagClass } from '#domain';
import type { SheetOptions } from './options.js';
import { readSheet } from './read-sheet.js';

const labelled = (symbolicName: string, value: string) => ({ symbolicName, displayNames: [{ value }] });
const tagClasses: TagClass[] = [
  { id: 'Amount', type: 'CURRENCY' },
  { id: 'Count', type: 'INT' },
  { id: 'DueDate', type: 'DATE', displayNames: [{ language: 'FR', value: 'Échéance' }] },
  { id: 'Paid', type: 'BOOLEAN' },
  { id: 'Note', type: 'TEXT' },
  { id: 'Sizes', type: 'FLOAT' },
  {
    id: 'Kind',
    type: 'CHOICELIST',
    allowedValues: [labelled('GOODS', 'Matériel'), labelled('MISC', 'Other'), labelled('REST', 'Other')],
  },
];
const tagReferences = tagClasses.map(({ id }) => ({ tagName: id, multivalued: id === 'Sizes' }));
const model = new Model({
  tagClasses,
  classes: [{ id: 'Bill', category: 'DOCUMENT', data: { ACL: 'acl' }, tagReferences }],
});

function read(sheet: string | Buffer, options: SheetOptions = {}) {
  const notes: string[] = [];
  const entries = readSheet(Buffer.from(sheet), model, 'Bill', options, (note) => notes.push(note));
  return { entries, notes: notes.join('\n'), documents: entries.map(({ line, ...document }) => document) };
}

/** The first value, or the problem, of each cell of one column. */
function column(header: string, cells: string[], options: SheetOptions = {}) {
  const { entries } = read(stringify([[header], ...cells.map((cell) => [cell])], { quoted: true }), options);
  return entries.map(({ tags, problems }) => problems[0] ?? tags[0]?.value.join('|'));
}

const dates = (cells: string[], options?: SheetOptions) =>
  column('DueDate', cells, options).map((time) => new Date(Number(time)).toJSON() ?? time);

const CLEAN = 'name,Amount,DueDate\nCafé Noël,1250.50,2024-02-01\nRent €,-3,2024-12-25\n';

describe('a sheet as people save it', () => {
  it('is read into documents', () => {
    expect(
      read('id,file,Paid,Note\nb-1,scans\\a.pdf,yes,"5"" disk,\r\nboxed"\n\nb-2,,,3" nail').entries,
    ).toEqual([
      {
        line: 2,
        id: 'b-1',
        file: 'scans/a.pdf',
        tags: [
          { name: 'Note', value: ['5" disk,\nboxed'] },
          { name: 'Paid', value: ['true'] },
        ],
        problems: [],
      },
      { line: 5, id: 'b-2', tags: [{ name: 'Note', value: ['3" nail'] }], problems: [] },
    ]);
  });

  it.each<[string, string | Buffer]>([
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16 and tabs', iconv.encode(CLEAN.replaceAll(',', '\t'), 'utf-16le', { addBOM: true })],
    [
      'windows-1252 and semicolons',
      iconv.encode(CLEAN.replaceAll(',', ';').replace('.', ','), 'windows-1252'),
    ],
    ['decomposed accents', CLEAN.normalize('NFD')],
    ['no-break spaces', CLEAN.replaceAll(' ', '\u00a0')],
    ['mixed line ends', CLEAN.replace('\n', '\r').replace('\n', '\r\n')],
    ['a sep= line', `sep=:\n${CLEAN.replaceAll(',', ':')}`],
    ['a title', `Bills; by name, 2024\n\nname\n${CLEAN}`],
    ['empty rows and columns', `${CLEAN.replaceAll('\n', ',,\n  \n')},,,\n`],
    ['spaces around cells', CLEAN.replaceAll(',', ' , ')],
    ['headers as words and labels', CLEAN.replace(/.*/, 'NAME ,amount (EUR),échéance')],
    ['a repeated header', CLEAN.replace('Rent', 'name,Amount,DueDate\nRent')],
    ['a row of totals', `${CLEAN}Total,1247.5,\n`],
    ['an unknown column', CLEAN.replaceAll('\n', ',Remark\n')],
    ['other column order', CLEAN.replace(/(.*),(.*),(.*)/g, '$3,$1,$2')],
  ])('gives the same documents and ids with %s', (_, sheet) => {
    expect(read(sheet).documents).toEqual(read(CLEAN).documents);
  });

  it('says what it leaves out or assumes', () => {
    const sheet = iconv.encode('Bills\nname,Amount,Remark\nété,1,x\nTotal,1,\n', 'windows-1252');
    expect(read(sheet).notes).toMatch(/windows-1252.*"été.*\nLine 1 .*\n.*"Remark".*\nLine 4 .*totals/);
  });

  it('keeps any text, whatever the separator', () => {
    const note = fc.string({ unit: fc.constantFrom(...'ab,;|\t"\n é=') }).map((text) => text.trim());
    const property = fc.property(fc.array(note), fc.constantFrom(...',;|\t'), (notes, delimiter) => {
      const rows = notes.map((text, at) => [`d-${at}`, text]);
      const { entries } = read(stringify([['id', 'Note'], ...rows], { delimiter }));
      expect(entries.map(({ id, tags }) => [id, tags[0]?.value[0] ?? ''])).toEqual(rows);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('gives rows ids that do not depend on their order, and equal rows one each', () => {
    const ids = (rows: string) => read(`name\n${rows}`).entries.map(({ id }) => id);
    expect(new Set(ids('a\nb\na')).size).toBe(3);
    expect(ids('a\nb\na').sort()).toEqual(ids('c\nb\na\na').slice(1).sort());
  });

  it.each([
    ['b,1,250.50', /3 cells for 2 columns/],
    ['Printed on Monday', /one cell/],
    ['a,2', /Line 2 has the same id/],
    ['b,n/a', /"n\/a" in the column "Amount" is not a number/],
    ['Total,7', /row of totals/],
  ])('refuses only the row %s', (row, problem) => {
    const [good, bad] = read(`id,Amount\na,1\n${row}`).entries;
    expect(good?.problems).toEqual([]);
    expect(bad?.problems.join()).toMatch(problem);
  });

  it.each<[string | Buffer, RegExp]>([
    ['', /empty/],
    ['a,b\n1,2', /starts with "a,b".*"Amount"/],
    ['PK\x03\x04', /workbook/],
    ['name,Amont\na,1', /--column "Amont=Amount"/],
    ['name,Name\na,b', /both fill "name"/],
    ['name,Note\na,b\nc,"open\nd,e', /line 3 is not closed/],
    ['name,Note\na,"open\nb,"c"\nd,e', /line 2 is not closed/],
    ['Amount\n$1\n€2', /Line 3.*"€2".*currency/],
    [iconv.encode('name\nДоговор', 'windows-1251'), /line 2.*--encoding/],
    [iconv.encode('name\nMałgorzata', 'windows-1250'), /line 2.*--encoding/],
    [Buffer.concat([Buffer.from('name\nété\n'), Buffer.from('café', 'latin1')]), /Line 3 is not valid UTF-8/],
  ])('stops with a message at unclear sheet %#', (sheet, message) => {
    expect(() => read(sheet)).toThrow(message);
  });

  it('follows the options', () => {
    const sheet = iconv.encode('Titre,Amont\nДоговор,1', 'windows-1251');
    const options = { encoding: 'windows-1251', column: ['titre=name'], ignoreColumn: ['Amont'] };
    expect(read(sheet, options)).toMatchObject({ entries: [{ name: 'Договор', tags: [] }], notes: '' });
  });
});

describe('numbers', () => {
  it.each([
    ['1,234.50', '1234.5'],
    ['1.234,5', '1234.5'],
    ['1\u202f234,5 €', '1234.5'],
    ["CHF 1'234.5", '1234.5'],
    ['12,34,567', '1234567'],
    ['0,125', '0.125'],
    ['($3.25)', '-3.25'],
    ['3.25-', '-3.25'],
    ['−3', '-3'],
    ["'-3", '-3'],
    ['１２．５', '12.5'],
    ['1.2505E+03', '1250.5'],
    ['5e-3', '0.005'],
    ['12345678901234567890.12', '12345678901234567890.12'],
  ])('%s is %s', (text, number) => {
    expect(column('Amount', [text])).toEqual([number]);
  });

  it.each(['NaN', '#DIV/0!', 'about 5', '1,23,4', '1 2', '5%', '10²', '-', '--5'])(
    '%s is refused',
    (text) => {
      expect(column('Amount', [text])[0]).toContain('is not a number');
    },
  );

  it('settles 1.234 by the column, the type or the option, and else stops', () => {
    expect(column('Amount', ['1.234', '2,5'])).toEqual(['1234', '2.5']);
    expect(column('Amount', ['1.234', '2.5'])).toEqual(['1.234', '2.5']);
    expect(column('Amount', ['1.234'], { decimal: 'comma' })).toEqual(['1234']);
    expect(column('Count', ['1,234'])).toEqual(['1234']);
    expect(column('Count', ['12.0', '1.234'])).toEqual(['12', expect.stringContaining('not a whole number')]);
    expect(() => column('Amount', ['7', '1.234'])).toThrow(/Line 3.*"1.234".*--decimal/);
    expect(() => column('Amount', ['2.5', '2,5', '1.234'])).toThrow('--decimal');
    expect(() => column('Count', ['1.000'])).toThrow('--decimal');
  });

  it('splits a list, unless it could be one number', () => {
    expect(column('Sizes', ['1,5', '1.5, 2'])).toEqual(['1|5', '1.5|2']);
    expect(column('Sizes', ['1,5;2'], { valueSeparator: ';' })).toEqual(['1.5|2']);
    expect(() => column('Sizes', ['1,5'])).toThrow('--value-separator');
  });
});

describe('dates', () => {
  it.each([
    '2024-01-31',
    '2024/1/31',
    '31/01/2024',
    '1/31/2024 12:00 AM',
    '31.01.2024',
    '31-Jan-2024',
    'Wednesday, January 31st, 2024',
    '31 janv. 2024',
    '31 de enero de 2024',
    '2024年1月31日',
    '20240131',
    '1706659200000',
    '2024-01-31T05:30:00+05:30',
    '2024-01-30 19:00:00.000 -0500',
  ])('%s', (text) => {
    expect(dates([text])).toEqual(['2024-01-31T00:00:00.000Z']);
  });

  it.each(['2023-02-29', '13/13/2024', 'March 2024', '2024-01-31 25:00', 'soon'])('%s is refused', (text) => {
    expect(dates([text])[0]).toContain('is not a date');
  });

  it('settles 01/02/2024 by the column', () => {
    expect(dates(['01/02/2024', '25/12/2024'])[0]).toMatch(/^2024-02-01/);
    expect(dates(['01/02/2024', '12/25/2024'])[0]).toMatch(/^2024-01-02/);
    expect(() => dates(['01/02/2024', '2024-12-25', '25 Dec 2024'])).toThrow('--date-order');
  });

  it.each<[string, string, SheetOptions]>([
    ['01/02/2024', '--date-order', { dateOrder: 'dmy' }],
    ['1 Feb 24', '--first-year', { firstYear: 1950 }],
    ['45323', '--date-numbers', { dateNumbers: 'excel' }],
    ['43861', '--date-numbers', { dateNumbers: 'excel-1904' }],
    ['1706745600', '--date-numbers', { dateNumbers: 'seconds' }],
  ])('%s needs %s', (text, option, options) => {
    expect(() => dates([text])).toThrow(new RegExp(`Line 2.*"${text}".*${option}`));
    expect(dates([text], options)).toEqual(['2024-02-01T00:00:00.000Z']);
  });

  it('reads clock times in the given zone, summer time included', () => {
    expect(
      dates(['2024-03-31 01:30', '2024-03-31 3:30 pm', '2024-03-31T12:00Z'], { timeZone: 'Europe/Paris' }),
    ).toEqual(['2024-03-31T00:30:00.000Z', '2024-03-31T13:30:00.000Z', '2024-03-31T12:00:00.000Z']);
  });
});

it('reads booleans', () => {
  expect(column('Paid', ['TRUE', 'Oui', '0', 'maybe'])).toEqual([
    'true',
    'true',
    'false',
    expect.stringContaining('neither'),
  ]);
});

it('reads choices by name or label, and leaves unknown ones to the server', () => {
  expect(column('Kind', ['goods.', 'materiel', 'Toys', 'Other'])).toEqual([
    'GOODS',
    'GOODS',
    'Toys',
    expect.stringContaining('"MISC", "REST"'),
  ]);
});
