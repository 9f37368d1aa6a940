import { createHash, randomUUID } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { callerOf, formatDate, Model, type Permission } from '#domain';
import { type Execute, type QueryContext, runSearch, searchPage } from '#search';
import {
  componentOf,
  criterion,
  type Draft,
  openStore,
  queryOf,
  type Store,
  where,
} from './search-sql-fixture.js';

const grant = (principal: string, ...permission: Permission[]) => ({
  principal,
  permission,
  grant: 'ALLOW' as const,
});
const tagReferences = [
  { tagName: 'Client' },
  { tagName: 'Labels', multivalued: true },
  { tagName: 'Count' },
  { tagName: 'Total' },
];
const model = new Model({
  tagClasses: [
    { id: 'Client', type: 'STRING' },
    { id: 'Labels', type: 'STRING' },
    { id: 'Count', type: 'INT' },
    { id: 'Total', type: 'CURRENCY' },
    { id: 'Status', type: 'STRING' },
    { id: 'Ratio', type: 'FLOAT' },
  ],
  classes: [
    { id: 'Note', category: 'DOCUMENT', data: { ACL: 'open' }, tagReferences },
    {
      id: 'Payslip',
      category: 'DOCUMENT',
      data: { ACL: 'open' },
      tagReferences: [{ tagName: 'Total', access: [grant('payroll', 'READ')] }],
    },
  ],
  acls: [
    { id: 'open', entries: [grant('*', 'READ', 'READ_CONTENT')] },
    { id: 'cover-only', entries: [grant('*', 'READ')] },
  ],
});
const asAnn = { caller: callerOf('ann', [], []) };
const sortBy = (name: string, ascending = true) => ({ orderClauses: [{ name, ascending }] });
const noise = (seed: number, length: number) =>
  createHash('shake256', { outputLength: length }).update(String(seed)).digest();
const refusal = (status: number, words: string) =>
  expect.objectContaining({ status, message: expect.stringContaining(words) });

let store: Store;
beforeAll(async () => {
  store = await openStore();
});
afterAll(() => store.close());

/** A scope of its own that holds these components. */
async function scopeWith(...drafts: Draft[]) {
  const scope = randomUUID();
  const keys = await store.insert(scope, model, drafts.map(componentOf));
  const search = (request: object, context?: Partial<QueryContext>) =>
    runSearch(store.execute, scope, queryOf(model, request, context));
  const ids = async (request: object, context?: Partial<QueryContext>) =>
    (await search({ ...sortBy('creationDate'), ...request }, context)).results.map(({ id }) => id);
  return { scope, keys, search, ids };
}

describe('values', () => {
  const texts = ['a_b', 'axb', '100%', '1000', 'c\\d', 'Ärger', 'Étude', 'E\u0301tude', "'; --"];
  test.each([
    ['CONTAINS', 'a_b', ['a_b']],
    ['CONTAINS', '100%', ['100%']],
    ['CONTAINS', '\\', ['c\\d']],
    ['STARTS_WITH', '_', []],
    ['ENDS_WITH', '％', ['100%']],
    ['CONTAINS', 'ärger', ['Ärger']],
    ['CONTAINS', 'etude', ['Étude', 'E\u0301tude']],
    ['EQUALS_TO', 'E\u0301tude', ['Étude', 'E\u0301tude']],
    ['EQUALS_TO', 'étude', []],
    ['EQUALS_TO', "'; --", ["'; --"]],
  ])('%s %s finds %j, in a name, a tag or an id', async (operator, value, expected) => {
    const { ids } = await scopeWith(...texts.map((id) => ({ id, tags: { Client: [id] } })));
    for (const field of ['name', 'Client', 'id'])
      expect(await ids(where(criterion(field, operator, value)))).toEqual(expected);
  });

  test('numbers sort and compare as numbers, whatever type the criterion gives', async () => {
    const { ids } = await scopeWith(...['2', '10', '9', '-1'].map((id) => ({ id, tags: { Count: [id] } })));
    expect(await ids(sortBy('Count'))).toEqual(['-1', '2', '9', '10']);
    expect(await ids(where({ ...criterion('Count', 'GREATER_THAN', '9'), type: 'STRING' }))).toEqual(['10']);
  });

  test('DIFFERENT is the negation of EQUALS_TO', async () => {
    const { ids } = await scopeWith(
      { id: 'both', tags: { Labels: ['x', 'y'] } },
      { id: 'y', tags: { Labels: ['y'] } },
      { id: 'none' },
    );
    expect(await ids(where(criterion('Labels', 'DIFFERENT', 'x')))).toEqual(['y', 'none']);
  });

  test.each([
    ['Latin', noise(1, 3000).toString('base64')],
    [
      'CJK',
      String.fromCodePoint(...[...noise(2, 1000)].map((byte, at) => 0x20000 + byte * 150 + (at % 150))),
    ],
  ])('a long %s value is stored, and found whole', async (_script, text) => {
    const twin = `${text.slice(0, -2)}!`;
    const { ids, search } = await scopeWith(
      { id: 'long', name: text.slice(0, 2000), tags: { Client: [text] } },
      { id: 'twin', tags: { Client: [twin] } },
    );
    expect(await ids(where(criterion('Client', 'EQUALS_TO', text)))).toEqual(['long']);
    expect(await ids(where(criterion('Client', 'ENDS_WITH', text.slice(-20))))).toEqual(['long']);
    expect(await ids(where(criterion('name', 'EQUALS_TO', text.slice(0, 2000))))).toEqual(['long']);
    const { buckets } = await search({ aggregation: { field: 'Client' } });
    expect(buckets?.map(({ name }) => name)).toEqual([twin, text]);
  });
});

