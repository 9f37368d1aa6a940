import { isPattern } from '../criteria.js';
import { ACL, CLASS_ID, CREATION_DATE, ID, NAME, type Field, type TagField } from '../fields.js';
import { allOf, conjunctsOf, EVERYTHING, testsOf, type FieldTest, type Filter } from '../filter.js';
import type { SearchQuery } from '../query.js';
import { filterSql, ofTag, type Lookup } from './conditions.js';
import { and, componentRow, tagRow, type Row, type Sql } from './statement.js';
import { isPrefixTest, tagTestSql } from './tests.js';

/** The part of a query that says which components match. */
export type Selection = Pick<
  SearchQuery,
  'category' | 'inRecoveryBin' | 'parentFolder' | 'filter' | 'visible'
>;

type TagTest = FieldTest<TagField>;

/** Each branch of a union repeats the other conditions, access included. */
const MOST_BRANCHES = 8;

export function isOnTagRows(field: Field): boolean {
  return field.source !== 'system' || field === CLASS_ID || field === ACL || field === CREATION_DATE;
}

/** Whether the copies in `tag_values` are enough to tell the matches, without reading `components`. */
export function fitsTagRows({ filter, inRecoveryBin }: Selection): boolean {
  return !inRecoveryBin && testsOf(filter).every(({ field }) => isOnTagRows(field));
}

function needsJoin(filter: Filter): boolean {
  return testsOf(filter).some(({ field }) => field.source !== 'system');
}

function isTagTest(filter: Filter): filter is TagTest {
  return filter.kind === 'test' && filter.field.source === 'tag';
}

function isOneValue({ test, values }: FieldTest): boolean {
  return test === 'equals' && values.length === 1;
}

function needsRecheck(test: FieldTest): boolean {
  return test.field.source === 'content' || (isPattern(test.test) && !isPrefixTest(test));
}

/** Whether an index can list the matches without reading the other components. */
function isListable(filter: Filter): boolean {
  if (filter.kind === 'test') return true;
  if (filter.kind === 'not') return false;
  return filter.kind === 'and' ? filter.filters.some(isListable) : filter.filters.every(isListable);
}

/** The alternatives of an OR that is better answered as a union: under OR, Postgres tests every component. */
function unionOf({
  filter,
  parentFolder,
  inRecoveryBin,
}: Selection): { or: Filter; branches: Filter[] } | undefined {
  const parts = conjunctsOf(filter);
  const narrows = (part: Filter): boolean =>
    part.kind === 'test' &&
    part.test === 'equals' &&
    (needsJoin(part) || part.field === ID || part.field === NAME);
  if (parentFolder !== undefined || inRecoveryBin || parts.some(narrows)) return undefined;
  const or = parts.find((part) => part.kind === 'or' && needsJoin(part) && isListable(part));
  return or?.kind === 'or' ? { or, branches: or.filters } : undefined;
}

function without(filter: Filter, part: Filter): Filter {
  return allOf(conjunctsOf(filter).filter((other) => other !== part));
}

/** The criterion whose rows of `tag_values` stand for the matches. */
function drivingTest(selection: Selection): TagTest | undefined {
  if (!fitsTagRows(selection)) return undefined;
  const tests = conjunctsOf(selection.filter).filter(isTagTest);
  return tests.find(isOneValue) ?? tests.find(({ test }) => test !== 'present') ?? tests[0];
}

/**
 * `ordered`: an index lists the matches by creation date. `listed`: one lists them, in another order.
 * `counted`: indexes count them. `costly`: listing them takes joins or rechecks, and is not worth doing twice.
 */
export function costOf(selection: Selection): 'ordered' | 'listed' | 'counted' | 'costly' {
  if (selection.parentFolder !== undefined || testsOf(selection.filter).some(needsRecheck)) return 'costly';
  const [joined, ...others] = conjunctsOf(selection.filter).filter(needsJoin);
  if (!joined) return 'ordered';
  if (others.length > 0) return 'costly';
  if (joined.kind === 'not') return 'counted';
  const driver = drivingTest(selection);
  if (!driver) return 'costly';
  return isOneValue(driver) ? 'ordered' : 'listed';
}

