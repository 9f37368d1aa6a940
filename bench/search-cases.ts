import { RARE, READABLE_ACLS, USER, wordAt } from './data.js';

export interface SearchCase {
  name: string;
  path?: string;
  request: object;
  /** Hand-written statements that each answer `found` and the same `page`. The fastest is the baseline. */
  sql: string[];
}

export const criterion = (name: string, operator: string, ...values: string[]): object => ({
  name,
  operator,
  values,
});
export const all = (...criteria: object[]): object => ({ criteria });
const any = (...criteria: object[]): object => ({
  type: 'com.flower.docs.domain.search.OrClause',
  clauses: criteria.map((one) => all(one)),
});
const filter = (max: number, ...filterClauses: object[]): object => ({ filterClauses, max });

// Twice over, since Postgres hashes a list only from nine items on, which makes a large count a quarter faster.
export const READABLE = `acl IN (${[...READABLE_ACLS, ...READABLE_ACLS].map((id) => `'${id}'`).join()})`;
const YEAR = ['1704067200000', '1735689600000'] as const;
const IN_YEAR = `created_at BETWEEN ${YEAR[0]} AND ${YEAR[1]}`;

const components = (condition: string, category = 'DOCUMENT'): string =>
  `FROM components c WHERE scope = 'default' AND category = '${category}' AND status <> 'DELETED' AND ${READABLE} AND ${condition}`;
const tags = (tag: string, condition: string): string =>
  `FROM tag_values WHERE scope = 'default' AND category = 'D' AND NOT binned AND ${READABLE} AND tag = '${tag}' AND ${condition}`;
const newest = (from: string, max: number): string =>
  `ARRAY(SELECT body ${from} ORDER BY created_at DESC, key DESC LIMIT ${max})`;
const bodiesOf = (from: string, max: number, order = 'created_at DESC, component DESC'): string =>
  `ARRAY(SELECT (SELECT body FROM components WHERE scope = 'default' AND key = component) FROM (SELECT component ${from} ORDER BY ${order} LIMIT ${max}) page)`;
const answer = (count: string, page: string): string =>
  `SELECT (SELECT count(*) ${count}) AS found, ${page} AS page`;
const hasTag = (tag: string, condition: string): string =>
  `EXISTS (SELECT FROM tag_values WHERE scope = 'default' AND component = c.key AND tag = '${tag}' AND ${condition} OFFSET 0)`;
const once = (matches: string, max: number): string =>
  `WITH m AS MATERIALIZED (${matches}) ${answer('FROM m', bodiesOf('FROM m', max))}`;

/** A condition on the components' own columns: counted and paged apart, or found once. */
function onComponents(condition: string, max: number, category?: string): string[] {
  const from = components(condition, category);
  return [answer(from, newest(from, max)), once(`SELECT key AS component, created_at ${from}`, max)];
}

/** A condition on one single-valued tag: paged from its index, by walking the newest components, or found once. */
function onTag(tag: string, condition: string, max: number, common = true): string[] {
  const from = tags(tag, condition);
  const walk = answer(from, newest(components(hasTag(tag, condition)), max));
  return [
    answer(from, bodiesOf(from, max)),
    once(`SELECT component, created_at ${from}`, max),
    ...(common ? [walk] : []),
  ];
}

function onText(word: string): string[] {
  const holders = `SELECT component FROM document_text WHERE scope = 'default' AND terms @@ '${word}'::tsquery`;
  const probed = `SELECT component, created_at FROM (${holders}) text, LATERAL (SELECT created_at ${components('key = component')} OFFSET 0) found`;
  return [
    once(`SELECT key AS component, created_at ${components(`key IN (${holders})`)}`, 20),
    once(probed, 20),
  ];
}

const receipts = criterion('classid', 'EQUALS_TO', 'Receipt');
const in2024 = criterion('creationDate', 'BETWEEN', ...YEAR);
const client = (name: string): object => criterion('B_ClientName', 'EQUALS_TO', name);
const equals = (value: string): string => `sort_text = '${value.toLowerCase()}' AND exact = '${value}'`;
const holds = (text: string): string =>
  `sort_text IS NOT NULL AND coalesce(spelled, long_folded, sort_text) LIKE '%${text}%'`;
const eitherTag = `SELECT component, created_at ${tags('B_ClientName', equals('Dupont'))} UNION SELECT component, created_at ${tags('Amount', 'number > 9950')}`;
const departments = tags('CostCentre', "sort_text IS NOT NULL AND class_id = 'Receipt'");