describe('fields', () => {
  const note = {
    id: 'n',
    name: 'Minutes',
    tags: { Labels: ['x', 'y'], Total: ['5.50'], Status: ['Late'], Gone: ['1'] },
  };
  const fieldsOf = async (request: object) => {
    const { results } = await (await scopeWith(note)).search(request);
    return results[0]?.fields.map(({ name, value }) => `${name}=${value}`);
  };

  test.each([
    [{}, ['name=Minutes', 'classid=Note', 'creationDate=1700000000000', 'lastUpdateDate=1700000000000']],
    [
      { selectClause: { fields: ['Labels', 'Client', 'ClassID', 'classid'] } },
      ['Labels=x§y', 'classid=Note'],
    ],
    [{ selectClause: { fields: ['Status', 'STATUS'] } }, ['Status=Late', 'status=VALID']],
    [{ selectClause: { fields: ['id'] }, ...where(criterion('Total', 'DISPLAY')) }, ['id=n', 'Total=5.50']],
    [
      {
        selectClause: { fields: ['id'] },
        ...where(criterion('Total', 'EQUALS_TO', '5.5')),
        context: [{ key: 'ADD_FILTERS_TO_SELECT', value: true }],
      },
      ['id=n', 'Total=5.50'],
    ],
    [{ selectClause: { fields: ['id'] }, filterClauses: [{ type: 'OrClause' }] }, ['id=n']],
  ])('%j gives %j', async (request, fields) => {
    expect(await fieldsOf(request)).toEqual(fields);
  });

  test.each([
    [where(criterion('Clint', 'EQUALS_TO', 'a')), 'Did you mean "Client"?'],
    [where(criterion('Count', 'EQUALS_TO', 'ten')), '"Count" cannot be compared with "ten"'],
    [where(criterion('creationDate', 'LESS_THAN', '01/02/2026')), 'ISO 8601'],
    [where(criterion('Ratio', 'CONTAINS', '1')), 'does not apply'],
    [where(criterion('content', 'ENDS_WITH', 'a')), 'does not apply'],
    [sortBy('content'), 'cannot be sorted on'],
    [{ aggregation: { field: 'workflow' } }, 'Only a task'],
  ])('%j is refused', (request, words) => {
    expect(() => queryOf(model, request)).toThrow(refusal(400, words));
  });
});

describe('paging', () => {
  const drafts = ['a', 'b', 'c', 'd', 'e', 'f'].map((id, at) => ({
    id,
    name: 'same',
    tags: { Labels: at === 1 ? [] : ['x', id, 'z'] },
  }));

  test.each([
    ['name', 'ab cd ef'],
    ['Labels', 'ac de fb'],
  ])('pages of 2 by %s are full, and give every id once', async (field, expected) => {
    const { ids } = await scopeWith(...drafts);
    const pages = await Promise.all([0, 2, 4].map((start) => ids({ ...sortBy(field), start, max: 2 })));
    expect(pages.map((page) => page.join('')).join(' ')).toBe(expected);
  });

  test('writes between two pages skip and repeat nothing', async () => {
    const { scope } = await scopeWith(...drafts);
    const query = queryOf(model, { max: 3 });
    const first = await searchPage(store.execute, scope, query);
    await store.execute(`DELETE FROM components WHERE scope = $1 AND id = 'd'`, [scope]);
    await store.insert(scope, model, [componentOf({ id: 'g' }), componentOf({ id: 'h' })]);
    const second = await searchPage(store.execute, scope, query, first.next);
    expect([...first.components, ...second.components].map(({ id }) => id).join('')).toBe('fedcba');
    expect(second.next).toBeUndefined();
  });

  test('a cursor that is damaged, or of another order, is refused', async () => {
    const { scope } = await scopeWith(...drafts);
    const { next = '' } = await searchPage(
      store.execute,
      scope,
      queryOf(model, { max: 1, ...sortBy('Count', false) }),
    );
    const query = queryOf(model, sortBy('Count'));
    const madeUp = [['x', '1', '1'], ['1', null, '1'], ['1', '1', '9'.repeat(19)], ['1']].map((position) =>
      Buffer.from(JSON.stringify(['+Count+creationDate', ...position])).toString('base64url'),
    );
    for (const cursor of [next, '', '%', 'e30', ...madeUp]) {
      await expect(searchPage(store.execute, scope, query, cursor)).rejects.toThrow(refusal(400, 'cursor'));
    }
  });
});

