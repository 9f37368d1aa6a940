import { NumberFormatException, wrongArgument } from '../exceptions.js';
import { show } from '../text.js';
import { compare } from './stream.js';

const DECIMAL = /^[+-]?(NaN|Infinity|(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?[fFdD]?)$/;
const FORMAT_SLOT = /%(?:(\d+)\$)?([-+0,]*)(\d*)(?:\.(\d+))?(.?)/g;

function notANumber(text: unknown): Error {
  return new NumberFormatException(`For input string: "${show(text)}"`);
}

export function parseBoolean(text: unknown): boolean {
  return String(text).toLowerCase() === 'true';
}

function parseDecimal(text: unknown): number {
  if (!DECIMAL.test(String(text).trim())) throw notANumber(text);
  return Number.parseFloat(String(text));
}

function wholeNumberParser(least: number, most: number): (text: unknown, radix?: number) => number {
  return (text, radix) => {
    // `list.map(Integer.parseInt)` would pass a position.
    const base = radix !== undefined && radix >= 2 && radix <= 36 ? radix : 10;
    const digits = String(text).replace(/^[+-]/, '');
    const value = Number.parseInt(String(text), base);
    const wellFormed = [...digits].every((digit) => Number.parseInt(digit, 36) < base);
    if (wellFormed && value >= least && value <= most) return value;
    throw notANumber(text);
  };
}

/** One of Java's number classes. `new` gives a Number object, and the statics give primitives. */
function numberClass(
  parserName: string,
  parse: (text: unknown) => number,
  least: number,
  most: number,
): object {
  const construct = function (value: unknown): object {
    return Object(parse(value)) as object;
  };
  return Object.assign(construct, {
    [parserName]: parse,
    valueOf: parse,
    toString: (value: unknown, radix?: number) => Number(value).toString(radix),
    compare,
    MIN_VALUE: least,
    MAX_VALUE: most,
  });
}

const INT_RANGE = [-(2 ** 31), 2 ** 31 - 1] as const;
const LONG_RANGE = [Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER] as const;

export const Integer = numberClass('parseInt', wholeNumberParser(...INT_RANGE), ...INT_RANGE);
export const Long = numberClass('parseLong', wholeNumberParser(...LONG_RANGE), ...LONG_RANGE);
export const Float = numberClass('parseFloat', parseDecimal, 1.4e-45, 3.4028235e38);
export const Double = numberClass('parseDouble', parseDecimal, Number.MIN_VALUE, Number.MAX_VALUE);

export const System = {
  currentTimeMillis: (): number => Date.now(),
  lineSeparator: (): string => '\n',
};

export class StringBuilder {
  #text: string;

  constructor(initial?: unknown) {
    this.#text = typeof initial === 'string' ? initial : '';
  }

  append(value: unknown): this {
    this.#text += show(value);
    return this;
  }

  length(): number {
    return this.#text.length;
  }

  toString(): string {
    return this.#text;
  }
}

/** Java's String.format, for %s, %d, %f, %x, %b, %n and %%. */
export function formatString(template: unknown, ...values: unknown[]): string {
  let next = 0;
  return String(template).replace(FORMAT_SLOT, (slot, ...parts: (string | undefined)[]) => {
    const [position, flags = '', width, precision, conversion = ''] = parts;
    if (conversion === '%' || conversion === 'n') return conversion === '%' ? '%' : '\n';
    const value = values[position ? Number(position) - 1 : next++];
    let text = convert(value, conversion.toLowerCase(), flags, precision ? Number(precision) : undefined);
    if (text === undefined) throw wrongArgument('a format of %s, %d, %f, %x, %b, %n or %%', slot);
    if (conversion < 'a') text = text.toUpperCase();
    if (flags.includes('-')) return text.padEnd(Number(width));
    if (!flags.includes('0')) return text.padStart(Number(width));
    const sign = /^[+-]?/.exec(text)?.[0] ?? '';
    return sign + text.slice(sign.length).padStart(Number(width) - sign.length, '0');
  });
}

function convert(value: unknown, conversion: string, flags: string, precision?: number): string | undefined {
  if (conversion === 's') return show(value).slice(0, precision);
  if (conversion === 'b') return String(value !== false && value !== null && value !== undefined);
  if (conversion === 'x') return Number(value).toString(16);
  if (conversion !== 'd' && conversion !== 'f') return undefined;
  const digits = conversion === 'd' ? 0 : (precision ?? 6);
  return Number(value).toLocaleString('en-US', {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
    useGrouping: flags.includes(','),
    signDisplay: flags.includes('+') ? 'always' : 'auto',
  });
}
