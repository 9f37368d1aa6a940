export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export const DECIMAL_MARKS = ['point', 'comma'] as const;
export const DATE_NUMBERS = ['excel', 'excel-1904', 'seconds', 'milliseconds'] as const;

/** What settles a sheet that can be read in more than one way. Each is a command-line option. */
export interface SheetOptions {
  /** Of a workbook: its name, or its number from 1. */
  sheet?: string;
  encoding?: string;
  separator?: string;
  valueSeparator?: string;
  decimal?: (typeof DECIMAL_MARKS)[number];
  dateOrder?: (typeof DATE_ORDERS)[number];
  dateNumbers?: (typeof DATE_NUMBERS)[number];
  /** The first of the hundred years that two digits stand for. */
  firstYear?: number;
  timeZone?: string;
  /** Each as `Header=Tag`. */
  column?: string[];
  ignoreColumn?: string[];
}

/** Tells the user of a choice made for them. */
export type Notify = (note: string) => void;

/** The sheet is held whole, because a column's last line may settle how its first is read. */
export const SHEET_LIMITS = {
  bytes: 64 * 1024 * 1024,
  unzippedBytes: 400 * 1024 * 1024,
  rows: 200_000,
  /** The header must be among this many first rows. */
  headerSearchRows: 50,
} as const;
