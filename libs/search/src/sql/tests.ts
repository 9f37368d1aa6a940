import { fold } from '#domain';
import { isPattern } from '../criteria.js';
import { ACL, ASSIGNEE, ID, NAME, WORKFLOW, type SystemField, type TagField } from '../fields.js';
import type { FieldTest } from '../filter.js';
import { SEARCH_LIMITS } from '../limits.js';
import { exactKey, isNumeric, prefixOf, rangesOf, siblingKey, sortText, spelled } from '../values.js';
import { foldSql } from './fold.js';
import { and, type Bind } from './statement.js';

const HASHED_LIST = 9;

/** One value is bound alone: only then does Postgres know that an index gives the order. */
function among(bind: Bind, column: string, values: readonly string[]): string {
  const distinct = [...new Set(values)];
  return distinct.length === 1 ? `${column} = ${bind(distinct[0])}` : `${column} = ANY(${bind(distinct)})`;
}

function inRange(bind: Bind, column: string, { test }: FieldTest, bounds: readonly string[]): string {
  if (test !== 'between') return `${column} ${test} ${bind(bounds[0])}`;
  const ranges = rangesOf(bounds).map(([from, to]) => `${column} BETWEEN ${bind(from)} AND ${bind(to)}`);
  return `(${ranges.join(' OR ')})`;
}

function like(bind: Bind, column: string, { test, values }: FieldTest, spell = fold): string {
  const patterns = values.map((value) => {
    const literal = spell(value).replace(/[\\%_]/g, '\\$&');
    return `${test === 'startsWith' ? '' : '%'}${literal}${test === 'endsWith' ? '' : '%'}`;
  });
  return patterns.length === 1
    ? `${column} LIKE ${bind(patterns[0])}`
    : `${column} LIKE ANY(${bind(patterns)})`;
}

const inAscii = (value: string): string => spelled(fold(value));

/** A pattern that is too short for the trigram index would read it whole. */
export function hasTrigrams({ test, values }: FieldTest): boolean {
  return test !== 'contains' || values.every((value) => inAscii(value).length >= 3);
}

/** For a row of `components` or of `tag_values`. */
function likeInside(bind: Bind, alias: string, test: FieldTest): string {
  const exactly = like(bind, `coalesce(${alias}.long_folded, ${alias}.sort_text)`, test);
  if (!hasTrigrams(test)) return exactly;
  const indexed = `coalesce(${alias}.spelled, ${alias}.long_folded, ${alias}.sort_text)`;
  const isAscii = test.values.every((value) => inAscii(value) === fold(value));
  return and([
    like(bind, indexed, test, inAscii),
    isAscii ? `(${alias}.spelled IS NULL OR ${exactly})` : exactly,
  ]);
}

/** Reads only what `components_by_creation` holds, unless the name is too long for that. */
export function scannedNameSql(bind: Bind, alias: string, test: FieldTest): string {
  const { sortedLength } = SEARCH_LIMITS;
  const name = `CASE WHEN octet_length(${alias}.sort_text) < ${sortedLength} THEN ${alias}.sort_text
    ELSE folded_name(${alias}.scope, ${alias}.key) END`;
  return like(bind, name, test);
}

/** Whether the index of sorted prefixes answers a test for a pattern. The others need trigrams. */
export function isPrefixTest({ test, values }: FieldTest): boolean {
  return (
    test === 'startsWith' && values.length === 1 && values.map(fold).every((text) => prefixOf(text) === text)
  );
}

/** What a system field sorts by. Null when it has no value. */
export function sortedColumn(field: SystemField, alias: string): string {
  if (field === NAME) return `${alias}.sort_text`;
  return isOptional(field) ? `nullif(${alias}.${field.column}, '')` : `${alias}.${field.column}`;
}

export function isOptional(field: SystemField): boolean {
  return field === ASSIGNEE || field === WORKFLOW;
}

export function tagSortColumn(field: TagField, alias: string): string {
  return `${alias}.${isNumeric(field.kind) ? 'number' : 'sort_text'}`;
}

