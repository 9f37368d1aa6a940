import { all, criterion } from './search-cases.js';

/** A search, and the same on one plain table. */
export interface PlainCase {
  name: string;
  request: object;
  where: string;
  order?: string;
  groupBy?: string;
}

/** A column and a btree for each field. */
export const PLAIN_TABLE = `
  CREATE TABLE plain_documents AS
    SELECT id, name, class_id, acl, created_at,
      jsonb_path_query_first(body, '$.tags[*] ? (@.name == "B_ClientName").value[0]') #>> '{}' AS client,
      (jsonb_path_query_first(body, '$.tags[*] ? (@.name == "Amount").value[0]') #>> '{}')::numeric AS amount,
      jsonb_path_query_first(body, '$.tags[*] ? (@.name == "CostCentre").value[0]') #>> '{}' AS cost_centre,
      jsonb_path_query_first(body, '$.tags[*] ? (@.name == "Reference").value[0]') #>> '{}' AS reference
    FROM (SELECT id, name, class_id, acl, created_at, category, body::jsonb FROM components OFFSET 0) stored WHERE category = 'DOCUMENT';
  ${['id', 'name', 'class_id', 'created_at', 'client', 'amount', 'cost_centre', 'reference']
    .map((column) => `CREATE INDEX ON plain_documents (${column});`)
    .join('')}`;

const where = (...criteria: object[]): object => ({ filterClauses: [all(...criteria)] });
const receipts = criterion('classid', 'EQUALS_TO', 'Receipt');
const legal = criterion('CostCentre', 'EQUALS_TO', 'Legal');
const twoTags = where(legal, criterion('Amount', 'GREATER_THAN', '5000'));

export const PLAIN_CASES: PlainCase[] = [
  {
    name: 'Rare substring of a name',
    request: where(criterion('name', 'CONTAINS', 'eppeli')),
    where: "name ILIKE '%eppeli%'",
  },
  {
    name: 'Class and tag substring',
    request: where(receipts, criterion('B_ClientName', 'CONTAINS', 'Dupont')),
    where: "class_id = 'Receipt' AND client ILIKE '%dupont%'",
  },
  { name: 'Tag equals', request: where(legal), where: "cost_centre = 'Legal'" },
  {
    name: 'Class and tag differs',
    request: where(receipts, criterion('CostCentre', 'DIFFERENT', 'Legal')),
    where: "class_id = 'Receipt' AND cost_centre <> 'Legal'",
  },
  {
    name: 'Common substring of a name',
    request: where(criterion('name', 'CONTAINS', 'receipt')),
    where: "name ILIKE '%receipt%'",
  },
  {
    name: 'Class, newest first',
    request: { ...where(receipts), orderClauses: [{ name: 'creationDate', ascending: false }] },
    where: "class_id = 'Receipt'",
  },
  { name: 'Tag equals and number over', request: twoTags, where: "cost_centre = 'Legal' AND amount > 5000" },
  {
    name: 'The same, sorted by a third tag',
    request: { ...twoTags, orderClauses: [{ name: 'Reference', ascending: true }] },
    where: "cost_centre = 'Legal' AND amount > 5000",
    order: 'reference',
  },
  {
    name: 'Facet over a class',
    request: { ...where(receipts), aggregation: { field: 'CostCentre' } },
    where: "class_id = 'Receipt'",
    groupBy: 'cost_centre',
  },
];

/** The page, the count and the buckets. */
export function plainStatements(
  { where, order = 'created_at DESC', groupBy }: PlainCase,
  access = 'true',
): string[] {
  const matches = `FROM plain_documents WHERE ${where} AND ${access}`;
  return [
    `SELECT id, name, class_id, created_at ${matches} ORDER BY ${order} LIMIT 20`,
    `SELECT count(*)::int ${matches}`,
    ...(groupBy ? [`SELECT ${groupBy} AS name, count(*)::int ${matches} GROUP BY 1 ORDER BY 2 DESC, 1`] : []),
  ];
}
