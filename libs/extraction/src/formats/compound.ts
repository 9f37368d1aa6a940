// Office's binary formats, which share one container.
import { messageOf } from '#domain';
import { loadSheetJs, shownValue } from '#sheets/cell-formats';
import { OLE_SIGNATURE } from '../detect-format.js';
import { encrypted, type Job } from '../protocol.js';
import type { TextCollector } from '../text-collector.js';
import { readOutlook } from './outlook.js';

interface Container {
  FullPaths: string[];
  FileIndex: { content?: Uint8Array }[];
}

const WORD_IS_ENCRYPTED = { at: 11, bit: 1 };
const SLIDES_ARE_ENCRYPTED = { at: 12, token: 0xf3d1c4df };
/** The types of PowerPoint's records. */
const RECORD = {
  master: 0x3f8,
  handout: 0xfc9,
  notes: 0x3f0,
  wideText: 0xfa0,
  text: 0xfa8,
  string: 0xfba,
  tagData: 0x138b,
  comment: 0x2ee0,
};

export function isCompound(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, OLE_SIGNATURE.length) === OLE_SIGNATURE;
}

function openContainer(bytes: Buffer): Container {
  try {
    return (loadSheetJs().CFB as { parse(bytes: Buffer): Container }).parse(bytes);
  } catch (cause) {
    // The library's own messages tell a user nothing.
    throw new Error('it is cut short, or its list of parts is damaged', { cause });
  }
}

/** Answers the file's attachments, or nothing if it holds no document that we read. */
export async function readCompound(bytes: Buffer, collector: TextCollector): Promise<Job[] | undefined> {
  const { FullPaths, FileIndex } = openContainer(bytes);
  // Only those at the top: the others belong to embedded objects.
  const names = FullPaths.map((path) => path.slice(FullPaths[0]?.length));
  const stream = (name: string): Buffer | undefined =>
    names.includes(name) ? Buffer.from(FileIndex[names.indexOf(name)]?.content ?? []) : undefined;
  // Office wraps a newer document that has a password in this container.
  if (names.includes('EncryptedPackage')) throw encrypted();
  if (names.includes('__properties_version1.0')) return readOutlook(bytes, collector);
  const [word, slides] = [stream('WordDocument'), stream('PowerPoint Document')];
  if (word) {
    if (word.readUInt8(WORD_IS_ENCRYPTED.at) & WORD_IS_ENCRYPTED.bit) throw encrypted();
    await readWord(bytes, collector);
  } else if (slides) {
    if (stream('Current User')?.readUInt32LE(SLIDES_ARE_ENCRYPTED.at) === SLIDES_ARE_ENCRYPTED.token)
      throw encrypted();
    readRecords(slides, collector);
  } else if (names.includes('Workbook') || names.includes('Book')) readWorkbook(bytes, collector);
  else return undefined;
  return [];
}

async function readWord(bytes: Buffer, collector: TextCollector): Promise<void> {
  const { default: WordExtractor } = await import('word-extractor');
  const document = await new WordExtractor().extract(bytes);
  const asTyped = { filterUnicode: false };
  const parts = [
    'getBody',
    'getTextboxes',
    'getHeaders',
    'getFootnotes',
    'getEndnotes',
    'getAnnotations',
  ] as const;
  // Each takes that option, though the package's types say so only of some.
  for (const part of parts) {
    const read: (options: object) => string = document[part].bind(document);
    collector.addLine(read(asTyped));
  }
}

function readWorkbook(bytes: Buffer, collector: TextCollector): void {
  let book;
  try {
    book = loadSheetJs().read(bytes, { dense: true, cellNF: true, cellText: false, cellFormula: false });
  } catch (error) {
    throw /password|encrypt/i.test(messageOf(error)) ? encrypted() : error;
  }
  const date1904 = book.Workbook?.WBProps?.date1904;
  for (const [name, sheet] of Object.entries(book.Sheets)) {
    collector.addLine(name);
    const comments: string[] = [];
    // The rows and the cells are sparse.
    for (const row of Object.values(sheet['!data'] ?? [])) {
      for (const { t: type, v: value, z: format, c: notes = [] } of Object.values(row)) {
        if (type !== 'e') collector.add(shownValue(value, format, date1904));
        collector.separate('\t');
        comments.push(...notes.map(({ t: text }) => text));
      }
      collector.separate('\n');
    }
    for (const comment of comments) collector.addLine(comment);
  }
}

/** The slides, notes and comments, without the masters' "Click to edit". */
function readRecords(records: Buffer, collector: TextCollector, parent = 0): void {
  for (let at = 0; at + 8 <= records.length;) {
    const [kind, type] = [records.readUInt16LE(at), records.readUInt16LE(at + 2)];
    const body = records.subarray(at + 8, (at += 8 + records.readUInt32LE(at + 4)));
    const isComment = type === RECORD.string && parent === RECORD.comment && kind >> 4 === 1;
    if (type === RECORD.wideText || type === RECORD.text || isComment) {
      const text = body.toString(type === RECORD.text ? 'latin1' : 'utf16le').replace(/[\r\v]/g, '\n');
      if (text !== '*') collector.addLine(text);
    } else if (((kind & 0xf) === 0xf || type === RECORD.tagData) && !isMaster(type, body))
      readRecords(body, collector, type);
  }
}

function isMaster(type: number, body: Buffer): boolean {
  // Notes start with the id of their slide.
  return (
    type === RECORD.master || type === RECORD.handout || (type === RECORD.notes && body.readInt32LE(8) <= 0)
  );
}
