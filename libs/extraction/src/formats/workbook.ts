import { shownValue } from '#sheets/cell-formats';
import type { TextCollector } from '../text-collector.js';
import type { XmlArchive } from './xml-archive.js';

/** rPh holds the pronunciation of the text before it. */
const UNSHOWN = ['rPh'];

/** XLSX: the cells as they are shown, then comments and text boxes. */
export async function readXlsx(archive: XmlArchive, collector: TextCollector): Promise<void> {
  let date1904 = false;
  await archive.visit(/^xl\/workbook\.xml$/, {
    open(name, attributes) {
      if (name === 'sheet') collector.addLine(attributes.name);
      if (name === 'workbookPr') date1904 = /^(1|true)$/.test(attributes.date1904 ?? '');
    },
  });
  const strings = await sharedStrings(archive);
  const formats = await cellFormats(archive);
  let cell: Record<string, string> = {};
  const shown = (text: string): string => {
    if (cell.t === 's') return strings[Number(text)] ?? '';
    if (cell.t === 'b') return shownValue(text === '1');
    return (cell.t ?? 'n') === 'n' ? shownValue(Number(text), formats[Number(cell.s ?? 0)], date1904) : text;
  };
  await archive.visit(/^xl\/worksheets\/[^/]+\.xml$/, {
    skipped: UNSHOWN,
    open(name, attributes) {
      if (name === 'c') cell = attributes;
    },
    text(text, parent) {
      // Excel writes control characters, a cell's carriage returns above all, as _x000D_.
      if (parent === 'v' || parent === 't') collector.add(shown(text).replace(/_x00[01][\dA-F]_/g, ' '));
    },
    close(name) {
      if (name === 'c') collector.separate('\t');
      if (name === 'row') collector.separate('\n');
    },
  });
  await archive.visit(/^xl\/(comments(\/comment)?\d*|drawings\/drawing\d*)\.xml$/, {
    skipped: [...UNSHOWN, 'Fallback'],
    text(text, parent) {
      if (parent === 't') collector.add(text);
    },
    close(name) {
      if (name === 'comment' || name === 'p') collector.separate('\n');
    },
  });
}

async function sharedStrings(archive: XmlArchive): Promise<string[]> {
  const strings: string[] = [];
  await archive.visit(/^xl\/sharedStrings\.xml$/i, {
    skipped: UNSHOWN,
    open(name) {
      if (name === 'si') strings.push('');
    },
    text(text, parent) {
      if (parent === 't') strings.push((strings.pop() ?? '') + text);
    },
  });
  return strings;
}

/** For each style: its number format, or the number of a built-in one. */
async function cellFormats(archive: XmlArchive): Promise<(string | number)[]> {
  const own = new Map<string, string | undefined>();
  const ids: string[] = [];
  await archive.visit(/^xl\/styles\.xml$/, {
    skipped: ['cellStyleXfs', 'dxfs'],
    open(name, { numFmtId = '0', formatCode }) {
      if (name === 'numFmt') own.set(numFmtId, formatCode);
      if (name === 'xf') ids.push(numFmtId);
    },
  });
  return ids.map((id) => own.get(id) ?? Number(id));
}
