import { CATEGORIES } from '#domain';
import type { Body } from '../project.js';
import { constantOf, type Field, type Keys } from './field.js';
import { displayNames, type Entry, type Reading } from './reading.js';

const OR_CLAUSE = 'com.flower.docs.domain.search.OrClause';

const SIGNS: Record<string, string> = {
  '=': 'EQUALS_TO',
  '!=': 'DIFFERENT',
  '<': 'LESS_THAN',
  '<=': 'LESS_THAN_OR_EQUALS_TO',
  '>': 'GREATER_THAN',
  '>=': 'GREATER_THAN_OR_EQUALS_TO',
  EQUALS: 'EQUALS_TO',
  NOT: 'DIFFERENT',
};

/** `Client: Acme`, `State: [NEW, OPEN]` or `Amount: {greaterThan: 500}`. */
function criteriaIn(reading: Reading, entry: Entry, field: Field): Body[] {
  const isClass = /^class(id)?$/i.test(field.name) && field.name !== 'Class';
  const name = isClass ? 'classid' : field.name;
  return (field.isMap ? field.entries() : [field]).map((test) => {
    const word = field.isMap ? constantOf(test.name) : 'EQUALS_TO';
    const operator = SIGNS[word] ?? word;
    if (operator === 'EMPTY') return { name, operator: test.flag() ? 'EMPTY' : 'NOT_EMPTY', values: [] };
    const values = test.texts().map((text) => (isClass ? reading.resolve(entry, text, 'cls') : text));
    return { name, operator, values };
  });
}

/** Every key must hold; under `any`, one item of the list must. */
function clauseIn(reading: Reading, entry: Entry, where: Field): Body {
  const fields = where.items().flatMap((item) => item.entries());
  const isChoice = ({ name }: Field): boolean => name === 'any';
  return {
    criteria: fields
      .filter((field) => !isChoice(field))
      .flatMap((field) => criteriaIn(reading, entry, field)),
    clauses: fields.filter(isChoice).map((any) => ({
      type: OR_CLAUSE,
      clauses: any.items().map((item) => clauseIn(reading, entry, item)),
    })),
  };
}

/** A registration's filter as the text of its file. */
export function readFilter(reading: Reading, entry: Entry, filter: Field): string {
  if (!filter.isMap && !filter.isList) return filter.text();
  const whole = filter.isMap && filter.keys().has('filterClauses');
  return JSON.stringify(
    whole ? filter.value : { filterClauses: [clauseIn(reading, entry, filter)] },
    null,
    2,
  );
}

/** What a stored search and a virtual folder's search have in common. */
export function readSearch(reading: Reading, entry: Entry, keys: Keys): Body {
  const where = keys.take('where', 'filter');
  const select = keys.take('select');
  const groups = keys.take('groupBy')?.texts() ?? [];
  const request = {
    selectClause: select && { fields: select.texts() },
    filterClauses: where && [clauseIn(reading, entry, where)],
    orderClauses: keys
      .take('orderBy')
      ?.texts()
      .map((text) => ({ name: text.replace(/\s+(asc|desc)$/i, ''), ascending: !/\sdesc$/i.test(text) })),
    aggregation: groups.reduceRight<Body | undefined>(
      (inner, field) => ({ field, nested: inner && [inner] }),
      undefined,
    ),
    max: keys.take('max')?.integer(),
  };
  return {
    ...displayNames(keys),
    category: keys.take('category')?.choice(CATEGORIES) ?? 'DOCUMENT',
    request: { ...request, ...keys.take('request')?.keys().rest() },
    ...keys.rest('name', 'data', 'recipients', 'template'),
  };
}