export const SEARCH_CASES: SearchCase[] = [
  {
    name: 'Name contains',
    request: filter(10, all(criterion('name', 'CONTAINS', 'receipt'))),
    sql: onComponents("sort_text LIKE '%receipt%'", 10),
  },
  {
    name: 'Class, newest first',
    request: {
      ...filter(20, all(receipts)),
      selectClause: { fields: ['name', 'classid', 'creationDate'] },
      orderClauses: [{ name: 'creationDate', ascending: false }],
    },
    sql: onComponents("class_id = 'Receipt'", 20),
  },
  {
    name: 'Class and tag contains',
    request: filter(10, all(receipts, criterion('B_ClientName', 'CONTAINS', 'Dupont'))),
    sql: [...onTag('B_ClientName', `class_id = 'Receipt' AND ${holds('dupont')}`, 10)],
  },
  { name: 'Date range', request: filter(50, all(in2024)), sql: onComponents(IN_YEAR, 50) },
  {
    name: 'Either of two classes',
    request: filter(10, any(receipts, criterion('classid', 'EQUALS_TO', 'Purchase'))),
    sql: onComponents("class_id IN ('Receipt', 'Purchase')", 10),
  },
  {
    name: 'Class, date range and either of two tag values',
    request: filter(10, all(receipts, in2024), any(client('Dupont'), client('Martin'))),
    sql: onTag(
      'B_ClientName',
      `class_id = 'Receipt' AND ${IN_YEAR} AND sort_text IN ('dupont', 'martin') AND exact IN ('Dupont', 'Martin')`,
      10,
      false,
    ),
  },
  {
    name: 'Folders of a class',
    path: 'folders',
    request: filter(10, all(criterion('classid', 'EQUALS_TO', 'Project'))),
    sql: onComponents("class_id = 'Project'", 10, 'FOLDER'),
  },
  {
    name: 'Tasks of an assignee',
    path: 'tasks',
    request: filter(10, all(criterion('assignee', 'EQUALS_TO', USER.id))),
    sql: onComponents(`assignee = '${USER.id}'`, 10, 'TASK'),
  },
  {
    name: 'Tag equals',
    request: filter(20, all(criterion('CostCentre', 'EQUALS_TO', 'Legal'))),
    sql: onTag('CostCentre', equals('Legal'), 20),
  },
  {
    name: 'Number range',
    request: filter(20, all(criterion('Amount', 'BETWEEN', '1000', '2000'))),
    sql: onTag('Amount', 'number BETWEEN 1000 AND 2000', 20),
  },
  {
    name: 'Either of two tags',
    request: filter(20, any(client('Dupont'), criterion('Amount', 'GREATER_THAN', '9950'))),
    sql: [once(eitherTag, 20)],
  },
  {
    name: 'Sort by a tag',
    request: { ...filter(20, all(receipts)), orderClauses: [{ name: 'Amount', ascending: false }] },
    sql: [
      answer(
        components("class_id = 'Receipt'"),
        bodiesOf(
          tags('Amount', "number IS NOT NULL AND class_id = 'Receipt'"),
          20,
          'number DESC, created_at DESC, component DESC',
        ),
      ),
    ],
  },
  {
    name: 'Facet',
    request: { ...filter(20, all(receipts)), aggregation: { field: 'CostCentre' } },
    sql: ['exact', 'sort_text, exact'].map(
      (groups) =>
        `${onComponents("class_id = 'Receipt'", 20)[0] ?? ''}, (SELECT json_agg(b) FROM (SELECT exact, count(*) ${departments} GROUP BY ${groups}) b) AS buckets`,
    ),
  },
  {
    name: 'Full text',
    request: filter(20, all(criterion('content', 'CONTAINS', wordAt(300)))),
    sql: onText(wordAt(300)),
  },
];

/** With the scan that no index helps. */
export const RARE_SUBSTRINGS: SearchCase[] = [
  ...Object.entries({ Latin: 'eppeli', Cyrillic: 'ирижабл', CJK: '行船' }).map(([script, text]) => ({
    name: `Rare substring of a name, ${script}`,
    request: filter(20, all(criterion('name', 'CONTAINS', text))),
    sql: [once(`SELECT key AS component, created_at ${components(`sort_text LIKE '%${text}%'`)}`, 20)],
  })),
  {
    name: 'Rare substring of a tag',
    request: filter(20, all(criterion('B_ClientName', 'CONTAINS', 'uixoti'))),
    sql: [once(`SELECT component, created_at ${tags('B_ClientName', "sort_text LIKE '%uixoti%'")}`, 20)],
  },
];

/** Each finds the same few at any size. */
export const FEW_HITS: Omit<SearchCase, 'sql'>[] = [
  ...RARE_SUBSTRINGS,
  { name: 'Rare tag value', request: filter(20, all(client(RARE.client))) },
  { name: 'Rare tag value, in a class', request: filter(20, all(receipts, client(RARE.client))) },
  {
    name: 'Rare number range',
    request: filter(20, all(criterion('Amount', 'GREATER_THAN', String(RARE.amount - 1)))),
  },
  { name: 'Rare word of the text', request: filter(20, all(criterion('content', 'CONTAINS', RARE.word))) },
];

/** So many criteria on the four tags, all of which the documents of one client pass. */
export function manyCriteria(count: number): object {
  const kinds = [
    (at: number) => criterion('Amount', 'GREATER_THAN', String(at)),
    (at: number) => criterion('CostCentre', 'DIFFERENT', `None ${at}`),
    (at: number) => criterion('Reference', 'GREATER_THAN', `REF ${at}`),
    (at: number) => criterion('B_ClientName', 'NOT_CONTAINS', `nobody ${at}`),
  ];
  const others = Array.from({ length: count - 1 }, (_, at) => kinds[at % kinds.length]?.(at) ?? {});
  return filter(20, all(client(RARE.client), ...others));
}