describe('hidden tags', () => {
  const drafts = [
    { id: 'note', tags: { Total: ['1.00'] } },
    { id: 'payslip', data: { classId: 'Payslip' }, tags: { Total: ['2.00'] } },
  ];
  const total = criterion('Total', 'GREATER_THAN', '0');
  const notes = criterion('classid', 'EQUALS_TO', 'Note');

  test('are absent from rows and buckets', async () => {
    const { search } = await scopeWith(...drafts);
    const request = { selectClause: { fields: ['Total'] }, aggregation: { field: 'Total' } };
    expect(await search(request, asAnn)).toEqual({
      found: 2,
      results: [
        { id: 'payslip', fields: [] },
        { id: 'note', fields: [{ name: 'Total', value: '1.00' }] },
      ],
      buckets: [{ name: '1.00', count: 1, children: [] }],
    });
    expect((await search(request, { caller: callerOf('bob', ['payroll'], []) })).buckets).toHaveLength(2);
  });

  test.each([
    where(total),
    where(criterion('Total', 'EMPTY')),
    where(total, criterion('classid', 'EQUALS_TO', 'Note', 'Payslip')),
    { filterClauses: [{ type: 'OrClause', criteria: [total, notes] }] },
    sortBy('Total'),
  ])('cannot be used by %j', (request) => {
    expect(() => queryOf(model, request, asAnn)).toThrow(refusal(403, '"Total"'));
  });

  test.each([
    where(total, notes),
    where(total, criterion('classid', 'DIFFERENT', 'Payslip')),
    {
      filterClauses: [
        {
          type: 'OrClause',
          criteria: [criterion('id', 'EQUALS_TO', 'x')],
          clauses: [{ criteria: [total, notes] }],
        },
      ],
    },
    { ...where(notes), ...sortBy('Total') },
  ])('can be used by %j', async (request) => {
    expect(await (await scopeWith(...drafts)).ids(request, asAnn)).toEqual(['note']);
  });
});

describe('content', () => {
  const texts = {
    letter: 'The quick, brown fox\0 signed l’été in\u00advoice INV-2026/17.',
    japanese: '東京都の請求書をPDFで送ります。',
    mixed: '京都と東京 brown quick',
    blank: ' ... ',
  };
  const content = (operator: string, ...values: string[]) => where(criterion('content', operator, ...values));

  test.each([
    ['CONTAINS', ['BROWN quick'], ['letter', 'mixed']],
    ['CONTAINS', ['quick wolf'], []],
    ['CONTAINS', ['wolf', 'fox'], ['letter']],
    ['CONTAINS', ['qui'], []],
    ['CONTAINS', ["l'ete invoice inv-2026"], ['letter']],
    ['CONTAINS', ['%'], []],
    ['CONTAINS', ['請求書 pdf'], ['japanese']],
    ['CONTAINS', ['東京都'], ['japanese']],
    ['CONTAINS', ['京'], ['japanese', 'mixed']],
    ['EQUALS_TO', ['quick brown'], ['letter']],
    ['NOT_CONTAINS', ['quick'], ['japanese', 'blank']],
    ['EMPTY', [], ['blank']],
    ['NOT_EMPTY', [], ['letter', 'japanese', 'mixed']],
  ])('%s %j finds %j', async (operator, values, expected) => {
    const { scope, keys, ids } = await scopeWith(...Object.keys(texts).map((id) => ({ id })));
    for (const [at, text] of Object.values(texts).entries())
      await store.setText(scope, keys[at]!, 'file', text);
    expect(await ids(content(operator, ...values))).toEqual(expected);
  });

  test('new text replaces that of its own file only', async () => {
    const { scope, keys, ids } = await scopeWith({ id: 'd' });
    const writes = [
      ['1', 'draft'],
      ['2', 'annex'],
      ['3', 'scrap'],
      ['1', 'final'],
      ['3', ''],
    ] as const;
    for (const [file, text] of writes) await store.setText(scope, keys[0]!, file, text);
    expect(await ids(content('CONTAINS', 'draft', 'scrap'))).toEqual([]);
    for (const word of ['annex', 'final']) expect(await ids(content('CONTAINS', word))).toEqual(['d']);
  });

  test('a text of megabytes is searched to its end, phrases included', async () => {
    const { scope, keys, ids } = await scopeWith({ id: 'book' });
    const body = noise(3, 900_000).toString('hex').replace(/.{24}/g, '$& the ');
    await store.setText(scope, keys[0]!, 'file', `first ${body} ${'x'.repeat(5000)} the end`);
    expect(await ids(content('CONTAINS', 'end first'))).toEqual(['book']);
    expect(await ids(content('EQUALS_TO', 'the end'))).toEqual(['book']);
    expect(await ids(content('EQUALS_TO', 'end the'))).toEqual([]);
  });

  test('a document has no text for a caller who may not open it', async () => {
    const { scope, keys, ids } = await scopeWith(
      { id: 'open' },
      { id: 'sealed', data: { ACL: 'cover-only' } },
    );
    for (const key of keys) await store.setText(scope, key, 'file', 'secret');
    expect(await ids(content('CONTAINS', 'secret'), asAnn)).toEqual(['open']);
    expect(await ids(content('NOT_CONTAINS', 'secret'), asAnn)).toEqual(['sealed']);
  });
});

