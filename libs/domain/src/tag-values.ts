import type { TagType } from './classes.js';
import { DATE_FORMS, parseDate } from './dates.js';

/** How values of a type compare. Dates compare as the numbers that they are stored as. */
export type ValueKind = 'text' | 'number' | 'date' | 'boolean';

const INTEGER = /^[+-]?\d{1,30}$/;
const DECIMAL = /^([+-]?)(?=\.?\d)(\d{0,40})(?:\.(\d{0,40}))?(?:[eE]([+-]?\d{1,2}))?$/;

export function isDecimal(text: string): boolean {
  return DECIMAL.test(text);
}

/** Two places, rounded half away from zero, without passing through a binary fraction. */
function toCurrency(text: string): string | undefined {
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole = '', fraction = '', exponent = '0'] = match;
  const shift = Number(exponent) - fraction.length + 2;
  const digits = BigInt(whole + fraction);
  const unit = 10n ** BigInt(Math.abs(shift));
  const cents = shift >= 0 ? digits * unit : (digits + unit / 2n) / unit;
  const padded = cents.toString().padStart(3, '0');
  const stored = `${sign === '-' && cents > 0n ? '-' : ''}${padded.slice(0, -2)}.${padded.slice(-2)}`;
  return isDecimal(stored) ? stored : undefined;
}

interface TypedValues {
  kind: ValueKind;
  expected: string;
  stored: (text: string) => string | undefined;
}

const TYPED: Partial<Record<TagType, TypedValues>> = {
  INT: {
    kind: 'number',
    expected: 'a whole number, such as 42',
    stored: (text) => (INTEGER.test(text) ? BigInt(text).toString() : undefined),
  },
  FLOAT: {
    kind: 'number',
    expected: 'a number with a point for decimals, such as 3.5',
    stored: (text) => (isDecimal(text) ? text : undefined),
  },
  CURRENCY: {
    kind: 'number',
    expected: 'an amount with a point for decimals, such as 1250.50',
    stored: toCurrency,
  },
  DATE: { kind: 'date', expected: `a date as ${DATE_FORMS}`, stored: (text) => parseDate(text)?.toString() },
  BOOLEAN: {
    kind: 'boolean',
    expected: '"true" or "false"',
    stored: (text) => (/^(true|false)$/i.test(text) ? text.toLowerCase() : undefined),
  },
};

export function valueKindOf(type: TagType): ValueKind {
  return TYPED[type]?.kind ?? 'text';
}

/** The form in which a value is stored, or undefined when it does not fit the type. */
export function storedValue(type: TagType, text: string): string | undefined {
  const typed = TYPED[type];
  return typed ? typed.stored(text.trim()) : text;
}

export function expectedValue(type: TagType): string {
  return TYPED[type]?.expected ?? 'text';
}
