import { fold, normalize, quoteAll, valueKindOf, type TagClass } from '#domain';
import { ambiguity, type Cell, type CellReader } from './cells.js';
import { labelsOf, type Column } from './columns.js';
import { dateReader } from './dates.js';
import { numberReader, parseNumber } from './numbers.js';
import { DECIMAL_MARKS, type SheetOptions } from './options.js';
import type { Row } from './table.js';

const TRUE = /^(true|t|yes|y|1|x|on|✓|✔|vrai|oui|wahr|ja|verdadero|vero|si|sim)$/;
const FALSE = /^(false|f|no|n|0|off|faux|non|falsch|nein|nee|falso|nao)$/;
/** Exports put an apostrophe before what a spreadsheet would take for a formula. */
const FORMULA_GUARD = /^'(?='*\s*[=+\-@＝＋－＠])/;
const NO_BREAK_SPACE = /[\u00a0\u202f]/g;

const keywordOf = (text: string): string => fold(text).replace(/\s+/g, ' ').replace(/\.$/, '');

const readBoolean: CellReader = ({ text }) => {
  const word = keywordOf(text);
  return TRUE.test(word) || FALSE.test(word)
    ? String(TRUE.test(word))
    : { problem: 'is neither true nor false' };
};

/** A value that is no choice is sent as it is: a handler may mend it, or the server lists the choices. */
function choiceReader({ allowedValues = [] }: TagClass): CellReader {
  const choices = allowedValues.flatMap((group) => group.allowedValues ?? [group]);
  const indexes = [normalize, keywordOf].flatMap((keyOf) =>
    [({ symbolicName }: (typeof choices)[number]) => [symbolicName], labelsOf].map((spellingsOf) => {
      const names = new Map<string, Set<string>>();
      for (const choice of choices) {
        for (const key of spellingsOf(choice).map(keyOf)) {
          names.set(key, (names.get(key) ?? new Set<string>()).add(choice.symbolicName));
        }
      }
      return (text: string) => names.get(keyOf(text));
    }),
  );
  return ({ text }) => {
    const names = [...(indexes.map((find) => find(text)).find(Boolean) ?? [])];
    return names.length > 1
      ? { problem: `may be any of ${quoteAll(names)}. Write one of them` }
      : (names[0] ?? text);
  };
}

function readerFor(tagClass: TagClass | undefined, cells: Cell[], options: SheetOptions): CellReader {
  switch (tagClass?.type) {
    case 'INT':
    case 'FLOAT':
    case 'CURRENCY':
      return numberReader(cells, tagClass.type === 'INT', options);
    case 'DATE':
      return dateReader(cells, options);
    case 'BOOLEAN':
      return readBoolean;
    case 'CHOICELIST':
    case 'CONDITIONAL':
    case 'ICON':
      return choiceReader(tagClass);
    default:
      return ({ text }) => text;
  }
}

export function holdsNumbers({ tag }: Column): boolean {
  return tag !== undefined && valueKindOf(tag.tagClass.type) === 'number';
}

/** In a list of numbers, 1,5 may be one value or two, unless another cell can only be a list. */
function refuseUnclearLists(cells: Cell[]): void {
  const listed = cells.filter(({ text }) => text.includes(','));
  const isOneNumber = ({ text }: Cell): boolean => DECIMAL_MARKS.some((mark) => parseNumber(text, mark));
  if (listed[0] && listed.every(isOneNumber)) {
    throw ambiguity(
      listed[0],
      'may be one number or a list. Give --value-separator with "," or another sign.',
    );
  }
}

function cellText(column: Column, { cells }: Row): string {
  const text = normalize(cells[column.index] ?? '')
    .replace(FORMULA_GUARD, '')
    .trim();
  // Pasted no-break spaces would make equal-looking values differ. Paths and prose keep theirs.
  const keepsSpaces = column.tag ? column.tag.tagClass.type === 'TEXT' : column.name === 'file';
  return keepsSpaces ? text : text.replace(NO_BREAK_SPACE, ' ');
}

/** Looks at a whole column, then gives each row's values. What is wrong with one goes to `refuse`. */
export function columnReader(
  column: Column,
  rows: Row[],
  options: SheetOptions,
): (row: Row, refuse: (cell: Cell, problem: string) => void) => string[] {
  const { header, tag } = column;
  const wholeCell = (row: Row): Cell => {
    const { number, date } = row.values?.[column.index] ?? {};
    if (number && !date && holdsNumbers(column))
      return { line: row.line, header, text: number, isNumber: true };
    return {
      line: row.line,
      header,
      text: (tag?.tagClass.type === 'DATE' ? (date ?? number) : undefined) ?? cellText(column, row),
    };
  };
  const cellsOf = (row: Row): Cell[] => {
    const cell = wholeCell(row);
    if (row.values?.[column.index]?.problem) return [];
    const texts =
      tag?.multivalued && !cell.isNumber ? cell.text.split(options.valueSeparator ?? ',') : [cell.text];
    return texts.map((text) => ({ ...cell, text: text.trim() })).filter(({ text }) => text);
  };
  if (tag?.multivalued && holdsNumbers(column) && options.valueSeparator === undefined) {
    refuseUnclearLists(rows.map(wholeCell));
  }
  const read = readerFor(tag?.tagClass, rows.flatMap(cellsOf), options);
  return (row, refuse) => {
    const problem = row.values?.[column.index]?.problem;
    if (problem) refuse(wholeCell(row), problem);
    return cellsOf(row).flatMap((cell) => {
      const value = read(cell);
      if (typeof value === 'string') return [value];
      refuse(cell, value.problem);
      return [];
    });
  };
}
