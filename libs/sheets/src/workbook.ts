import { text } from 'node:stream/consumers';
import type { CellObject, WorkBook } from '@e965/xlsx';
import { fromBufferPromise } from 'yauzl';
import { fold, messageOf, quote, quoteAll, truncate } from '#domain';
import { StartupError } from '#runtime';
import { loadSheetJs, plainNumber, shownDate, shownValue } from './cell-formats.js';
import { SHEET_LIMITS, type Notify } from './options.js';
import {
  bestHeader,
  noHeader,
  tableUnder,
  type CellValue,
  type Row,
  type Table,
  type TableHints,
} from './table.js';

const ZIP = '504b0304';
const SIGNATURES = [ZIP, 'd0cf11e0'];

export function isWorkbook(bytes: Buffer): boolean {
  return SIGNATURES.includes(bytes.toString('hex', 0, 4));
}

const unreadable = (error: unknown): StartupError =>
  new StartupError(
    /password|encrypt/i.test(messageOf(error))
      ? 'The workbook has a password. Save a copy without it.'
      : `The file is not a workbook that can be read (${truncate(messageOf(error), 100)}). Save it as XLSX, ODS or CSV.`,
  );

/** A workbook is unzipped whole, so its size is checked first. So is the password of an ODS file, which the library misses. */
export async function requireUnzippable(bytes: Buffer): Promise<void> {
  if (bytes.toString('hex', 0, 4) !== ZIP) return;
  let size = 0;
  try {
    const zip = await fromBufferPromise(bytes);
    for await (const entry of zip.eachEntry()) {
      size += entry.uncompressedSize;
      if (entry.fileName !== 'META-INF/manifest.xml' || size > SHEET_LIMITS.unzippedBytes) continue;
      const manifest = await text(await zip.openReadStreamPromise(entry));
      if (manifest.includes(':encryption-data')) throw new Error('It is encrypted.');
    }
  } catch (error) {
    throw unreadable(error);
  }
  if (size > SHEET_LIMITS.unzippedBytes)
    throw new StartupError(
      `The workbook unzips to more than the limit of ${SHEET_LIMITS.unzippedBytes} bytes. Split it.`,
    );
}

/** The sheet that is `wanted`, or the only one with a header that the class knows. */
export function readWorkbook(
  bytes: Buffer,
  wanted: string | undefined,
  hints: TableHints,
  notify: Notify,
): Table {
  // ODS keeps the text that each cell shows, while the library only guesses at its formats.
  const isOds = bytes.toString('latin1', 0, 100).includes('vnd.oasis.opendocument');
  let book: WorkBook;
  // It prints a line for each format of an ODS file that it does not know, and has no option against that.
  const print = console.error;
  console.error = (): void => undefined;
  try {
    book = loadSheetJs().read(bytes, {
      dense: true,
      cellNF: true,
      cellText: isOds,
      cellHTML: false,
      sheetStubs: !isOds,
    });
  } catch (error) {
    throw unreadable(error);
  } finally {
    console.error = print;
  }
  const name = wanted === undefined ? onlySheet(book, hints) : namedSheet(book.SheetNames, wanted);
  if (wanted === undefined && book.SheetNames.length > 1)
    notify(`The sheet ${quote(name)} is read. --sheet names another.`);
  const rows = rowsOf(book, name);
  const header = bestHeader([rows], hints)?.[0];
  if (!header) throw noHeader(rows[0]?.cells.join(' ').trim() ?? '', hints, '--sheet');
  const table = tableUnder(header, notify);
  for (const row of rows) table.add(row);
  return table;
}

function namedSheet(names: string[], wanted: string): string {
  const name =
    names.find((one) => one === wanted) ??
    names.find((one) => fold(one.trim()) === fold(wanted.trim())) ??
    names[Number(wanted) - 1];
  if (name !== undefined) return name;
  throw new StartupError(`The workbook has no sheet ${quote(wanted)}. Its sheets are ${quoteAll(names)}.`);
}

function onlySheet(book: WorkBook, hints: TableHints): string {
  const visible = book.SheetNames.filter((_name, at) => !book.Workbook?.Sheets?.[at]?.Hidden);
  const fitting = visible.filter((name) =>
    bestHeader([rowsOf(book, name, SHEET_LIMITS.headerSearchRows)], hints),
  );
  if (fitting.length > 1)
    throw new StartupError(
      `The sheets ${quoteAll(fitting)} all have columns of the class. Choose one with --sheet.`,
    );
  return fitting[0] ?? visible[0] ?? '';
}

/** LibreOffice has errors of its own, such as Err:502. */
const isError = ({ t: type, f: formula, w: shown = '' }: CellObject): boolean =>
  type === 'e' || (formula !== undefined && /^Err:\d+$/.test(shown));

function textOf(cell: CellObject, date1904?: boolean): string {
  if (isError(cell)) return cell.w ?? '#ERROR';
  return (cell.t === 'n' ? cell.w : undefined) ?? shownValue(cell.v, cell.z, date1904);
}

function rowsOf(book: WorkBook, name: string, most = Infinity): Row[] {
  const date1904 = book.Workbook?.WBProps?.date1904;
  const rows: Row[] = [];
  let width = 0;
  for (const [index, sparse] of Object.entries(book.Sheets[name]?.['!data'] ?? [])) {
    const stored = Array.from<CellObject | undefined>(sparse);
    const cells = stored.map((cell) => (cell ? textOf(cell, date1904).replace(/\r\n?/g, '\n').trim() : ''));
    const values = stored.map((cell): CellValue | undefined => {
      if (cell && isError(cell)) return { problem: 'is the error of a formula' };
      if (cell?.f && (cell.t === 'z' || cell.v === undefined))
        return { problem: 'is a formula that was never worked out. Open the workbook and save it again' };
      if (typeof cell?.v !== 'number') return undefined;
      return { number: plainNumber(cell.v), date: shownDate(cell.v, cell.z, date1904) };
    });
    const filled = cells.findLastIndex((cell, at) => cell || values[at]) + 1;
    width = Math.max(width, filled);
    if (filled > 0 && rows.push({ line: Number(index) + 1, cells, values }) >= most) break;
  }
  for (const row of rows) row.cells = Array.from({ length: width }, (_, at) => row.cells[at] ?? '');
  return rows;
}