export function inCategory(sql: Sql, alias: string, { category, inRecoveryBin }: Selection): string {
  const status = `${alias}.status ${inRecoveryBin ? '=' : '<>'} 'DELETED'`;
  return `${alias}.scope = ${sql.scope} AND ${alias}.category = ${sql.bind(category)} AND ${status}`;
}

/** Whether the component that a row stands for matches, given that it is of the right category. */
export function selectionSql(sql: Sql, row: Row, selection: Selection, lookup: Lookup = 'join'): string {
  const conditions = [filterSql(sql, row, selection.visible, 'probe')];
  const union = lookup === 'join' ? unionOf(selection) : undefined;
  if (union) {
    const lists = union.branches.map((filter) => {
      const list = listSql(sql, { ...selection, filter, visible: EVERYTHING }, false);
      return `SELECT key FROM (${list}) ${sql.alias()}`;
    });
    conditions.push(`${row.key} IN (${lists.join(' UNION ')})`);
  }
  conditions.push(
    filterSql(sql, row, union ? without(selection.filter, union.or) : selection.filter, lookup),
  );
  if (selection.parentFolder !== undefined) {
    const folder = `scope = ${sql.scope} AND folder = ${sql.bind(selection.parentFolder)}`;
    conditions.push(`${row.key} IN (SELECT child FROM folder_children WHERE ${folder})`);
  }
  return and(conditions);
}

/** Selects `key` and `created_at`, once for each match. */
export function matchesSql(sql: Sql, selection: Selection): string {
  const union = unionOf(selection);
  const rest = union && without(selection.filter, union.or);
  if (
    !union ||
    !rest ||
    union.branches.length > MOST_BRANCHES ||
    needsJoin(rest) ||
    !fitsTagRows(selection)
  ) {
    return listSql(sql, selection, true);
  }
  return union.branches
    .map((branch) => listSql(sql, { ...selection, filter: allOf([branch, rest]) }, false))
    .join(' UNION ');
}

function listSql(sql: Sql, selection: Selection, once: boolean): string {
  const alias = sql.alias();
  const driver = drivingTest(selection);
  if (!driver) {
    const where = and([inCategory(sql, alias, selection), selectionSql(sql, componentRow(alias), selection)]);
    return `SELECT ${alias}.key, ${alias}.created_at FROM components ${alias} WHERE ${where}`;
  }

  const { field } = driver;
  const repeats = once && !isOneValue(driver) && driver.test !== 'present';
  const where = and([
    ofTag(sql, alias, field),
    tagTestSql(sql.bind, alias, field, driver),
    selectionSql(sql, tagRow(alias), { ...selection, filter: without(selection.filter, driver) }),
    repeats && !field.multivalued ? isFirstToPass(sql, alias, driver) : 'true',
  ]);
  const distinct = repeats && field.multivalued ? 'DISTINCT ' : '';
  return `SELECT ${distinct}${alias}.component AS key, ${alias}.created_at FROM tag_values ${alias} WHERE ${where}`;
}

/** Free where a tag has one value, and still exact for components stored when their class allowed several. */
function isFirstToPass(sql: Sql, alias: string, test: TagTest): string {
  const other = sql.alias();
  const earlier = and([
    ofTag(sql, other, test.field, 'probe'),
    `${other}.component = ${alias}.component AND ${other}.place < ${alias}.place`,
    tagTestSql(sql.bind, other, test.field, test),
  ]);
  return `(${alias}.place = 0 OR NOT EXISTS (SELECT FROM tag_values ${other} WHERE ${earlier}))`;
}

/** An expression for the number of matches. */
export function countSql(sql: Sql, selection: Selection): string {
  const count = (filter: Filter): string =>
    `(SELECT count(*) FROM (${matchesSql(sql, { ...selection, filter })}) ${sql.alias()})`;
  const [joined, ...others] = conjunctsOf(selection.filter).filter(needsJoin);
  if (joined?.kind !== 'not' || others.length > 0 || !fitsTagRows(selection)) return count(selection.filter);
  // Two counts from indexes cost less than an anti-join.
  const rest = without(selection.filter, joined);
  return `(${count(rest)} - ${count(allOf([rest, joined.filter]))})`;
}
