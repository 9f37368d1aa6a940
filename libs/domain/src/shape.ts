import { z } from 'zod';
import { invalid, type SepalError, tooLarge } from './errors.js';
import { LIMITS } from './limits.js';
import { clean, isStorable, quote, suggestion } from './text.js';

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function pathText(root: string, path: readonly PropertyKey[]): string {
  return path.reduce<string>(
    (text, key) => (typeof key === 'number' ? `${text}[${key}]` : `${text}.${clean(String(key))}`),
    root,
  );
}

/**
 * A copy of a caller's JSON without nulls, which Java clients send for what is absent.
 * Refuses text that Postgres cannot hold, and endless nesting.
 */
export function sanitize(input: unknown, what: string): unknown {
  const path: PropertyKey[] = [];
  const checked = (text: string, owner: unknown): string => {
    if (isStorable(text)) return text;
    const field = pathText(what, path);
    const named = typeof owner === 'string' && owner !== text ? ` (${quote(owner)})` : '';
    throw invalid(
      'F00036',
      `${field}${named} holds U+0000 or half a surrogate pair. Remove that character.`,
      {
        field,
      },
    );
  };
  const visit = (value: unknown, owner: unknown): unknown => {
    if (typeof value === 'string') return checked(value, owner);
    if (typeof value !== 'object' || value === null) return value;
    if (path.length >= LIMITS.jsonDepth) {
      throw invalid('F00000', `${what} is nested more than ${LIMITS.jsonDepth} levels deep. Flatten it.`);
    }
    const child = (key: PropertyKey, item: unknown, itemOwner: unknown): unknown => {
      path.push(key);
      const copy = visit(item, itemOwner);
      path.pop();
      return copy;
    };
    if (Array.isArray(value)) return value.map((item, at) => child(at, item, owner));
    const record = value as Record<string, unknown>;
    const copy: Record<string, unknown> = {};
    for (const [key, item] of Object.entries(record)) {
      if (item === null || item === undefined || key === '__proto__') continue;
      copy[checked(key, owner)] = child(key, item, record.name ?? owner);
    }
    return copy;
  };
  return visit(input, undefined);
}

/** A FlowerDocs code for each field whose faults have one, keyed by its path without indexes. */
export type FieldCodes = Readonly<Record<string, string>>;

/** Names the field, its value and what is expected, and suggests the nearest of `words`. */
export function shapeError(
  field: string,
  value: unknown,
  expected: string,
  words: readonly string[] = [],
  code = 'F00000',
): SepalError {
  const hint = typeof value === 'string' ? suggestion(value, words) : '';
  const found = value === undefined ? 'is missing' : `is ${quote(value)}`;
  return invalid(code, `${field} ${found}: ${expected}.${hint}`, { field });
}

/** Checks a caller's JSON against a schema. The error names the field, the value and what is expected. */
export function parseShape<T>(schema: z.ZodType<T>, input: unknown, what: string, codes: FieldCodes = {}): T {
  const sanitized = sanitize(input, what);
  const parsed = schema.safeParse(sanitized);
  if (parsed.success) return parsed.data;

  const [issue] = parsed.error.issues as [z.core.$ZodIssue];
  const field = pathText(what, issue.path);
  const value = issue.path.reduce<unknown>(
    (at, key) => (at as Record<PropertyKey, unknown> | undefined)?.[key],
    sanitized,
  );
  const place = issue.path.filter((key) => typeof key === 'string').join('.');
  const code = place in Object.prototype ? undefined : codes[place];
  const expected = issue.message.replace(/^Invalid (input|option): /, '').replace(/, received \w+$/, '');
  const words = issue.code === 'invalid_value' ? issue.values.map(String) : [];
  throw shapeError(field, value, expected, words, code);
}

/** The items of a batch, which FlowerDocs always sends as an array. */
export function parseBatch(input: unknown, what: string, emptyCode = 'F00001'): unknown[] {
  if (!Array.isArray(input)) throw invalid('F00000', `Send a JSON array of ${what}, even for one.`);
  if (input.length === 0) throw invalid(emptyCode, `The list of ${what} is empty. Send at least one.`);
  if (input.length > LIMITS.batchSize) {
    throw tooLarge(
      'F00000',
      `${input.length} ${what} are over the limit of ${LIMITS.batchSize}. Split the batch.`,
    );
  }
  return input as unknown[];
}

/** The id of a component, a user or a group. Routes take comma-separated ids, so a comma is URL-encoded. */
export const idSchema = z
  .string()
  .min(1, 'an id cannot be empty')
  .max(LIMITS.idLength, `an id has at most ${LIMITS.idLength} characters`);

/** The id of a part of the model. Dots separate the packages of a project. */
export const modelIdSchema = idSchema.regex(
  /^[\w-]+(\.[\w-]+)*$/,
  'use only letters, digits, "-", "_" and inner dots',
);

export const labelsSchema = z.array(
  z.looseObject({ language: z.string().optional(), value: z.string().optional() }),
);

/** Text that clients also send as a JSON number or boolean. */
export const scalarTextSchema = z.union(
  [
    z.string(),
    z
      .number()
      .refine((value) => Math.abs(value) <= Number.MAX_SAFE_INTEGER, 'send so long a number as a string')
      .transform(String),
    z.boolean().transform(String),
  ],
  {
    error: 'expected a string',
  },
);

export function oneOrMany<T>(item: z.ZodType<T>, expected: string): z.ZodType<T | T[]> {
  return z.union([item, z.array(item).min(1, 'expected at least one')], { error: `expected ${expected}` });
}

export function listOf<T>(value: T | T[] | undefined): T[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value];
}

/** The first value that stands twice. */
export function firstRepeated<T>(values: Iterable<T>): T | undefined {
  const seen = new Set<T>();
  for (const value of values) {
    if (seen.has(value)) return value;
    seen.add(value);
  }
  return undefined;
}
