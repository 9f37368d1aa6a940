import { createHash } from 'node:crypto';
import { compareDecimals, fold, isDecimal, normalize, parseDate } from '#domain';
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
