import { fold, type Caller, type Model } from '#domain';
import { visibleFilter } from '../access.js';
import { isPattern } from '../criteria.js';
import { NAME, type TagField } from '../fields.js';
import { EVERYTHING, testsOf, type FieldTest, type Filter } from '../filter.js';
import { and, componentRow, sqlOf, type Bind, type Row, type Sql } from './statement.js';
import {
  fitsSiblings,
  isOptional,
  isPrefixTest,
  scannedNameSql,
  siblingTestSql,
  systemTestSql,
  tagTestSql,
} from './tests.js';
import { textTestSql, wordsTestSql } from './words.js';

/**
 * With `join`, Postgres may start from the index of any criterion. With `probe`, it checks row by row.
 * A pattern in the name is then tried without trigrams.
 */
export type Lookup = 'join' | 'probe';

/** The time to plan a statement grows far faster than its joins. */
export const MOST_JOINS = 3;

export function needsJoin(filter: Filter): boolean {
  return testsOf(filter).some(({ field }) => field.source !== 'system');
}

/** Whether it looks inside the name for something that is not empty. */
export function isInsideName(filter: Filter): filter is FieldTest {
  if (filter.kind !== 'test' || filter.field !== NAME || !isPattern(filter.test)) return false;
  return !isPrefixTest(filter) && filter.values.every((value) => fold(value) !== '');
}

/** The rows of `tag_values` that belong to a tag. */
export function ofTag(sql: Sql, alias: string, field: TagField, lookup: Lookup = 'join'): string {
  const conditions = [`${alias}.scope = ${sql.scope}`, `${alias}.tag = ${sql.bind(field.name)}`];
  if (sql.liveCategory && lookup === 'join') {
    conditions.push(`${alias}.category = ${sql.bind(sql.liveCategory.charAt(0))}`, `NOT ${alias}.binned`);
  }
  return and(conditions);
}

/** Never null, so that NOT is the exact negation. */
export function filterSql(sql: Sql, row: Row, filter: Filter, lookup: Lookup = 'join'): string {
  if (filter.kind === 'test') return testSql(sql, row, filter, lookup);
  if (filter.kind === 'not') return `NOT (${filterSql(sql, row, filter.filter, lookup)})`;
  let joins = 0;
  const parts = filter.filters.map((part) => {
    const isTooMany = filter.kind === 'and' && needsJoin(part) && ++joins > MOST_JOINS;
    return filterSql(sql, row, part, isTooMany ? 'probe' : lookup);
  });
  return filter.kind === 'and' ? and(parts) : `(${parts.join(' OR ') || 'false'})`;
}

function testSql(sql: Sql, row: Row, test: FieldTest, lookup: Lookup): string {
  const { field } = test;
  if (field.source === 'system') {
    if (test.terms) return wordsTestSql(sql.bind, row.alias, test.terms, field.hiddenTags);
    if (lookup === 'probe' && isInsideName(test)) return scannedNameSql(sql.bind, row.alias, test);
    const known = isOptional(field) ? `${row.alias}.${field.column} IS NOT NULL` : 'true';
    return and([known, systemTestSql(sql.bind, row.alias, field, test)]);
  }

  const alias = sql.alias();
  // OFFSET keeps the planner from turning the subquery into a join.
  const exists = (table: string, conditions: string[]): string =>
    `EXISTS (SELECT FROM ${table} ${alias} WHERE ${alias}.component = ${row.key} AND ${and(conditions)}${lookup === 'probe' ? ' OFFSET 0' : ''})`;
  if (field.source === 'tag') {
    const found = exists('tag_values', [
      ofTag(sql, alias, field, lookup),
      tagTestSql(sql.bind, alias, field, test),
    ]);
    const isAtHand = row.hasSiblings && lookup === 'probe' && fitsSiblings(test);
    return isAtHand ? `coalesce(${siblingTestSql(sql.bind, row.alias, test)}, ${found})` : found;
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
