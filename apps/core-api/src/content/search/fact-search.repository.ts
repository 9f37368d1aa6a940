import { DATE_FORMS, type Fact, invalid, parseDate, quote, quoteAll } from '#domain';
import { type Criterion, type FilterClause, type Operator, OR_CLAUSE, type SearchRequest } from '#search';
import type { FactEntity } from '../../engine/facts/fact.entity.js';
import { FACT_COLUMNS, factOf } from '../../engine/facts/facts.repository.js';
import type { Operation } from '../../engine/operations/operation.js';

type Bind = (value: unknown) => string;

const DATE_COLUMN = 'created_at';
const COLUMNS = new Map([
  ['id', 'id::text'],
  ['action', 'action'],
  ['user', 'user_id'],
  ['handler', 'handler'],
  ['objectId', 'object_id'],
  ['objectType', 'object_type'],
  ['requestId', 'request_id'],
  ['description', "(details->>'description')"],
  ['technical', "(details->>'technical')"],
  ['creationDate', DATE_COLUMN],
]);

const equals = (column: string, value: string): string => `${column} = ${value}`;
const contains = (column: string, value: string): string =>
  `strpos(lower(${column} COLLATE "default"), lower(${value})) > 0`;
const TEXT_TESTS: Partial<Record<Operator, typeof equals>> = {
  EQUALS_TO: equals,
  DIFFERENT: equals,
  CONTAINS: contains,
  NOT_CONTAINS: contains,
};

// Facts are shown to the millisecond and stored more finely, so a date stands for that whole millisecond.
const from = (date: string): string => `${DATE_COLUMN} >= ${date}::timestamptz`;
const until = (date: string): string => `${DATE_COLUMN} < ${date}::timestamptz + interval '1 millisecond'`;
const DATE_TESTS: Partial<Record<Operator, (date: string) => string>> = {
  EQUALS_TO: (date) => `${from(date)} AND ${until(date)}`,
  GREATER_THAN: (date) => `NOT ${until(date)}`,
  GREATER_THAN_OR_EQUALS_TO: from,
  LESS_THAN: (date) => `NOT ${from(date)}`,
  LESS_THAN_OR_EQUALS_TO: until,
};

function columnOf(name: string): string {
  const [, column] = [...COLUMNS].find(([field]) => field.toLowerCase() === name.toLowerCase()) ?? [];
  if (column) return column;
  throw invalid('F00031', `Facts have no field ${quote(name)}. Choose among ${quoteAll(COLUMNS.keys())}.`, {
    field: name,
  });
}

function dateOf(name: string, text = ''): string {
  const time = parseDate(text);
  if (time !== undefined) return new Date(time).toISOString();
  throw invalid('T01101', `${name} is compared with ${quote(text)}. Give ${DATE_FORMS}.`, { field: name });
}

function criterionSql({ name, operator, values }: Criterion, bind: Bind): string {
  const column = columnOf(name);
  if (operator === 'EMPTY') return `${column} IS NULL`;
  if (operator === 'NOT_EMPTY') return `${column} IS NOT NULL`;

  const isDate = column === DATE_COLUMN;
  const bound = values.map((value) => bind(isDate ? dateOf(name, value) : value));
  if (isDate && operator === 'BETWEEN') return `${from(bound[0] as string)} AND ${until(bound[1] as string)}`;
  const test = isDate ? DATE_TESTS[operator] : TEXT_TESTS[operator]?.bind(null, column);
  if (!test) {
    const known = isDate ? [...Object.keys(DATE_TESTS), 'BETWEEN'] : Object.keys(TEXT_TESTS);
    throw invalid('F00023', `A fact's ${name} does not take ${operator}. Choose among ${quoteAll(known)}.`, {
      field: name,
    });
  }
  const any = bound.map((value) => test(value)).join(' OR ');
  return operator === 'DIFFERENT' || operator === 'NOT_CONTAINS' ? `(${any}) IS NOT TRUE` : any;
}

function clauseSql({ type, criteria, clauses }: FilterClause, bind: Bind): string {
  const parts = [
    ...criteria.map((criterion) => criterionSql(criterion, bind)),
    ...clauses.map((clause) => clauseSql(clause, bind)),
  ];
  return parts.map((part) => `(${part})`).join(type === OR_CLAUSE ? ' OR ' : ' AND ') || 'true';
}

export async function searchFacts(
  op: Operation,
  { filterClauses, orderClauses, start, max, aggregation }: SearchRequest,
): Promise<{ found: number; results: Fact[] }> {
  if (aggregation) throw invalid('F00031', 'Facts cannot be aggregated. Remove "aggregation".');
  const values: unknown[] = [op.scope];
  const bind: Bind = (value) => `$${values.push(value)}`;
  const conditions = ['scope = $1', ...filterClauses.map((clause) => `(${clauseSql(clause, bind)})`)];
  const matches = `FROM facts WHERE ${conditions.join(' AND ')}`;

  const direction = (ascending = false): string => (ascending ? 'ASC' : 'DESC');
  // Ids rise with time, and have an index that gives their order.
  const sorts = orderClauses
    .map(({ name, ascending }) => ({ column: columnOf(name), ascending }))
    .map(({ column, ascending }) =>
      column === DATE_COLUMN || column === COLUMNS.get('id')
        ? `id ${direction(ascending)}`
        : `${column} ${direction(ascending)} NULLS LAST`,
    );
  const order = [...sorts, `id ${direction(orderClauses.at(-1)?.ascending)}`].join(', ');

  const [total] = await op.db.execute<{ found: string }>(`SELECT count(*) AS found ${matches}`, [...values]);
  const rows = await op.db.execute<FactEntity>(
    `SELECT ${FACT_COLUMNS} ${matches} ORDER BY ${order} OFFSET ${bind(start)} LIMIT ${bind(max)}`,
    values,
  );
  return { found: Number(total?.found), results: rows.map(factOf) };
}
