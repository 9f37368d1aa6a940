// A PDF holds pieces of text with their places, in whatever order they were drawn.

export interface Piece {
  str: string;
  width: number;
  transform: number[];
}

/** Pieces that follow each other on a line. Its places are measured along the line and across it. */
interface Segment {
  pieces: { text: string; from: number; to: number }[];
  from: number;
  to: number;
  level: number;
  size: number;
  text: string;
}

const RIGHT_TO_LEFT = /[\p{Script=Hebrew}\p{Script=Arabic}\p{Script=Syriac}\p{Script=Thaana}]/gu;
/** In letter sizes: a gap that is no space between words, and one that is. */
const GUTTER = 1.2;
const SPACE = 0.15;
/** Columns of prose have so many words a line. Tables have fewer, and are read by rows. */
const PROSE_WORDS = 3;

/** The text of a page, in the order in which it is read. */
export function layOut(pieces: readonly Piece[]): string {
  const rows = rowsOf(pieces);
  const lines: string[] = [];
  for (let at = 0; at < rows.length;) {
    const { columns, height } = columnsAt(rows, at);
    if (columns) lines.push(...columns.flat().map(({ text }) => text));
    else for (const row of rows.slice(at, at + height)) lines.push(row.map(({ text }) => text).join(' '));
    at += height;
  }
  return lines.join('\n');
}

function rowsOf(pieces: readonly Piece[]): Segment[][] {
  const rows: Segment[][] = [];
  let last: Segment | undefined;
  for (const { str: text, width, transform } of pieces) {
    const [a = 1, b = 0, c = 0, d = 1, x = 0, y = 0] = transform;
    const scale = Math.hypot(a, b) || 1;
    const [from, level, size] = [(x * a + y * b) / scale, (y * a - x * b) / scale, Math.hypot(c, d)];
    const piece = { text, from, to: from + width };
    const isOnLine = last !== undefined && Math.abs(level - last.level) < Math.max(size, last.size) * 0.6;
    if (text.trim() === '') {
      if (isOnLine && text) last?.pieces.push(piece);
    } else if (last && isOnLine && Math.max(from - last.to, last.from - piece.to) < GUTTER * size) {
      last.pieces.push(piece);
      [last.from, last.to] = [Math.min(last.from, from), Math.max(last.to, piece.to)];
    } else {
      last = { pieces: [piece], from, to: piece.to, level, size, text };
      if (isOnLine) rows.at(-1)?.push(last);
      else rows.push([last]);
    }
  }
  for (const segment of rows.flat()) segment.text = textOf(segment);
  return rows;
}

function isRightToLeft(text: string): boolean {
  const found = text.match(RIGHT_TO_LEFT)?.length ?? 0;
  return found > 0 && 2 * found > (text.match(/\p{L}/gu)?.length ?? 0);
}

/** PDF.js turns each piece into logical order, but leaves the pieces of a line as they were drawn. */
function textOf({ pieces, size }: Segment): string {
  const drawn = pieces
    .map(({ text }) => text)
    .join('')
    .trim();
  if (pieces.length === 1 || drawn.search(RIGHT_TO_LEFT) < 0) return drawn;
  const runs: { backwards: boolean; texts: string[] }[] = [];
  let end: number | undefined;
  for (const { text, from, to } of pieces
    .filter((piece) => piece.text.trim())
    .sort((a, b) => a.from - b.from)) {
    const backwards = text.search(RIGHT_TO_LEFT) >= 0;
    const space = end !== undefined && from - end > SPACE * size ? [' '] : [];
    const run = runs.at(-1);
    if (run?.backwards === backwards) run.texts.push(...space, text);
    else runs.push({ backwards, texts: space }, { backwards, texts: [text] });
    end = Math.max(end ?? to, to);
  }
  const texts = runs.map((run) => (run.backwards ? run.texts.reverse() : run.texts).join(''));
  return (isRightToLeft(drawn) ? texts.reverse() : texts).join('');
}

/** How many rows from `first` on keep to that row's columns, and those columns if they are prose. */
function columnsAt(rows: readonly Segment[][], first: number): { height: number; columns?: Segment[][] } {
  const heads = (rows[first] ?? []).toSorted((a, b) => a.from - b.from);
  if (heads.length < 2) return { height: 1 };
  const columns = heads.map((): Segment[] => []);
  const columnOf = ({ from, to }: Segment): number => {
    const touched = heads.filter((head) => from < head.to && to > head.from);
    return touched.length === 1 ? heads.indexOf(touched[0] as Segment) : -1;
  };
  let height = 0;
  for (let row = rows[first]; row?.every((segment) => columnOf(segment) >= 0); row = rows[first + ++height])
    for (const segment of row) columns[columnOf(segment)]?.push(segment);
  const textIn = (column: Segment[]): string => column.map(({ text }) => text).join(' ');
  const isProse = columns.every(
    (column) => column.length > 1 && textIn(column).split(' ').length >= PROSE_WORDS * column.length,
  );
  if (!isProse) return { height: Math.max(1, height) };
  return { height, columns: isRightToLeft(textIn(columns.flat())) ? columns.reverse() : columns };
}