describe('plans', () => {
  const SIZE = 10_000;
  const wordAt = (at: number) => noise(at, 5).toString('hex');
  let scope: string;
  beforeAll(async () => {
    const drafts = Array.from({ length: SIZE }, (_none, at) => ({
      id: `d${at}`,
      name: wordAt(at),
      data: { creationDate: formatDate(at * 1000) },
      tags: { Client: [wordAt(at)], Count: [String(at)] },
    }));
    ({ scope } = await scopeWith(...drafts));
    await store.execute(
      `INSERT INTO document_text (scope, component, file_id, overflows, terms, words, slices, starts)
        SELECT scope, key, 'f', false, ('the ' || name)::tsvector, ' the ' || name || ' ', '{}', '{}'
        FROM components WHERE scope = $1`,
      [scope],
    );
    await store.execute('VACUUM ANALYZE', []);
  });

  /** The most rows that any step of a plan went through. */
  function rowsRead(plan: any): number {
    const own = (plan['Actual Rows'] + (plan['Rows Removed by Filter'] ?? 0)) * plan['Actual Loops'];
    return Math.max(own, ...(plan.Plans ?? []).map(rowsRead));
  }

  async function explained(search: (execute: Execute) => Promise<unknown>) {
    const plans: unknown[] = [];
    await search(async (text, values) => {
      const [row] = await store.execute<any>(`EXPLAIN (ANALYZE, FORMAT JSON) ${text}`, values);
      plans.push(row['QUERY PLAN'][0].Plan);
      return store.execute(text, values);
    });
    return { indexes: JSON.stringify(plans), rows: Math.max(...plans.map(rowsRead)) };
  }

  const client = criterion('Client', 'EQUALS_TO', wordAt(7));
  const range = criterion('Count', 'BETWEEN', '10', '40');
  test.each([
    ['tag_values_by_text', where(client)],
    ['tag_values_by_text', where(criterion('Client', 'STARTS_WITH', wordAt(7).slice(0, 3)))],
    ['tag_values_by_trigram', where(criterion('Client', 'CONTAINS', wordAt(7).slice(2)))],
    ['tag_values_by_number', { ...where(range), ...sortBy('Client'), aggregation: { field: 'Client' } }],
    ['tag_values_by_number', { filterClauses: [{ type: 'OrClause', criteria: [client, range] }] }],
    ['components_by_name', where(criterion('name', 'EQUALS_TO', wordAt(7)))],
    ['components_by_words', where(criterion('name', 'CONTAINS', wordAt(7).slice(2)))],
    ['components_by_', where(criterion('creationDate', 'BETWEEN', '1000', '50000'))],
    ['document_text_by_term', where(criterion('content', 'CONTAINS', `the ${wordAt(7)}`))],
  ])('a selective search reads few rows, through %s (case %#)', async (index, request) => {
    const { indexes, rows } = await explained(async (execute) => {
      expect((await runSearch(execute, scope, queryOf(model, request, asAnn))).found).toBeGreaterThan(0);
    });
    expect(indexes).toContain(index);
    expect(rows).toBeLessThan(SIZE / 20);
  });

  test.each(['creationDate', 'name', 'Client', 'Count'])(
    'a late page by %s reads no earlier one',
    async (field) => {
      const pageOf = (max: number) => queryOf(model, { ...sortBy(field), max }, asAnn);
      const { next } = await searchPage(store.execute, scope, pageOf(SIZE - 100));
      const { rows } = await explained((execute) => searchPage(execute, scope, pageOf(20), next));
      expect(rows).toBeLessThan(SIZE / 20);
    },
  );
});
