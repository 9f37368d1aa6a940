import { isPattern } from '../criteria.js';
import { ACL, CLASS_ID, CREATION_DATE, ID, NAME, type Field, type TagField } from '../fields.js';
import { allOf, conjunctsOf, EVERYTHING, not, testsOf, type FieldTest, type Filter } from '../filter.js';
import type { SearchQuery } from '../query.js';
import { isLabel, isNumeric } from '../values.js';
import { filterSql, needsJoin, ofTag, type Lookup } from './conditions.js';
import { and, componentRow, tagRow, type Row, type Sql } from './statement.js';
import { countedTagTestSql, isPrefixTest, labelTestSql, tagTestSql } from './tests.js';

/** The part of a query that says which components match. */
export type Selection = Pick<
  SearchQuery,
  'category' | 'inRecoveryBin' | 'parentFolder' | 'filter' | 'visible'
> & {
  /** The parts of `filter` that are checked on each candidate, and not looked up in an index of their own. */
  probed?: ReadonlySet<Filter>;
};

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

export function isTagTest(filter: Filter): filter is TagTest {
  return filter.kind === 'test' && filter.field.source === 'tag';
}

function isOneValue({ test, values }: FieldTest): boolean {
  return test === 'equals' && values.length === 1;
}

/** Whether it asks for one value whose rows repeat the values of other tags. */
export function isLabelTest(filter: Filter): filter is TagTest {
  if (!isTagTest(filter) || !isOneValue(filter) || !isText(filter)) return false;
  return isLabel(filter.field.type, filter.values[0] ?? '');
}

function isText({ field: { kind } }: TagTest): boolean {
  return kind !== 'identifier' && !isNumeric(kind);
}

export function needsRecheck(test: FieldTest): boolean {
  return (
    test.field.source === 'content' ||
    test.test === 'matches' ||
    (isPattern(test.test) && !isPrefixTest(test))
  );
}

/** Whether it is a clause of `text`. */
export function isTyped(filter: Filter): boolean {
  return isListable(filter) && testsOf(filter).some(({ test }) => test === 'matches');
}

/** The parts of the filter that indexes may be asked for. */
function indexedParts({ filter, probed }: Selection): Filter[] {
  return conjunctsOf(filter).filter((part) => !probed?.has(part));
}

/** Whether an index can list the matches without reading the other components. */
export function isListable(filter: Filter): boolean {
  if (filter.kind === 'test') return true;
  if (filter.kind === 'not') return false;
  return filter.kind === 'and' ? filter.filters.some(isListable) : filter.filters.every(isListable);
}

/** The alternatives of an OR that is better answered as a union: under OR, Postgres tests every component. */
function unionOf(selection: Selection): { or: Filter; branches: Filter[] } | undefined {
  const { parentFolder, inRecoveryBin } = selection;
  const parts = indexedParts(selection);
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
  const tests = indexedParts(selection).filter(isTagTest);
  return tests.find(isOneValue) ?? tests.find(({ test }) => test !== 'present') ?? tests[0];
}

/**
 * `ordered`: an index lists the matches by creation date. `listed`: one lists them, in another order.
 * `counted`: indexes count them. `costly`: listing them takes joins or rechecks, and is not worth doing twice.
 */
export function costOf(selection: Selection): 'ordered' | 'listed' | 'counted' | 'costly' {
  const parts = indexedParts(selection);
  if (selection.parentFolder !== undefined || parts.flatMap(testsOf).some(needsRecheck)) return 'costly';
  const [joined, ...others] = parts.filter(needsJoin);
  if (!joined) return selection.probed?.size ? 'counted' : 'ordered';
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
      const list = listSql(sql, { ...selection, filter, visible: EVERYTHING }, 'repeats');
      return `SELECT key FROM (${list}) ${sql.alias()}`;
    });
    conditions.push(`${row.key} IN (${lists.join(' UNION ')})`);
  }
  const indexed = indexedParts(selection);
  const probed = conjunctsOf(selection.filter).filter((part) => selection.probed?.has(part));
  conditions.push(
    filterSql(sql, row, allOf(indexed.filter((part) => part !== union?.or)), lookup),
    filterSql(sql, row, allOf(probed), 'probe'),
  );
  if (selection.parentFolder !== undefined) {
    const folder = `scope = ${sql.scope} AND folder = ${sql.bind(selection.parentFolder)}`;
    conditions.push(`${row.key} IN (SELECT child FROM folder_children WHERE ${folder})`);
  }
  return and(conditions);
}

