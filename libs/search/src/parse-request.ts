import { invalid, isRecord, listOf, parseShape, quote, suggestion, type FieldCodes } from '#domain';
import { checkLimit, SEARCH_LIMITS } from './limits.js';
import {
  AND_CLAUSE,
  criteriaOf,
  FIELD_AGGREGATION,
  OR_CLAUSE,
  searchRequestSchema,
  type Aggregation,
  type AggregationInput,
  type ClauseInput,
  type Criterion,
  type CriterionInput,
  type FilterClause,
  type Operator,
  type SearchRequest,
} from './request.js';

const VALUELESS: readonly Operator[] = ['EMPTY', 'NOT_EMPTY', 'DISPLAY'];
const PATTERNS: readonly Operator[] = ['CONTAINS', 'NOT_CONTAINS', 'STARTS_WITH', 'ENDS_WITH'];

const KEYS = {
  request: [
    'selectClause',
    'filterClauses',
    'orderClauses',
    'start',
    'max',
    'aggregation',
    'context',
    'text',
    'countUpTo',
  ],
  clause: ['criteria', 'clauses', 'filterClauses'],
};
const MARKERS = ['type', '@class', '@type', 'id'];

const CODES_BY_ENDING: [RegExp, string][] = [
  [/criteria\.operator$/, 'F00023'],
  [/(criteria|orderClauses)\.type$/, 'F00024'],
  [/criteria\.name$/, 'F00026'],
  [/criteria\.values$/, 'F00027'],
  [/^orderClauses\.name$/, 'F00029'],
  [/criteria$/, 'F00031'],
];
// Clauses nest, so the paths that have a code cannot be listed.
const CODES: FieldCodes = new Proxy(
  {},
  { get: (_codes, path) => CODES_BY_ENDING.find(([ending]) => ending.test(String(path)))?.[1] },
);

/** Checks the shape of a request, and gives its canonical form. Fields are checked by checkQuery. */
export function parseSearchRequest(input: unknown): SearchRequest {
  checkClauseCount(input);
  const given = parseShape(searchRequestSchema, input, 'request', CODES);
  refuseUnknownKeys(given, KEYS.request, 'request');

  const max = Number(given.max ?? SEARCH_LIMITS.defaultPageSize);
  if (max > SEARCH_LIMITS.pageSize) {
    const reason = `request.max is ${max}, over the limit of ${SEARCH_LIMITS.pageSize} rows a page. Page with "start".`;
    throw invalid('F00000', reason, { field: 'request.max' });
  }
  const filterClauses = listOf(given.filterClauses).map((clause, at) =>
    canonicalClause(clause, `request.filterClauses[${at}]`),
  );
  checkCriteriaSize(criteriaOf(filterClauses));
  const aggregation = given.aggregation && canonicalAggregation(given.aggregation, 1);
  if (aggregation) checkLimit(sizeOf(aggregation), SEARCH_LIMITS.aggregations, 'aggregated fields');

  const text = given.text?.trim();
  checkLimit(text?.length ?? 0, SEARCH_LIMITS.patternLength, 'characters in "text"');
  return {
    selectClause: { fields: given.selectClause?.fields ?? [] },
    filterClauses,
    orderClauses: listOf(given.orderClauses).map(({ name, type = 'STRING', ascending = false }) => ({
      name,
      type,
      ascending,
    })),
    start: Number(given.start ?? 0),
    max,
    ...(aggregation && { aggregation }),
    ...(text && { text }),
    ...(given.countUpTo !== undefined && { countUpTo: Number(given.countUpTo) }),
    context: listOf(given.context).map(({ key, name, value = '' }) => ({ key: key ?? name ?? '', value })),
  };
}

/** Runs on the raw input, so that a huge request is refused before it is copied and checked. */
function checkClauseCount(input: unknown): void {
  const count = { clauses: 0, criteria: 0, values: 0 };
  const itemsOf = (list: unknown): unknown[] => (Array.isArray(list) ? list : []);
  const visit = (clause: unknown, depth: number): void => {
    if (!isRecord(clause)) return;
    checkLimit(depth, SEARCH_LIMITS.clauseDepth, 'levels of clauses');
    const criteria = itemsOf(clause.criteria);
    checkLimit((count.criteria += criteria.length), SEARCH_LIMITS.criteria, 'criteria');
    for (const { values } of criteria.filter(isRecord)) {
      checkLimit((count.values += itemsOf(values).length), SEARCH_LIMITS.values, 'values');
    }
    for (const inner of [itemsOf(clause.clauses), itemsOf(clause.filterClauses)]) {
      checkLimit((count.clauses += inner.length), SEARCH_LIMITS.clauses, 'clauses');
      for (const item of inner) visit(item, depth + 1);
    }
  };
  visit(input, 0);
}

