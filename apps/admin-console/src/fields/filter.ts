import { isRecord } from '#domain';
import type { Operator } from '#search';

export interface Condition {
  name: string;
  operator: Operator;
  values: string[];
}

/** A filter clause, as the API takes it. */
export interface Clause {
  type: 'AndClause' | 'OrClause';
  criteria: Condition[];
  clauses: Clause[];
}

export function allOf(criteria: Condition[], clauses: Clause[] = []): Clause {
  return { type: 'AndClause', criteria, clauses };
}

export function anyOf(criteria: Condition[], clauses: Clause[] = []): Clause {
  return { type: 'OrClause', criteria, clauses };
}

export function condition(name: string, operator: Operator, ...values: string[]): Condition {
  return { name, operator, values };
}

const recordsIn = (list: unknown): Record<string, unknown>[] => [list].flat().filter(isRecord);

/** A clause in any spelling that the API accepts. What is not one gives an empty clause. */
export function toClause(given: unknown): Clause {
  if (!isRecord(given)) return allOf([]);
  const criteria = recordsIn(given.criteria).map(({ name, operator = 'EQUALS_TO', values = [] }) =>
    condition(String(name), String(operator) as Operator, ...[values].flat().map(String)),
  );
  const join = String(given.type ?? given['@class']).endsWith('OrClause') ? anyOf : allOf;
  return join(criteria, [...recordsIn(given.clauses), ...recordsIn(given.filterClauses)].map(toClause));
}

/** A request's filter as one clause. */
export function filterOf(request: { filterClauses?: unknown } | undefined): Clause {
  const clauses = recordsIn(request?.filterClauses).map(toClause);
  if (clauses.length === 1 && clauses[0]) return clauses[0];
  const all = clauses.filter(({ type }) => type === 'AndClause');
  return allOf(
    all.flatMap(({ criteria }) => criteria),
    [...all.flatMap((clause) => clause.clauses), ...clauses.filter(({ type }) => type === 'OrClause')],
  );
}

export function conditionsOf({ criteria, clauses }: Clause): Condition[] {
  return [...criteria, ...clauses.flatMap(conditionsOf)];
}

export function takesValues(operator: Operator): boolean {
  return !['EMPTY', 'NOT_EMPTY', 'DISPLAY'].includes(operator);
}

export function isComplete({ operator, values }: Condition): boolean {
  return !takesValues(operator) || values.filter(Boolean).length >= (operator === 'BETWEEN' ? 2 : 1);
}

/** Without the conditions that are still being typed. */
export function completePart({ type, criteria, clauses }: Clause): Clause {
  return {
    type,
    criteria: criteria.filter(isComplete),
    clauses: clauses.map(completePart).filter((clause) => conditionsOf(clause).length > 0),
  };
}
