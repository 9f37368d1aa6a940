import { createHash } from 'node:crypto';
import { compareDecimals, fold, isDecimal, normalize, parseDate, type TagType } from '#domain';
import type { FieldKind } from './fields.js';
import { SEARCH_LIMITS } from './limits.js';

/** The first characters, counted as Postgres counts them. */
export function prefixOf(text: string, length: number = SEARCH_LIMITS.sortedLength): string {
  return text.length <= length
    ? text
    : Array.from(text.slice(0, length * 2))
        .slice(0, length)
        .join('');
}

export function sortText(text: string): string {
  return prefixOf(fold(text));
}

/** Short enough for an index, and equal only for equal texts. */
export function exactKey(text: string): string {
  const whole = normalize(text);
  const prefix = prefixOf(whole);
  return prefix === whole ? whole : prefix + createHash('sha256').update(whole).digest('base64url');
}

/** By code point, like the collation "C". JavaScript's own order differs beyond U+FFFF. */
export function compareText(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

export function isNumeric(kind: FieldKind): boolean {
  return kind === 'number' || kind === 'date';
}

/** The order of sorts and ranges, between values that `comparable` gave. */
export function compareValues(kind: FieldKind, a: string, b: string): number {
  if (isNumeric(kind)) return compareDecimals(a, b);
  return kind === 'identifier' ? compareText(a, b) : compareText(sortText(a), sortText(b));
}

/** The form in which a value is compared, or undefined when it is not of that kind. */
export function comparable(kind: FieldKind, text: string): string | undefined {
  switch (kind) {
    case 'number':
      return isDecimal(text.trim()) ? text.trim() : undefined;
    case 'date':
      return parseDate(text.trim())?.toString();
    case 'boolean':
      return /^(true|false)$/i.test(text.trim()) ? text.trim().toLowerCase() : undefined;
    default:
      return normalize(text);
  }
}

/** The values of a `between` test, two by two. */
export function rangesOf(bounds: readonly string[]): [from: string, to: string][] {
  return bounds.flatMap((from, at): [string, string][] =>
    at % 2 === 0 ? [[from, bounds[at + 1] ?? from]] : [],
  );
}

const FIRST_IDEOGRAPH = 0x2e80;

/**
 * Folded text in ASCII, since pg_trgm knows only the letters of the database's locale. Different letters may be spelt
 * alike, so this only finds candidates. An ideograph fills a trigram, so that one or two of them are enough.
 */
export function spelled(folded: string): string {
  return folded.replace(/\P{ASCII}/gu, (character) => {
    const code = character.codePointAt(0) ?? 0;
    return code.toString(36).slice(code < FIRST_IDEOGRAPH ? -1 : -3);
  });
}

/** Whether many components are likely to share a value: a choice, or one short word. */
export function isLabel(type: TagType | undefined, text: string): boolean {
  return text.length <= 32 && (type === 'CHOICELIST' || /^[\p{L}_]+$/u.test(text));
}

/** A tag's key in `tag_values.siblings`. It names the kind too, so that no text is ever read as a number. */
export function siblingKey(tag: string, kind: FieldKind): string {
  return `${isNumeric(kind) ? '#' : '='}${tag}`;
}
