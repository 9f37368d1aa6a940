import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { fold, quote, quoteAll, type Model } from '#domain';
import { StartupError } from '#runtime';
import { columnReader, holdsNumbers } from './column-values.js';
import { ColumnMatcher, type Column } from './columns.js';
import type { Notify, SheetOptions } from './options.js';
import { decodeSheet } from './sheet-text.js';
import { readTable, type Row, type Table } from './table.js';
import { isWorkbook, readWorkbook } from './workbook.js';

/** A row as the document that it stands for. */
export interface Entry {
  line: number;
  id: string;
  name?: string;
  /** With forward slashes. */
  file?: string;
  tags: { name: string; value: string[] }[];
  /** Why the row cannot be sent. */
  problems: string[];
}

const TOTAL_LABEL =
  /^((grand|sub|sous)[ -]?)?(totals?|totaux|totale|totaal|sum|summe|somme|gesamt)( general)? ?:?$/;

/** A row that does not line up with the header says nothing about how its columns are written. */
function shapeProblem({ cells }: Row, header: Row): string | undefined {
  const width = header.cells.findLastIndex(Boolean) + 1;
  if (cells.length > header.cells.length && cells.slice(width).some(Boolean)) {
    return `The row has ${cells.length} cells for ${header.cells.length} columns. Put quotes around a cell that holds the separator.`;
  }
  if (cells.length === 1 && width > 1) {
    return `The row is the one cell ${quote(cells[0])}. Separate its cells like the header's, or remove it.`;
  }
  return undefined;
}

function entriesOf(
  { header, rows }: Table,
  columns: Column[],
  classId: string,
  options: SheetOptions,
): Entry[] {
  const aligned = rows.filter((row) => shapeProblem(row, header) === undefined);
  const readers = columns
    .toSorted((first, second) => (first.name < second.name ? -1 : 1))
    .map((column) => ({ column, read: columnReader(column, aligned, options) }));

  return rows.map((row) => {
    const entry: Entry = { line: row.line, id: '', tags: [], problems: [] };
    const misshapen = shapeProblem(row, header);
    if (misshapen) return { ...entry, problems: [misshapen] };
    for (const { column, read } of readers) {
      const value = read(row, ({ text }, problem) =>
        entry.problems.push(`${quote(text)} in the column ${quote(column.header)} ${problem}.`),
      );
      const [text] = value;
      if (text === undefined) continue;
      if (column.tag) entry.tags.push({ name: column.name, value });
      else if (column.name === 'id' || column.name === 'name') entry[column.name] = text;
      else if (column.name === 'file') entry.file = posix.normalize(text.replaceAll('\\', '/'));
      else if (text !== classId) {
        entry.problems.push(
          `The row is of the class ${quote(text)}. To import it anyway, give --ignore-column ${quote(column.header)}.`,
        );
      }
    }
    if (!entry.id && !entry.name && !entry.file && entry.tags.length + entry.problems.length === 0) {
      entry.problems.push('The row has values only in columns that are left out.');
    }
    return entry;
  });
}

function isLabelledTotal({ cells }: Row, columns: Column[]): boolean {
  const [label, other] = cells.filter(
    (cell, at) =>
      cell && !columns.some((column) => column.index === at && holdsNumbers(column) && /\d/.test(cell)),
  );
  return label !== undefined && other === undefined && TOTAL_LABEL.test(fold(label));
}

function addsUp(total: Entry, above: Entry[]): boolean {
  const amountIn = ({ tags }: Entry, tagName: string): number =>
    Number(tags.find(({ name }) => name === tagName)?.value[0] ?? 0);
  return total.tags.some(
    ({ name }) =>
      Math.abs(above.reduce((left, entry) => left - amountIn(entry, name), amountIn(total, name))) < 0.01,
  );
}

/** The same values give the same id, however they are saved. Equal rows are numbered, so each is a document. */
function giveIds(entries: Entry[], classId: string): void {
  const copies = new Map<string, number>();
  const firstLines = new Map<string, number>();
  for (const entry of entries) {
    if (entry.id) {
      const first = firstLines.get(entry.id);
      if (first) entry.problems.push(`Line ${first} has the same id. Give each row its own.`);
      else firstLines.set(entry.id, entry.line);
    } else if (entry.problems.length === 0) {
      const values = JSON.stringify([classId, entry.name, entry.file, entry.tags]);
      const digest = createHash('sha256').update(values).digest('hex').slice(0, 32);
      const copy = (copies.get(digest) ?? 0) + 1;
      copies.set(digest, copy);
      entry.id = copy === 1 ? digest : `${digest}-${copy}`;
    }
  }
}

/** Reads a whole sheet for a class. A sheet that is unclear is a StartupError; a bad row only has problems. */
export function readSheet(
  bytes: Buffer,
  model: Model,
  classId: string,
  options: SheetOptions,
  notify: Notify,
): Entry[] {
  const matcher = new ColumnMatcher(model, classId, options);
  const hints = {
    separator: options.separator,
    isKnownHeader: (cell: string) => matcher.isKnown(cell),
    expected: quoteAll(['id', 'name', 'file', ...model.tagReferences(classId).keys()]),
  };
  if (options.sheet !== undefined && !isWorkbook(bytes))
    throw new StartupError('--sheet is for workbooks, and this file is text. Leave it out.');
  const table = isWorkbook(bytes)
    ? readWorkbook(bytes, options.sheet, hints, notify)
    : readTable(decodeSheet(bytes, options.encoding, notify), hints, notify);
  const columns = matcher.columnsOf(table, notify);
  const entries = entriesOf(table, columns, classId, options);

  const short = table.rows.find(
    ({ cells }) => cells.length > 1 && columns.some(({ index }) => index >= cells.length),
  );
  if (short)
    notify(
      `Some rows, first line ${short.line}, are shorter than the header. Their last cells count as empty.`,
    );

  const [lastRow, last] = [table.rows.at(-1), entries.at(-1)];
  if (lastRow && last && isLabelledTotal(lastRow, columns)) {
    if (addsUp(last, entries.slice(0, -1))) {
      entries.pop();
      notify(`Line ${last.line} is a row of totals and is left out.`);
    } else {
      last.problems.push('The row looks like a row of totals. Remove it, or move it up if it is a document.');
    }
  }
  giveIds(entries, classId);
  const unnamed = entries.filter(({ name, file, problems }) => !name && !file && problems.length === 0);
  if (unnamed[0]) {
    const remedy = columns.some(({ name, tag }) => name === 'name' && !tag)
      ? 'Fill in their cells of that column.'
      : `Add a column "name", or give --column ${quote(`${columns.find(({ tag }) => tag)?.header ?? 'Header'}=name`)}.`;
    notify(
      `${unnamed.length} of the rows, first line ${unnamed[0].line}, give a document without a name. ${remedy}`,
    );
  }
  return entries;
}
