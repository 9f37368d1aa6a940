import { TAG_FORMATS, type TagFormat, type TagReference, type TagType } from './classes.js';
import { parseDate } from './dates.js';
import { hasFormat } from './formats.js';
import type { Model } from './model.js';
import { compareDecimals, isDecimal, valueKindOf } from './tag-values.js';
import { normalize, quote, quoteAll } from './text.js';

/** The constraints that each value meets by itself. */
export const VALUE_CONSTRAINTS = ['format', 'minimum', 'maximum', 'minLength', 'maxLength'] as const;
export type ValueConstraint = (typeof VALUE_CONSTRAINTS)[number];
export const CONSTRAINTS = ['unique', ...VALUE_CONSTRAINTS] as const;
export type Constraint = (typeof CONSTRAINTS)[number];

/** The constraints of a tag reference that are in force. */
export interface Constraints {
  unique?: boolean;
  format?: TagFormat;
  minimum?: string | number;
  maximum?: string | number;
  minLength?: number;
  maxLength?: number;
}

/** A key that cannot be enforced as it is written, and the remedy. */
export interface ConstraintFault {
  key: Constraint;
  remedy: string;
}

const FORMAT_NAMES: Record<TagFormat, string> = {
  email: 'an email address',
  url: 'a URL that starts with https://, http:// or ftp://',
  uuid: 'a UUID',
  iban: 'an IBAN',
};

const isFormat = (value: unknown): value is TagFormat => TAG_FORMATS.includes(value as TagFormat);

/** A bound as a decimal that stored values compare with. As a maximum, a day lasts until its end. */
function boundOf(type: TagType, key: 'minimum' | 'maximum', given: unknown): string | undefined {
  if (typeof given !== 'string' && typeof given !== 'number') return undefined;
  const text = String(given);
  if (type !== 'DATE') return isDecimal(text) ? text : undefined;
  const wholeDay = key === 'maximum' && /^\d{4}-\d\d-\d\d$/.test(text);
  return isDecimal(text) ? undefined : parseDate(wholeDay ? `${text}T23:59:59.999` : text)?.toString();
}

export function suitsType(key: Constraint, type: TagType): boolean {
  const kind = valueKindOf(type);
  if (key === 'minimum' || key === 'maximum') return kind === 'number' || kind === 'date';
  return key === 'unique' || kind === 'text';
}

function remedyFor(type: TagType, key: Constraint, given: unknown): string | undefined {
  if (!suitsType(key, type)) {
    const takers = key === 'minimum' || key === 'maximum' ? 'numbers and dates' : 'text';
    return `That applies to ${takers}, and the tag is of type ${type}. Remove it.`;
  }
  if (key === 'unique') return typeof given === 'boolean' ? undefined : 'Give true or false.';
  if (key === 'format') return isFormat(given) ? undefined : `Choose among ${quoteAll(TAG_FORMATS)}.`;
  if (key === 'minLength' || key === 'maxLength')
    return Number.isSafeInteger(given) && Number(given) >= 0 ? undefined : 'Give a whole number, 0 or more.';
  if (boundOf(type, key, given) !== undefined) return undefined;
  return type === 'DATE' ? 'Give an ISO 8601 date, such as "2026-01-31".' : 'Give a number.';
}

/**
 * Sorts a reference's keys into those in force and those at fault. A stored class can have both, since
 * classes kept any key before these had a meaning.
 */
export function sortConstraints(
  type: TagType,
  reference: TagReference,
): { constraints: Constraints; faults: ConstraintFault[] } {
  const faults: ConstraintFault[] = [];
  const sound: Record<string, unknown> = {};
  for (const key of CONSTRAINTS) {
    const given = reference[key];
    // Clients keep their own display formats for dates and numbers here.
    if (given === undefined || (key === 'format' && !suitsType(key, type) && !isFormat(given))) continue;
    const remedy = remedyFor(type, key, given);
    if (remedy) faults.push({ key, remedy });
    else sound[key] = given;
  }

  const constraints: Constraints = sound;
  const { minimum, maximum, minLength = 0, maxLength = Infinity } = constraints;
  const [least, most] = [boundOf(type, 'minimum', minimum), boundOf(type, 'maximum', maximum)];
  if (least !== undefined && most !== undefined && compareDecimals(least, most) > 0) {
    faults.push({ key: 'minimum', remedy: `No value could meet it, since maximum is ${quote(maximum)}.` });
    constraints.minimum = constraints.maximum = undefined;
  }
  if (minLength > maxLength) {
    faults.push({ key: 'minLength', remedy: `No value could meet it, since maxLength is ${maxLength}.` });
    constraints.minLength = constraints.maxLength = undefined;
  }
  return { constraints, faults };
}

const NONE: Constraints = {};

export function constraintsOf(type: TagType, reference: TagReference | undefined): Constraints {
  return reference && CONSTRAINTS.some((key) => reference[key] !== undefined)
    ? sortConstraints(type, reference).constraints
    : NONE;
}

function meets(type: TagType, constraints: Constraints, key: ValueConstraint, stored: string): boolean {
  const limit = constraints[key];
  if (limit === undefined) return true;
  if (key === 'format') return hasFormat(limit as TagFormat, stored);
  const order =
    key === 'minimum' || key === 'maximum'
      ? compareDecimals(stored, boundOf(type, key, limit) as string)
      : Array.from(normalize(stored)).length - Number(limit);
  return key === 'minimum' || key === 'minLength' ? order >= 0 : order <= 0;
}

/** The constraints that a value in its stored form does not meet. */
export function brokenConstraints(
  type: TagType,
  constraints: Constraints,
  stored: string,
): ValueConstraint[] {
  return VALUE_CONSTRAINTS.filter((key) => !meets(type, constraints, key, stored));
}

/** What a constraint asks of a value: `at most 40 characters`. */
export function describeConstraint(type: TagType, constraints: Constraints, key: Constraint): string {
  if (key === 'unique') return 'unique';
  const limit = String(constraints[key]);
  if (key === 'format') return FORMAT_NAMES[limit as TagFormat];
  const lower = key === 'minimum' || key === 'minLength';
  if (type === 'DATE') return `${limit} or ${lower ? 'later' : 'earlier'}`;
  const unit = key === 'minimum' || key === 'maximum' ? '' : limit === '1' ? ' character' : ' characters';
  return `${lower ? 'at least' : 'at most'} ${limit}${unit}`;
}

/** All of them in a sentence, or nothing. */
export function describeConstraints(type: TagType, constraints: Constraints): string | undefined {
  const text = [...VALUE_CONSTRAINTS, 'unique' as const]
    .filter((key) => constraints[key] !== undefined && constraints[key] !== false)
    .map((key) => describeConstraint(type, constraints, key))
    .join(', ');
  return text ? `${text.charAt(0).toUpperCase()}${text.slice(1)}.` : undefined;
}

/** The constraints on a tag of a class. A subclass that overrides the reference stays bound by `unique`. */
export function constraintsIn(model: Model, classId: string, tag: string): Constraints {
  const type = model.tagClasses.get(tag)?.type ?? 'STRING';
  const own = constraintsOf(type, model.tagReferences(classId).get(tag));
  return model.uniqueTags(classId).has(tag) ? { ...own, unique: true } : own;
}