export function systemTestSql(bind: Bind, alias: string, field: SystemField, test: FieldTest): string {
  const column = `${alias}.${field.column}`;
  const { values } = test;
  if (field.kind === 'date') {
    if (test.test === 'present') return 'true';
    return test.test === 'equals' ? among(bind, column, values) : inRange(bind, column, test, values);
  }

  // Empty text is no value. Checking for it costs an index-only scan, so it is done only where it could pass.
  const present = `${column} <> ''`;
  if (test.test === 'present') return present;
  const guard = test.test.startsWith('<') || values.some((value) => fold(value) === '') ? present : 'true';
  if (field === NAME) return and([nameTestSql(bind, alias, test), guard]);
  if (isPattern(test.test)) return and([like(bind, foldSql(column, bind), test), guard]);
  if (test.test !== 'equals') return and([inRange(bind, column, test, values), guard]);
  // Ids are stored as they were given, composed or not.
  const forms = field === ID ? values.flatMap((value) => [value, value.normalize('NFD')]) : values;
  // Every row of a broad search is checked against the caller's ACLs, and Postgres hashes only a longer list.
  if (field === ACL && forms.length > HASHED_LIST / 2 && forms.length < HASHED_LIST)
    return and([
      `${column} = ANY(${bind(Array.from({ length: HASHED_LIST }, (_, at) => forms[at] ?? forms[0]))})`,
      guard,
    ]);
  return and([among(bind, column, forms), guard]);
}

function nameTestSql(bind: Bind, alias: string, test: FieldTest): string {
  const sorted = sortedColumn(NAME, alias);
  if (isPrefixTest(test)) return like(bind, sorted, test);
  if (isPattern(test.test)) return likeInside(bind, alias, test);
  const keys = test.values.map(sortText);
  if (test.test !== 'equals') return inRange(bind, sorted, test, keys);
  return and([among(bind, sorted, keys), among(bind, `${alias}.name`, test.values)]);
}

/** Whether one row of `tag_values` passes. */
export function tagTestSql(bind: Bind, alias: string, field: TagField, test: FieldTest): string {
  const exact = (): string => among(bind, `${alias}.exact`, test.values.map(exactKey));
  if (field.kind === 'identifier') return exact();

  const sorted = tagSortColumn(field, alias);
  if (test.test === 'present') return `${sorted} IS NOT NULL AND ${alias}.place = 0`;
  if (isNumeric(field.kind)) {
    if (isPattern(test.test)) return `${sorted} IS NOT NULL AND ${like(bind, `lower(${alias}.exact)`, test)}`;
    return test.test === 'equals'
      ? among(bind, sorted, test.values)
      : inRange(bind, sorted, test, test.values);
  }
  if (isPrefixTest(test)) return like(bind, sorted, test);
  if (isPattern(test.test)) return `${sorted} IS NOT NULL AND ${likeInside(bind, alias, test)}`;
  const keys = test.values.map(sortText);
  return test.test === 'equals'
    ? and([among(bind, sorted, keys), exact()])
    : inRange(bind, sorted, test, keys);
}

/** An equality as `tag_values_by_value` answers it. That index is small, and holds only what counts need. */
export function countedTagTestSql(bind: Bind, alias: string, { values }: FieldTest): string {
  return `${alias}.sort_text IS NOT NULL AND ${among(bind, `${alias}.exact`, values.map(exactKey))}`;
}

/** An equality that only `tag_values_by_text` answers, which has the siblings. The collation hides it from the other. */
export function labelTestSql(bind: Bind, alias: string, { values }: FieldTest): string {
  return and([
    among(bind, `${alias}.sort_text`, values.map(sortText)),
    among(bind, `${alias}.exact COLLATE "POSIX"`, values),
  ]);
}

/** Whether a label's row can answer a test on another tag. */
export function fitsSiblings({ field, test }: FieldTest): boolean {
  if (field.source !== 'tag' || field.kind === 'identifier') return false;
  return isNumeric(field.kind) ? test !== 'present' && !isPattern(test) : test === 'equals';
}

/** Null where the row does not have that tag's value. */
export function siblingTestSql(bind: Bind, alias: string, test: FieldTest): string {
  const { name, kind } = test.field;
  const key = `${bind(siblingKey(name, kind))}::text`;
  const value = isNumeric(kind) ? `(${alias}.siblings -> ${key})::numeric` : `(${alias}.siblings ->> ${key})`;
  return test.test === 'equals' ? among(bind, value, test.values) : inRange(bind, value, test, test.values);
}
