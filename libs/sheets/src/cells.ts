import { quote } from '#domain';
import { StartupError } from '#runtime';

/** One value of a column. */
export interface Cell {
  line: number;
  header: string;
  text: string;
  /** A workbook holds it as a number, so no convention is in doubt. */
  isNumber?: boolean;
}

/** The value to send, or why the cell has none. Throws when the sheet cannot be read without an option. */
export type CellReader = (cell: Cell) => string | { problem: string };

export function ambiguity({ line, header, text }: Cell, explanation: string): StartupError {
  return new StartupError(`Line ${line}, column ${quote(header)}: ${quote(text)} ${explanation}`);
}

/**
 * Reads a column that may be written in several conventions. A cell that only one of them can read
 * tells which the column uses, and that settles the cells that they would read differently.
 */
export function inOneConvention<Convention>(
  cells: Cell[],
  conventions: readonly Convention[],
  read: (cell: Cell, convention: Convention) => string | undefined,
  unsettled: (cell: Cell) => string,
): (cell: Cell) => string | undefined {
  const proven = new Set<Convention>();
  for (const cell of cells) {
    const [only, other] = conventions.filter((convention) => read(cell, convention) !== undefined);
    if (only !== undefined && other === undefined) proven.add(only);
  }
  const possible = proven.size === 1 ? [...proven] : conventions;
  return (cell) => {
    const readings = possible.flatMap((convention) => read(cell, convention) ?? []);
    return new Set(readings).size > 1 ? unsettled(cell) : readings[0];
  };
}
