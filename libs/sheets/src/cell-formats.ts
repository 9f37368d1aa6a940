import { createRequire } from 'node:module';
import type * as SheetJs from '@e965/xlsx';

interface Formats {
  format(format: string | number, value: number, options: { date1904?: boolean }): string;
  is_date(format: string): boolean;
  get_table(): Record<number, string | undefined>;
}

type Format = string | number | undefined;

/** Loaded for the first workbook. Its CommonJS build brings the code pages of old files along. */
export const loadSheetJs = (): typeof SheetJs =>
  (sheetJs ??= createRequire(import.meta.url)('@e965/xlsx') as typeof SheetJs);
let sheetJs: typeof SheetJs | undefined;
const formats = (): Formats => loadSheetJs().SSF as Formats;

/** Excel shows these in the reader's own language, so they are given here in everyone's. */
const LOCAL_DATES = new Map([
  ['m/d/yy', 'yyyy-mm-dd'],
  ['m/d/yy h:mm', 'yyyy-mm-dd hh:mm'],
]);

const codeOf = (format: Format = 0): string =>
  typeof format === 'string'
    ? format
    : format === 0
      ? 'General'
      : (formats().get_table()[format] ?? 'General');

/** With the 15 digits that a spreadsheet keeps, so that 0.1 + 0.2 is 0.3. */
export const plainNumber = (value: number): string =>
  String(Number.isSafeInteger(value) ? value : Number(value.toPrecision(15)));

/** A cell's value as its number format shows it. */
export function shownValue(value: unknown, format?: Format, date1904?: boolean): string {
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  if (typeof value !== 'number') return typeof value === 'string' ? value : '';
  const code = codeOf(format);
  if (/^general$/i.test(code)) return plainNumber(value);
  // The library takes the points of dd.mm.yyyy for decimals.
  const known =
    LOCAL_DATES.get(code) ?? (formats().is_date(code) ? code.replace(/(?<=[dmy])\./gi, '\\.') : code);
  try {
    return formats().format(known, value, { date1904 }).trim() || plainNumber(value);
  } catch {
    return plainNumber(value);
  }
}

/** The moment that a cell shows, in ISO 8601. Undefined unless it is formatted as a date. */
export function shownDate(value: number, format: Format, date1904?: boolean): string | undefined {
  return formats().is_date(codeOf(format)) ? shownValue(value, 'yyyy-mm-dd hh:mm:ss', date1904) : undefined;
}
