import { CsvError, parse } from 'csv-parse/sync';
import { quote } from '#domain';
import { StartupError } from '#runtime';
import { SHEET_LIMITS, type Notify } from './options.js';

export interface Row {
  /** Where the row starts in the file, from 1. */
  line: number;
  cells: string[];
  /** What a workbook holds behind the text that its cells show. */
  values?: (CellValue | undefined)[];
}

export interface CellValue {
  number?: string;
  date?: string;
  problem?: string;
}

export interface Table {
  header: Row;
  rows: Row[];
}

const SEPARATORS = [',', ';', '\t', '|'];
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*(?=\n)/i;
const CODE_FENCE = /^```\w*$/;
const HEAD_LENGTH = 256 * 1024;

const lineBreaksIn = (cells: string[]): number => cells.join('').split('\n').length - 1;

/** Fixed-width exports pad with U+0000 as well as with spaces. */
function trimmed(cell: string): string {
  let end = cell.length;
  while (cell[end - 1] === '\0') end--;
  return cell.slice(0, end).trim();
}

function parseRows(text: string, delimiter: string, onRow: (row: Row) => void): void {
  let nextLine = 1;
  const brokenQuotes = (): Error =>
    new StartupError(
      `A quote in the row at line ${nextLine} is not closed where its cell ends. Put the cell in quotes, and double each quote inside it.`,
    );
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      trim: true,
      relax_column_count: true,
      // For `5" disk`. It also lets an open quote run on to the next one, which is caught below.
      relax_quotes: true,
      raw: true,
      on_record(parsed: unknown, { lines }) {
        const { record, raw } = parsed as { record: string[]; raw: string };
        const ranOn = (cell: string): boolean =>
          cell.startsWith('"') && cell.includes('\n') && !raw.includes(cell.replaceAll('"', '""'));
        if (record.some(ranOn)) throw brokenQuotes();
        const cells = record.map(trimmed);
        if (cells.some((cell) => cell && !CODE_FENCE.test(cell)))
          onRow({ line: lines - lineBreaksIn(record), cells });
        nextLine = lines + 1;
        return null;
      },
    });
  } catch (error) {
    throw error instanceof CsvError ? brokenQuotes() : error;
  }
}

function firstRows(text: string, separator: string): Row[] {
  const rows: Row[] = [];
  try {
    parseRows(text.slice(0, HEAD_LENGTH), separator, (row) => rows.push(row));
  } catch {
    // A wrong separator, or the cut, breaks quoted cells. The rows before that are enough to judge it.
  }
  return rows;
}

export interface TableHints {
  separator: string | undefined;
  isKnownHeader: (cell: string) => boolean;
  /** For the message when no header is found. */
  expected: string;
}

/** The first of the rows that name the most known columns, and which of the readings it is in. */
export function bestHeader(readings: Row[][], { isKnownHeader }: TableHints): [Row, number] | undefined {
  let best: [Row, number] | undefined;
  let mostKnown = 0;
  for (const [at, rows] of readings.entries()) {
    for (const row of rows.slice(0, SHEET_LIMITS.headerSearchRows)) {
      const known = new Set(row.cells.filter(isKnownHeader)).size;
      if (known > mostKnown) [best, mostKnown] = [[row, at], known];
    }
  }
  return best;
}

export function noHeader(firstLine: string, { expected }: TableHints, option: string): StartupError {
  const found = firstLine
    ? `The sheet starts with ${quote(firstLine)} and has no header`
    : 'The sheet is empty';
  return new StartupError(
    `${found}. It needs a row of column names among ${expected}; see also --column and ${option}.`,
  );
}

/** A table that takes all of a sheet's rows, and keeps those of documents. */
export function tableUnder(header: Row, notify: Notify): Table & { add: (row: Row) => void } {
  const isHeader = ({ cells }: Row): boolean => header.cells.every((name, at) => name === cells[at]);
  const rows: Row[] = [];
  const add = (row: Row): void => {
    if (row.line < header.line) {
      notify(`Line ${row.line} is above the header and is left out: ${quote(row.cells.join(' ').trim())}.`);
    } else if (!isHeader(row) && rows.push(row) > SHEET_LIMITS.rows) {
      throw new StartupError(`The sheet is over the limit of ${SHEET_LIMITS.rows} rows. Split it.`);
    }
  };
  return { header, rows, add };
}

/** The separator is the one that gives the best header. */
export function readTable(sheet: string, hints: TableHints, notify: Notify): Table {
  const text = sheet.replace(SEPARATOR_LINE, '');
  const declared = hints.separator ?? SEPARATOR_LINE.exec(sheet)?.[1];
  const separators = declared === undefined ? SEPARATORS : [declared];
  const [header, at = 0] =
    bestHeader(
      separators.map((separator) => firstRows(text, separator)),
      hints,
    ) ?? [];
  if (!header) throw noHeader(text.trim().split('\n', 1)[0] ?? '', hints, '--separator');
  const table = tableUnder(header, notify);
  parseRows(text, separators[at] as string, table.add);
  return table;
}
