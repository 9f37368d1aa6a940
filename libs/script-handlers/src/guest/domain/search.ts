import { listFrom, type List } from '../java/list.js';
import {
  always,
  type AnyBean,
  bean,
  beanOf,
  flag,
  fromJson,
  id,
  listOf,
  number,
  ORIGINAL,
  text,
  type Codec,
} from './bean.js';

const SEARCH_PACKAGE = 'com.flower.docs.domain.search';

/** For a class that holds more of its own kind. */
function deferred<T>(codec: () => Codec<T>): Codec<T> {
  return { read: (value) => codec().read(value), write: (value, original) => codec().write(value, original) };
}

export class Criterion extends bean({ name: text, operator: text, type: text, values: listOf(text) }) {}

export class Criteria extends bean({ criteria: listOf(beanOf(Criterion)) }) {}

export class FilterClause extends bean(
  { type: text, clauses: listOf(deferred((): Codec<AnyBean | null> => clauseCodec)) },
  Criteria,
) {
  get filterClauses(): List<AnyBean> {
    return this.getClauses();
  }

  set filterClauses(clauses: unknown) {
    this.setClauses(clauses);
  }

  getFilterClauses(): List<AnyBean> {
    return this.getClauses();
  }

  setFilterClauses(clauses: unknown): void {
    this.setClauses(clauses);
  }
}

export class AndClause extends FilterClause {
  override type = `${SEARCH_PACKAGE}.AndClause`;
}

export class OrClause extends FilterClause {
  override type = `${SEARCH_PACKAGE}.OrClause`;
}

export const clauseCodec = beanOf<FilterClause>(FilterClause, (json) => {
  const { '@class': className, filterClauses, clauses, ...rest } = json;
  const type = text.read(rest.type ?? className) ?? `${SEARCH_PACKAGE}.AndClause`;
  const nested = [...listFrom(clauses), ...listFrom(filterClauses)];
  const Class = /(^|\.)or(clause)?$/i.test(type) ? OrClause : AndClause;
  return fromJson<FilterClause>(Class, { ...rest, type, clauses: nested.length > 0 ? nested : undefined });
});

export class OrderClause extends bean({ name: text, type: text, ascending: flag }) {
  constructor(name?: unknown, type?: unknown, ascending?: unknown) {
    super();
    this.setName(name);
    this.setType(type);
    this.setAscending(ascending);
  }

  override toJSON(): Record<string, unknown> {
    const json = super.toJSON();
    // One that a script made says which way it sorts; one that came without a direction keeps none.
    return this[ORIGINAL] ? json : { ...json, ascending: this.getAscending() };
  }
}

export class SelectClause extends bean({ fields: listOf(text) }) {}

export class FieldAggregation extends bean({
  field: text,
  nested: listOf(deferred((): Codec<AnyBean | null> => beanOf(FieldAggregation))),
}) {
  constructor(field?: unknown) {
    super();
    this.setField(field);
  }
}

class ContextEntry extends bean({ key: text, value: text }) {}

export class SearchRequest extends bean({
  selectClause: always(SelectClause),
  filterClauses: listOf(clauseCodec),
  orderClauses: listOf(beanOf(OrderClause)),
  start: number,
  max: number,
  aggregation: beanOf(FieldAggregation),
  context: listOf(beanOf(ContextEntry)),
  text,
  countUpTo: number,
}) {
  override toJSON(): Record<string, unknown> {
    const json = super.toJSON();
    return this.getSelectClause().getFields().isEmpty() ? { ...json, selectClause: undefined } : json;
  }
}

export class ResultField extends bean({ name: text, value: text }) {
  constructor(name?: unknown, value?: unknown) {
    super();
    this.setName(name);
    this.setValue(value);
  }
}

export class SearchResult extends bean({ id, fields: listOf(beanOf(ResultField)) }) {
  getFieldValue(name: string): string | null {
    return this.getFields().find((field) => field.name === name)?.value ?? null;
  }
}

export class Bucket extends bean({
  name: text,
  count: number,
  children: listOf(deferred((): Codec<AnyBean | null> => beanOf(Bucket))),
}) {}

export class SearchResponse extends bean({
  found: number,
  more: flag,
  results: listOf(beanOf(SearchResult)),
  buckets: listOf(beanOf(Bucket)),
}) {}
