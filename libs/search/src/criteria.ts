import { DATE_FORMS, invalid, parseSpan, quote, type Category, type Model } from '#domain';
import { CLASS_ID, classesDeclaring, type Field, type FieldKind } from './fields.js';
import {
  allOf,
  anyOf,
  isAmong,
  isComparison,
  not,
  type FieldTest,
  type Filter,
  type Test,
} from './filter.js';
import { checkLimit, SEARCH_LIMITS } from './limits.js';
import { OR_CLAUSE, type Criterion, type FilterClause, type Operator } from './request.js';
import { comparable, compareValues } from './values.js';

const TESTS: Record<Operator, Test> = {
  EQUALS_TO: 'equals',
  DIFFERENT: 'equals',
  CONTAINS: 'contains',
  NOT_CONTAINS: 'contains',
  STARTS_WITH: 'startsWith',
  ENDS_WITH: 'endsWith',
  LESS_THAN: '<',
  LESS_THAN_OR_EQUALS_TO: '<=',
  GREATER_THAN: '>',
  GREATER_THAN_OR_EQUALS_TO: '>=',
  BETWEEN: 'between',
  EMPTY: 'present',
  NOT_EMPTY: 'present',
  DISPLAY: 'present',
};

const EXPECTED: Partial<Record<FieldKind, string>> = {
  number: 'a number with a point for decimals, such as 3.5',
  date: `a date as ${DATE_FORMS}`,
  boolean: '"true" or "false"',
};

export function isNegation(operator: Operator): boolean {
  return operator === 'DIFFERENT' || operator === 'NOT_CONTAINS' || operator === 'EMPTY';
}

export function isPattern(test: Test): boolean {
  return test === 'contains' || test === 'startsWith' || test === 'endsWith';
}

/** The first and last value that a given one stands for. They differ for a day. */
function spanOf(kind: FieldKind, text: string): [string, string] | undefined {
  const value = comparable(kind, text);
  if (value === undefined) return undefined;
  return [value, kind === 'date' ? String(parseSpan(text.trim())?.[1]) : value];
}

/** The positive test of a criterion. Refuses an operator or a value that does not suit the field. */
export function checkTest<F extends Field>(field: F, { name, operator, values }: Criterion): FieldTest<F> {
  const test = TESTS[operator];
  const unsuited = (remedy: string): Error =>
    invalid('F00023', `${operator} does not apply to ${quote(name)}. Use ${remedy}.`, { field: name });
  if (field.source === 'content') {
    if (test !== 'contains' && test !== 'equals' && test !== 'startsWith' && test !== 'present') {
      throw unsuited(
        'CONTAINS or NOT_CONTAINS for words, STARTS_WITH, EQUALS_TO for a phrase, EMPTY or NOT_EMPTY',
      );
    }
    checkLimit(values.length, SEARCH_LIMITS.patterns, 'values to look for inside text');
    for (const { length } of values)
      checkLimit(length, SEARCH_LIMITS.patternLength, 'characters in a phrase');
  }
  if (isPattern(test)) {
    // A date or a FLOAT has many spellings, so looking inside its text would find by chance.
    if (field.kind === 'date' || (field.source === 'tag' && field.type === 'FLOAT')) {
      throw unsuited('BETWEEN, LESS_THAN, GREATER_THAN or EQUALS_TO');
    }
    return { kind: 'test', field, test, values: [...new Set(values)] };
  }

  const spans = values.map((value) => {
    const span = spanOf(field.kind, value);
    if (span) return span;
    const reason = `${quote(name)} cannot be compared with ${quote(value)}. Give ${EXPECTED[field.kind] ?? 'text'}.`;
    throw invalid('F00036', reason, { field: name });
  });
  if (test === 'equals' && spans.some(([first, last]) => first !== last))
    return { kind: 'test', field, test: 'between', values: spans.flat() };
  const isUpTo = (at: number): boolean => test === '>' || test === '<=' || (test === 'between' && at === 1);
  const checked = spans.map(([first, last], at) => (isUpTo(at) ? last : first));
  if (!isComparison(test)) {
    return { kind: 'test', field, test, values: test === 'between' ? checked : [...new Set(checked)] };
  }
  // Of several bounds, the loosest decides.
  checked.sort((a, b) => compareValues(field.kind, a, b));
  return {
    kind: 'test',
    field,
    test,
    values: test.startsWith('<') ? checked.slice(-1) : checked.slice(0, 1),
  };
}

/** As in FlowerDocs, a tag is EMPTY only where the class declares it. */
export function criterionFilter(
  model: Model,
  category: Category,
  field: Field,
  criterion: Criterion,
): Filter {
  const test = checkTest(field, criterion);
  if (criterion.operator === 'EMPTY' && field.source === 'tag') {
    return allOf([isAmong(CLASS_ID, classesDeclaring(model, category, field.name)), not(test)]);
  }
  return isNegation(criterion.operator) ? not(test) : test;
}

/** Joins what criteria become. A clause that has nothing to test is left out, as is a DISPLAY criterion. */
export function foldClauses<T>(
  clauses: readonly FilterClause[],
  leaf: (criterion: Criterion) => T,
  join: { all: (parts: T[]) => T; any: (parts: T[]) => T },
): T {
  const visit = (clause: FilterClause): T[] => {
    const parts = [
      ...clause.criteria.filter(({ operator }) => operator !== 'DISPLAY').map(leaf),
      ...clause.clauses.flatMap(visit),
    ];
    if (parts.length <= 1) return parts;
    return [clause.type === OR_CLAUSE ? join.any(parts) : join.all(parts)];
  };
  return join.all(clauses.flatMap(visit));
}

export const FILTER_JOINS = { all: allOf, any: anyOf };
