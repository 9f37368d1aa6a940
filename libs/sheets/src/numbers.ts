import { quote } from '#domain';
import { ambiguity, inOneConvention, type Cell, type CellReader } from './cells.js';
import { DECIMAL_MARKS, type SheetOptions } from './options.js';

type Mark = (typeof DECIMAL_MARKS)[number];

const LONGEST_NUMBER = 100;
const CURRENCY = new RegExp(`[A-Z]{0,2}\\p{Sc}|${Intl.supportedValuesOf('currency').join('|')}`, 'u');
// Thousands in threes, or in twos and then three as in India.
const NUMBER: Record<Mark, RegExp> = {
  point: /^(\d*|[1-9]\d{0,2}(?:[, ']\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(?:e([+-]?\d{1,2}))?$/i,
  comma: /^(\d*|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,(\d*))?(?:e([+-]?\d{1,2}))?$/i,
};

/** Plain digits with no needless zero, made without passing through a binary fraction. */
function plainDecimal(whole: string, fraction: string, exponent: number): string {
  const padding = '0'.repeat(Math.abs(exponent));
  const digits = padding + whole + fraction + padding;
  const point = padding.length + whole.length + exponent;
  const decimals = digits.slice(point).replace(/0+$/, '');
  return (digits.slice(0, point).replace(/^0+/, '') || '0') + (decimals && `.${decimals}`);
}

export function parseNumber(text: string, mark: Mark): string | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  const signed = text
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/\s/g, ' ')
    .replace(/[−–]/g, '-')
    .replaceAll('’', "'")
    .replace(CURRENCY, '')
    .trim();
  const negative = /^(?:-(.+)|(.*\d) ?-|\((.+)\))$/.exec(signed);
  const unsigned = negative ? (negative[1] ?? negative[2] ?? negative[3] ?? '') : signed.replace(/^\+/, '');
  const [, whole = '', fraction = '', exponent = '0'] = NUMBER[mark].exec(unsigned.trim()) ?? [];
  if (whole + fraction === '') return undefined;
  const number = plainDecimal(whole.replace(/\D/g, ''), fraction, Number(exponent));
  return negative && number !== '0' ? `-${number}` : number;
}

/** A tag holds no currency, so amounts in two of them would become comparable when they are not. */
function refuseMixedCurrencies(cells: Cell[]): void {
  let first: string | undefined;
  for (const cell of cells) {
    const currency = CURRENCY.exec(cell.text)?.[0];
    if (!currency || DECIMAL_MARKS.every((mark) => parseNumber(cell.text, mark) === undefined)) continue;
    first ??= currency;
    if (currency !== first) {
      throw ambiguity(
        cell,
        `is not in ${quote(first)}, like the amounts above. Give the currency its own column.`,
      );
    }
  }
}

export function numberReader(cells: Cell[], wholeOnly: boolean, { decimal }: SheetOptions): CellReader {
  refuseMixedCurrencies(cells);
  const read = inOneConvention(
    cells.filter(({ isNumber }) => !isNumber),
    decimal ? [decimal] : DECIMAL_MARKS,
    ({ text }, mark) => parseNumber(text, mark),
    (cell) => {
      const readings = DECIMAL_MARKS.map((mark) => parseNumber(cell.text, mark) ?? '');
      const [whole, otherWhole] = readings.filter((reading) => !reading.includes('.'));
      if (wholeOnly && whole && !otherWhole) return whole;
      throw ambiguity(cell, `may be ${readings.join(' or ')}. Give --decimal point or --decimal comma.`);
    },
  );
  return (cell) => {
    const number = cell.isNumber ? parseNumber(cell.text, 'point') : read(cell);
    if (number === undefined) {
      return {
        problem: `is not a number. Write it like ${wholeOnly ? '42' : decimal === 'comma' ? '3,5' : '3.5'}, or leave the cell empty`,
      };
    }
    return wholeOnly && number.includes('.') ? { problem: 'is not a whole number' } : number;
  };
}
