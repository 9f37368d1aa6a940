import { OLE_SIGNATURE } from '../detect-format.js';
import { ENCRYPTED, UnreadableFile } from '../protocol.js';
import type { TextCollector } from '../text-collector.js';
import { XmlArchive, type XmlVisitor } from './xml-archive.js';

type Reader = (archive: XmlArchive, collector: TextCollector) => Promise<void>;

const ENCRYPTED_PACKAGE = Buffer.from('EncryptedPackage', 'utf16le');
const WORD_BODY = /^word\/document\d*\.xml$/;

/** Word and PowerPoint: a word may span several runs, so only paragraphs and breaks separate. */
function runsOfText(collector: TextCollector): XmlVisitor {
  return {
    // Fallback repeats a text box for older readers; moveFrom is where moved text used to be.
    skipped: ['Fallback', 'moveFrom', 'pPr'],
    open(name) {
      if (name === 'p' || name === 'br' || name === 'cr') collector.separate('\n');
      if (name === 'tab' || name === 'ptab') collector.separate('\t');
      if (name === 'noBreakHyphen') collector.add('-');
    },
    text(text, parent) {
      if (parent === 't') collector.add(text);
    },
    close(name) {
      if (name === 'p') collector.separate('\n');
    },
  };
}

const readWord: Reader = async (archive, collector) => {
  await archive.visit(WORD_BODY, runsOfText(collector));
  await archive.visit(/^word\/(header|footer|footnotes|endnotes|comments)\d*\.xml$/, runsOfText(collector));
};

const readSlides: Reader = async (archive, collector) => {
  await archive.visit(/^ppt\/slides\/[^/]+\.xml$/, runsOfText(collector));
  await archive.visit(/^ppt\/(notesSlides\/[^/]+|diagrams\/data\d*)\.xml$/, runsOfText(collector));
};

const readWorkbook: Reader = async (archive, collector) => {
  await archive.visit(/^xl\/workbook\.xml$/, {
    open(name, attributes) {
      if (name === 'sheet') collector.addLine(attributes.name);
    },
  });

  // rPh holds the pronunciation of the text before it.
  const skipped = ['rPh'];
  const sharedStrings: string[] = [];
  await archive.visit(/^xl\/sharedStrings\.xml$/i, {
    skipped,
    open(name) {
      if (name === 'si') sharedStrings.push('');
    },
    text(text, parent) {
      if (parent === 't') sharedStrings.push((sharedStrings.pop() ?? '') + text);
    },
  });

  let isShared = false;
  await archive.visit(/^xl\/worksheets\/[^/]+\.xml$/, {
    skipped,
    open(name, attributes) {
      if (name === 'c') isShared = attributes.t === 's';
    },
    text(text, parent) {
      if (parent !== 'v' && parent !== 't') return;
      const value = isShared ? (sharedStrings[Number(text)] ?? '') : text;
      // Excel writes control characters, a cell's carriage returns above all, as _x000D_.
      collector.add(value.replace(/_x00[01][\dA-F]_/g, ' '));
    },
    close(name) {
      if (name === 'c') collector.separate('\t');
      if (name === 'row') collector.separate('\n');
    },
  });
};

const readOpenDocument: Reader = async (archive, collector) => {
  await archive.visit(/^META-INF\/manifest\.xml$/, {
    open(name) {
      if (name === 'encryption-data') throw new UnreadableFile(ENCRYPTED);
    },
  });
  let openParagraphs = 0;
  const countParagraph = (name: string, step: number): void => {
    if (name !== 'p' && name !== 'h') return;
    openParagraphs += step;
    collector.separate('\n');
  };
  // Headers and footers are kept among the styles.
  await archive.visit(/^(content|styles)\.xml$/, {
    skipped: ['tracked-changes', 'binary-data', 'note-citation', 'creator'],
    open(name) {
      countParagraph(name, 1);
      if (name === 'line-break' || name === 'annotation') collector.separate('\n');
      if (name === 's' || name === 'tab') collector.separate(' ');
    },
    text(text) {
      if (openParagraphs > 0) collector.add(text);
    },
    close: (name) => countParagraph(name, -1),
  });
};

const READERS: [tellingPart: RegExp, Reader][] = [
  [WORD_BODY, readWord],
  [/^xl\/workbook\.xml$/, readWorkbook],
  [/^ppt\/(presentation\.xml$|slides\/)/, readSlides],
  [/^(content\.xml|encrypted-package)$/, readOpenDocument],
];

/** False for a container that holds no document that we read: an archive, or Office's old binary formats. */
export async function readOffice(bytes: Buffer, collector: TextCollector): Promise<boolean> {
  if (bytes.toString('latin1', 0, OLE_SIGNATURE.length) === OLE_SIGNATURE) {
    // Office wraps a document that has a password in its old container.
    if (bytes.includes(ENCRYPTED_PACKAGE)) throw new UnreadableFile(ENCRYPTED);
    return false;
  }
  const archive = await XmlArchive.open(bytes, collector);
  const reader = READERS.find(([part]) => archive.has(part))?.[1];
  await reader?.(archive, collector);
  return reader !== undefined;
}
