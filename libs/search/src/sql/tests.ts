import { fold } from '#domain';
import { isPattern } from '../criteria.js';
import { ASSIGNEE, ID, NAME, WORKFLOW, type SystemField, type TagField } from '../fields.js';
import type { FieldTest } from '../filter.js';
import { SEARCH_LIMITS } from '../limits.js';
import { exactKey, isNumeric, prefixOf, sortText } from '../values.js';
import { spaced, wordsOf } from '../words.js';
import { foldSql } from './fold.js';
import { and, type Bind } from './statement.js';

/** One value is bound alone: only then does Postgres know that an index gives the order. */
function among(bind: Bind, column: string, values: readonly string[]): string {
  const distinct = [...new Set(values)];
  return distinct.length === 1 ? `${column} = ${bind(distinct[0])}` : `${column} = ANY(${bind(distinct)})`;
}

function inRange(bind: Bind, column: string, { test }: FieldTest, bounds: readonly string[]): string {
  if (test === 'between') return `${column} BETWEEN ${bind(bounds[0])} AND ${bind(bounds[1])}`;
  return `${column} ${test} ${bind(bounds[0])}`;
}

function like(bind: Bind, column: string, { test, values }: FieldTest): string {
  const patterns = values.map((value) => {
    const literal = fold(value).replace(/[\\%_]/g, '\\$&');
    return `${test === 'startsWith' ? '' : '%'}${literal}${test === 'endsWith' ? '' : '%'}`;
  });
  return patterns.length === 1
    ? `${column} LIKE ${bind(patterns[0])}`
    : `${column} LIKE ANY(${bind(patterns)})`;
}

/** Hides the trigram index from a pattern too short for it, which would read that index whole. */
function likeInside(bind: Bind, column: string, test: FieldTest): string {
  const tooShort = test.test === 'contains' && test.values.some((value) => fold(value).length < 3);
  return like(bind, tooShort ? `(${column} || '')` : column, test);
}

/** Whether the index of sorted prefixes answers a test for a pattern. The others need trigrams. */
export function isPrefixTest({ test, values }: FieldTest): boolean {
  return (
    test === 'startsWith' && values.length === 1 && values.map(fold).every((text) => prefixOf(text) === text)
  );
}

/** What a system field sorts by. Null when it has no value. */
export function sortedColumn(field: SystemField, alias: string): string {
  if (field === NAME) return `left(${alias}.name_folded, ${SEARCH_LIMITS.sortedLength})`;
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
  return and([among(bind, column, forms), guard]);
}

function nameTestSql(bind: Bind, alias: string, test: FieldTest): string {
  const sorted = sortedColumn(NAME, alias);
  if (isPrefixTest(test)) return like(bind, sorted, test);
  if (isPattern(test.test)) return likeInside(bind, `${alias}.name_folded`, test);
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
  if (isPattern(test.test)) return `${sorted} IS NOT NULL AND ${likeInside(bind, `${alias}.folded`, test)}`;
  const keys = test.values.map(sortText);
  return test.test === 'equals'
    ? and([among(bind, sorted, keys), exact()])
    : inRange(bind, sorted, test, keys);
}

/** Whether one row of `document_text` passes. */
export function textTestSql(bind: Bind, alias: string, { test, values }: FieldTest): string {
  if (test === 'present') return 'true';
  const alternatives = values.map((value) => {
    const { words, terms, runs } = wordsOf(value);
    if (words.length === 0) return 'false';
    // The terms already prove a word, and a pair of unspaced characters.
    const phrases = test === 'equals' && words.length > 1 ? [words] : runs.filter((run) => run.length > 2);
    return and([
      `${alias}.terms @> ${bind([...terms])}::text[]`,
      phrases.length > 0
        ? `${alias}.words LIKE ALL(${bind(phrases.map((phrase) => `%${spaced(phrase)}%`))})`
        : 'true',
    ]);
  });
  return `(${alternatives.join(' OR ')})`;
}
