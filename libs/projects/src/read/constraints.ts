import {
  compareDecimals,
  type Constraint,
  CONSTRAINTS,
  isDecimal,
  PROTECTABLE_FIELDS,
  TAG_FORMATS,
} from '#domain';
import type { Body } from '../project.js';
import type { Field, Keys } from './field.js';

// These only mend spellings. What is wrong passes as it is: the server knows whether the class had it already.

const among = <T extends string>(known: readonly T[], given: unknown): T | undefined =>
  typeof given === 'string' ? known.find((word) => word.toLowerCase() === given.toLowerCase()) : undefined;

/** A number that a double cannot hold stays as it was typed. */
function exactly(field: Field): unknown {
  const { value } = field;
  if (typeof value !== 'number' || !isDecimal(field.text())) return value;
  return isDecimal(String(value)) && compareDecimals(String(value), field.text()) === 0
    ? value
    : field.text();
}

function flagOf({ value }: Field): unknown {
  if (among(['yes', 'on'], value)) return true;
  return among(['no', 'off'], value) ? false : value;
}

const lengthOf = ({ value }: Field): unknown =>
  typeof value === 'string' && /^\d{1,9}$/.test(value) ? Number(value) : value;

const READERS: Record<Constraint, (field: Field) => unknown> = {
  unique: flagOf,
  format: ({ value }) => among(TAG_FORMATS, value) ?? value,
  minimum: exactly,
  maximum: exactly,
  minLength: lengthOf,
  maxLength: lengthOf,
};

export function readConstraints(keys: Keys): Body {
  return Object.fromEntries(
    CONSTRAINTS.flatMap((key) => {
      const field = keys.peek(key);
      return field ? [[key, READERS[key](field)]] : [];
    }),
  );
}

export function readProtect(keys: Keys): Body {
  const fields = keys
    .peek('protect')
    ?.items()
    .map(({ value }) => among(PROTECTABLE_FIELDS, value));
  return fields?.every(Boolean) ? { protect: fields } : {};
}