/** `counts` needs no columns. `repeats` may list a match more than once. */
type Use = 'lists' | 'counts' | 'repeats';

/** For a clause of `text`: the matches in files, and the others. No union has to look for repeats among these. */
function disjointParts(selection: Selection): Filter[] | undefined {
  const clause = unionOf(selection)?.or;
  if (clause?.kind !== 'or' || !isTyped(clause) || testsOf(clause)[0]?.field.source !== 'content')
    return undefined;
  const [inFiles, inWords] = clause.filters as [Filter, Filter];
  const rest = without(selection.filter, clause);
  return [allOf([inFiles, rest]), allOf([inWords, not(inFiles), rest])];
}

/** Selects `key` and `created_at`, once for each match. */
export function matchesSql(sql: Sql, selection: Selection, use: Use = 'lists'): string {
  const parts = disjointParts(selection);
  if (parts) return parts.map((filter) => listSql(sql, { ...selection, filter }, use)).join(' UNION ALL ');
  const union = unionOf(selection);
  const rest = union && without(selection.filter, union.or);
  if (!union || !rest || union.branches.length > MOST_BRANCHES || needsJoin(rest) || !fitsTagRows(selection))
    return listSql(sql, selection, use);
  return union.branches
    .map((branch) => listSql(sql, { ...selection, filter: allOf([branch, rest]) }, 'repeats'))
    .join(' UNION ');
}

function listSql(sql: Sql, selection: Selection, use: Use): string {
  const alias = sql.alias();
  const driver = drivingTest(selection);
  if (!driver) {
    const where = and([inCategory(sql, alias, selection), selectionSql(sql, componentRow(alias), selection)]);
    return `SELECT ${alias}.key, ${alias}.created_at FROM components ${alias} WHERE ${where}`;
  }
  const { field } = driver;
  const filter = without(selection.filter, driver);
  const isByAccess = testsOf(allOf([filter, selection.visible])).every(
    (test) => test.field === CLASS_ID || test.field === ACL,
  );
  const repeats = use !== 'repeats' && !isOneValue(driver) && driver.test !== 'present';
  const hasSiblings = isLabelTest(driver) && selection.probed !== undefined;
  const isCounted = use === 'counts' && isByAccess && isOneValue(driver) && isText(driver);
  const valueSql = isCounted ? countedTagTestSql : hasSiblings ? labelTestSql : undefined;
  const where = and([
    ofTag(sql, alias, field),
    valueSql?.(sql.bind, alias, driver) ?? tagTestSql(sql.bind, alias, field, driver),
    selectionSql(sql, { ...tagRow(alias), hasSiblings }, { ...selection, filter }),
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

/** An expression for the number of matches. With `most`, counting may stop once it is past that. */
export function countSql(sql: Sql, selection: Selection, most?: number): string {
  const count = (filter: Filter, limit?: string): string => {
    const matches = `(${matchesSql(sql, { ...selection, filter }, 'counts')}) ${sql.alias()}`;
    if (limit === undefined) return `(SELECT count(*) FROM ${matches})`;
    // The limit stands apart: inside, it would tempt Postgres to scan the table in the hope of an early end.
    return `(WITH listed AS MATERIALIZED (SELECT FROM ${matches})
      SELECT count(*) FROM (TABLE listed LIMIT ${limit}) ${sql.alias()})`;
  };
  const limit = most === undefined ? undefined : `${sql.bind(most + 1)}::bigint`;
  const parts = disjointParts(selection);
  if (parts) return `(${parts.map((part) => count(part, limit)).join(' + ')})`;
  const [joined, ...others] = conjunctsOf(selection.filter).filter(needsJoin);
  if (joined?.kind !== 'not' || others.length > 0 || !fitsTagRows(selection))
    return count(selection.filter, limit);
  // Two counts from indexes cost less than an anti-join.
  const rest = without(selection.filter, joined);
  const excluded = count(allOf([rest, joined.filter]));
  if (limit === undefined) return `(${count(rest)} - ${excluded})`;
  return `(SELECT ${count(rest, `${limit} + excluded`)} - excluded FROM (SELECT ${excluded} AS excluded OFFSET 0) ${sql.alias()})`;
}
