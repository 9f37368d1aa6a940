import type { TagType } from './classes.js';
import { DATE_FORMS, parseDate } from './dates.js';
import { normalize } from './text.js';

/** How values of a type compare. Dates compare as the numbers that they are stored as. */
export type ValueKind = 'text' | 'number' | 'date' | 'boolean';

const INTEGER = /^[+-]?\d{1,30}$/;
const DECIMAL = /^([+-]?)(?=\.?\d)(\d{0,40})(?:\.(\d{0,40}))?(?:[eE]([+-]?\d{1,2}))?$/;

export function isDecimal(text: string): boolean {
  return DECIMAL.test(text);
}

function scaled(decimal: string): { digits: bigint; exponent: number } {
  const [mantissa = '', exponent = '0'] = decimal.toLowerCase().split('e');
  const [whole = '', fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}

/** Exact, like `numeric`: doubles cannot tell long numbers apart. */
export function compareDecimals(a: string, b: string): number {
  const rough = Number(a) - Number(b);
  if (rough !== 0 || a === b) return rough;
  const [x, y] = [scaled(a), scaled(b)];
  const unit = Math.min(x.exponent, y.exponent);
  return Number(x.digits * 10n ** BigInt(x.exponent - unit) - y.digits * 10n ** BigInt(y.exponent - unit));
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

/** Equal for all the spellings of one value, as `1.50` and `15e-1` are, and for no others. */
export function valueKey(type: TagType, text: string): string {
  const stored = storedValue(type, text) ?? text;
  if (valueKindOf(type) !== 'number' || !isDecimal(stored)) return normalize(stored);
  const { digits, exponent } = scaled(stored);
  const all = digits.toString();
  const significant = all.replace(/0+$/, '');
  return digits === 0n ? '0' : `${significant}e${exponent + all.length - significant.length}`;
}
