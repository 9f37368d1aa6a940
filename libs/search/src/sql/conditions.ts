import type { Caller, Model } from '#domain';
import { visibleFilter } from '../access.js';
import type { TagField } from '../fields.js';
import { EVERYTHING, type FieldTest, type Filter } from '../filter.js';
import { and, componentRow, sqlOf, type Bind, type Row, type Sql } from './statement.js';
import { isOptional, systemTestSql, tagTestSql, textTestSql } from './tests.js';

/** With `join`, Postgres may start from the index of any criterion. With `probe`, it checks row by row. */
export type Lookup = 'join' | 'probe';

/** The rows of `tag_values` that belong to a tag. */
export function ofTag(sql: Sql, alias: string, field: TagField, lookup: Lookup = 'join'): string {
  const conditions = [`${alias}.scope = ${sql.scope}`, `${alias}.tag = ${sql.bind(field.name)}`];
  if (sql.liveCategory && lookup === 'join') {
    conditions.push(`${alias}.category = ${sql.bind(sql.liveCategory)}`, `NOT ${alias}.binned`);
  }
  return and(conditions);
}

/** Never null, so that NOT is the exact negation. */
export function filterSql(sql: Sql, row: Row, filter: Filter, lookup: Lookup = 'join'): string {
  if (filter.kind === 'test') return testSql(sql, row, filter, lookup);
  if (filter.kind === 'not') return `NOT (${filterSql(sql, row, filter.filter, lookup)})`;
  const parts = filter.filters.map((part) => filterSql(sql, row, part, lookup));
  return filter.kind === 'and' ? and(parts) : `(${parts.join(' OR ') || 'false'})`;
}

function testSql(sql: Sql, row: Row, test: FieldTest, lookup: Lookup): string {
  const { field } = test;
  if (field.source === 'system') {
    const known = isOptional(field) ? `${row.alias}.${field.column} IS NOT NULL` : 'true';
    return and([known, systemTestSql(sql.bind, row.alias, field, test)]);
  }

  const alias = sql.alias();
  // OFFSET keeps the planner from turning the subquery into a join.
  const exists = (table: string, conditions: string[]): string =>
    `EXISTS (SELECT FROM ${table} ${alias} WHERE ${alias}.component = ${row.key} AND ${and(conditions)}${lookup === 'probe' ? ' OFFSET 0' : ''})`;
  if (field.source === 'tag') {
    return exists('tag_values', [ofTag(sql, alias, field, lookup), tagTestSql(sql.bind, alias, field, test)]);
  }
  return and([
    exists('document_text', [`${alias}.scope = ${sql.scope}`, textTestSql(sql.bind, alias, test)]),
    filterSql(sql, row, field.readable ?? EVERYTHING, 'probe'),
  ]);
}

/** A condition on a row of `components`, of any category, that holds when the caller may see it. */
export function visibilitySql(model: Model, caller: Caller, alias: string, bind: Bind): string {
  const sql = sqlOf(bind, `${alias}.scope`, `${alias}_tag`);
  const visible = filterSql(sql, componentRow(alias), visibleFilter(model, caller, false), 'probe');
  return `(${and([`${alias}.status <> 'DELETED'`, visible])})`;
}