export function checkCriteriaSize(criteria: readonly Criterion[]): void {
  const values = criteria.flatMap((criterion) => criterion.values);
  const patterns = criteria.flatMap(({ operator, values }) => (PATTERNS.includes(operator) ? values : []));
  checkLimit(values.length, SEARCH_LIMITS.values, 'values');
  checkLimit(patterns.length, SEARCH_LIMITS.patterns, 'values to look for inside text');
  for (const { length } of values) checkLimit(length, SEARCH_LIMITS.valueLength, 'characters in a value');
  for (const { length } of patterns) {
    checkLimit(length, SEARCH_LIMITS.patternLength, 'characters in a value to look for inside text');
  }
}

/** A misspelt key would drop a filter without a word, and the search would find everything. */
function refuseUnknownKeys(given: Record<string, unknown>, known: string[], path: string): void {
  for (const [key, value] of Object.entries(given)) {
    const holdsNothing = typeof value !== 'object' || Object.keys(value ?? {}).length === 0;
    if (known.includes(key) || MARKERS.includes(key)) continue;
    if (holdsNothing && path === 'request') continue;
    throw invalid('F00031', `${path} has the unknown key ${quote(key)}.${suggestion(key, known)}`, {
      field: path,
    });
  }
}

/** The last word of a Java class name or an XML type, matched in any case. */
function classAmong(given: Record<string, unknown>, known: string[], path: string): string | undefined {
  const name = given.type ?? given['@class'] ?? given['@type'];
  if (name === undefined || name === '') return undefined;
  const short =
    typeof name === 'string' ? name.slice(Math.max(name.lastIndexOf('.'), name.lastIndexOf(':')) + 1) : '';
  const found = known.find((candidate) => candidate.toLowerCase() === short.toLowerCase());
  if (found) return found;
  throw invalid('F00031', `${path}.type is ${quote(name)}, which is not known.${suggestion(short, known)}`, {
    field: `${path}.type`,
  });
}

function canonicalClause(given: ClauseInput, path: string): FilterClause {
  refuseUnknownKeys(given, KEYS.clause, path);
  const type = classAmong(given, ['AndClause', 'OrClause', 'FilterClause'], path);
  return {
    type: type === 'OrClause' ? OR_CLAUSE : AND_CLAUSE,
    criteria: listOf(given.criteria).map((item, at) => canonicalCriterion(item, `${path}.criteria[${at}]`)),
    clauses: (['clauses', 'filterClauses'] as const).flatMap((key) =>
      listOf(given[key]).map((item, at) => canonicalClause(item, `${path}.${key}[${at}]`)),
    ),
  };
}

function canonicalCriterion(given: CriterionInput, path: string): Criterion {
  const { name, operator = 'EQUALS_TO', type = 'STRING' } = given;
  const values = VALUELESS.includes(operator) ? [] : listOf(given.values);
  const details = { field: `${path}.values` };
  if (operator === 'BETWEEN' && values.length !== 2) {
    const reason = `BETWEEN on ${quote(name)} has ${values.length} values. Give two: the lower bound, then the upper.`;
    throw invalid('F00027', reason, details);
  }
  if (values.length === 0 && !VALUELESS.includes(operator)) {
    const reason = `${operator} on ${quote(name)} has no value. Give "values": ["..."], or use EMPTY or NOT_EMPTY.`;
    throw invalid('F00027', reason, details);
  }
  return { name, operator, type, values };
}

function canonicalAggregation(given: AggregationInput, depth: number): Aggregation | undefined {
  checkLimit(depth, SEARCH_LIMITS.aggregationDepth, 'levels of aggregation');
  classAmong(given, ['FieldAggregation', 'Aggregation'], 'request.aggregation');
  refuseUnknownKeys(given, ['field', 'nested'], 'request.aggregation');
  const nested = listOf(given.nested).flatMap((inner) => canonicalAggregation(inner, depth + 1) ?? []);
  if (given.field) return { type: FIELD_AGGREGATION, field: given.field, nested };
  return nested.length > 0 ? { type: FIELD_AGGREGATION, nested } : undefined;
}

function sizeOf({ field, nested }: Aggregation): number {
  return nested.reduce((sum, inner) => sum + sizeOf(inner), field ? 1 : 0);
}
