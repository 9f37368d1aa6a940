import type { Field } from './fields.js';
import type { Term } from './text/terms.js';

export type Comparison = '<' | '<=' | '>' | '>=';

/** On `content`, `contains` means all the words and `equals` the phrase. `matches` looks for one of `terms`. */
export type Test =
  'equals' | 'contains' | 'startsWith' | 'endsWith' | 'between' | 'present' | 'matches' | Comparison;

/** Holds when any value of the field passes the test against any of `values`. */
export interface FieldTest<F extends Field = Field> {
  kind: 'test';
  field: F;
  test: Test;
  /** In their comparable form. A comparison has one, `between` pairs of bounds and `present` none. */
  values: string[];
  terms?: Term[];
}

/** Negation exists only here, so missing and multiple values mean the same for every operator. */
export type Filter = FieldTest | { kind: 'not'; filter: Filter } | { kind: 'and' | 'or'; filters: Filter[] };

export const EVERYTHING: Filter = { kind: 'and', filters: [] };
export const NOTHING: Filter = { kind: 'or', filters: [] };

export function isComparison(test: Test): test is Comparison {
  return test.startsWith('<') || test.startsWith('>');
}

export function isAmong(field: Field, values: string[]): Filter {
  return values.length === 0 ? NOTHING : { kind: 'test', field, test: 'equals', values };
}

export function not(filter: Filter): Filter {
  if (filter === EVERYTHING) return NOTHING;
  if (filter === NOTHING) return EVERYTHING;
  return filter.kind === 'not' ? filter.filter : { kind: 'not', filter };
}

export function allOf(filters: readonly Filter[]): Filter {
  const parts = filters.flatMap(conjunctsOf);
  return parts.includes(NOTHING) ? NOTHING : joined('and', parts, EVERYTHING);
}

/** Equalities on one field become one test, which one index scan answers. */
export function anyOf(filters: readonly Filter[]): Filter {
  const parts: Filter[] = [];
  for (const filter of filters.flatMap((part) => (part.kind === 'or' ? part.filters : part))) {
    if (filter === EVERYTHING) return EVERYTHING;
    const at = parts.findIndex((part) => isEquality(part) && isEquality(filter) && sameField(part, filter));
    const twin = parts[at];
    if (twin?.kind === 'test' && filter.kind === 'test') {
      parts[at] = { ...twin, values: [...new Set([...twin.values, ...filter.values])] };
    } else parts.push(filter);
  }
  return joined('or', parts, NOTHING);
}

function isEquality(filter: Filter): filter is FieldTest {
  return filter.kind === 'test' && filter.test === 'equals';
}

function sameField({ field: a }: FieldTest, { field: b }: FieldTest): boolean {
  return a.source === b.source && a.name === b.name;
}

function joined(kind: 'and' | 'or', filters: Filter[], empty: Filter): Filter {
  return filters.length > 1 ? { kind, filters } : (filters[0] ?? empty);
}

export function conjunctsOf(filter: Filter): Filter[] {
  return filter.kind === 'and' ? filter.filters : [filter];
}

export function testsOf(filter: Filter): FieldTest[] {
  if (filter.kind === 'test') return [filter];
  return filter.kind === 'not' ? testsOf(filter.filter) : filter.filters.flatMap(testsOf);
}
