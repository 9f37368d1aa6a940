import { DATE_FORMS, invalid, parseSpan, quote, quoteAll, type Fact } from '#domain';
import {
  countOf,
  OR_CLAUSE,
  type Criterion,
  type FilterClause,
  type Operator,
  type SearchRequest,
} from '#search';
import type { FactEntity } from '../../engine/facts/fact.entity.js';
import { FACT_COLUMNS, factOf, NO_DETAILS } from '../../engine/facts/facts.repository.js';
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
  ['technical', `(coalesce(details, '${NO_DETAILS}')->>'technical')`],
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

/** The conditions of being no earlier than a date, and no later. */
interface Span {
  from: () => string;
  until: () => string;
}

const DATE_TESTS: Partial<Record<Operator, (span: Span) => string>> = {
  EQUALS_TO: ({ from, until }) => `${from()} AND ${until()}`,
  GREATER_THAN: ({ until }) => `NOT ${until()}`,
  GREATER_THAN_OR_EQUALS_TO: ({ from }) => from(),
  LESS_THAN: ({ from }) => `NOT ${from()}`,
  LESS_THAN_OR_EQUALS_TO: ({ until }) => until(),
};

function columnOf(name: string): string {
  const [, column] = [...COLUMNS].find(([field]) => field.toLowerCase() === name.toLowerCase()) ?? [];
  if (column) return column;
  throw invalid('F00031', `Facts have no field ${quote(name)}. Choose among ${quoteAll(COLUMNS.keys())}.`, {
    field: name,
  });
}

function spanOf(name: string, bind: Bind, text = ''): Span {
  const span = parseSpan(text);
  if (!span)
    throw invalid('T01101', `${name} is compared with ${quote(text)}. Give ${DATE_FORMS}.`, { field: name });
  const at = (time: number): string => `${bind(new Date(time).toISOString())}::timestamptz`;
  // Facts are shown to the millisecond and stored more finely, so the last millisecond counts whole.
  return {
    from: () => `${DATE_COLUMN} >= ${at(span[0])}`,
    until: () => `${DATE_COLUMN} < ${at(span[1])} + interval '1 millisecond'`,
  };
}

function criterionSql({ name, operator, values }: Criterion, bind: Bind): string {
  const column = columnOf(name);
  if (operator === 'EMPTY') return `${column} IS NULL`;
  if (operator === 'NOT_EMPTY') return `${column} IS NOT NULL`;

  const isDate = column === DATE_COLUMN;
  if (isDate && operator === 'BETWEEN')
    return `${spanOf(name, bind, values[0]).from()} AND ${spanOf(name, bind, values[1]).until()}`;
  const [onDate, onText] = [DATE_TESTS[operator], TEXT_TESTS[operator]];
  const test = isDate
    ? onDate && ((value: string) => onDate(spanOf(name, bind, value)))
    : onText && ((value: string) => onText(column, bind(value)));
  if (!test) {
    const known = isDate ? [...Object.keys(DATE_TESTS), 'BETWEEN'] : Object.keys(TEXT_TESTS);
    throw invalid('F00023', `A fact's ${name} does not take ${operator}. Choose among ${quoteAll(known)}.`, {
      field: name,
    });
  }
  const any = values.map(test).join(' OR ');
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
  { filterClauses, orderClauses, start, max, aggregation, text, countUpTo }: SearchRequest,
): Promise<{ found: number; more?: boolean; results: Fact[] }> {
  if (text)
    throw invalid('F00031', 'Facts cannot be searched by "text". Use a criterion on their description.');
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

  const [total] = await op.db.execute<{ found: string }>(
    `SELECT count(*) AS found FROM (SELECT ${matches} LIMIT $${values.length + 1}) counted`,
    [...values, countUpTo === undefined ? null : countUpTo + 1],
  );
  const rows = await op.db.execute<FactEntity>(
    `SELECT ${FACT_COLUMNS} ${matches} ORDER BY ${order} OFFSET ${bind(start)} LIMIT ${bind(max)}`,
    values,
  );
  return { ...countOf(Number(total?.found), countUpTo), results: rows.map(factOf) };
}
