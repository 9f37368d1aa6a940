import { encrypted } from '../protocol.js';
import type { TextCollector } from '../text-collector.js';
import { readEpub } from './epub.js';
import { readXlsx } from './workbook.js';
import { XmlArchive, type XmlVisitor } from './xml-archive.js';

type Reader = (archive: XmlArchive, collector: TextCollector) => Promise<void>;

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
      // A comment on a slide.
      if (parent === 'text') collector.addLine(text);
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
  await archive.visit(
    /^ppt\/(notesSlides\/[^/]+|diagrams\/data\d*|comments\/[^/]+)\.xml$/,
    runsOfText(collector),
  );
};

/** OpenDocument: only paragraphs hold text. A comment lies in one, with its author and date outside its own. */
function paragraphs(collector: TextCollector, skipped: string[] = []): XmlVisitor {
  const within: string[] = [];
  let isWorkbook = false;
  const isBlock = (name: string): boolean => name === 'p' || name === 'h' || name === 'annotation';
  return {
    skipped: ['tracked-changes', 'binary-data', 'note-citation', ...skipped],
    open(name, attributes) {
      isWorkbook ||= name === 'spreadsheet';
      if (isWorkbook && name === 'table') collector.addLine(attributes['table:name']);
      if (isBlock(name)) within.push(name);
      if (isBlock(name) || name === 'line-break') collector.separate('\n');
      if (name === 's' || name === 'tab') collector.separate(' ');
    },
    text(text) {
      if (within.length > 0 && within.at(-1) !== 'annotation') collector.add(text);
    },
    close(name) {
      if (!isBlock(name)) return;
      within.pop();
      collector.separate('\n');
    },
  };
}

const readOpenDocument: Reader = async (archive, collector) => {
  await archive.visit(/^META-INF\/manifest\.xml$/, {
    open(name) {
      if (name === 'encryption-data') throw encrypted();
    },
  });
  await archive.visit('content.xml', paragraphs(collector));
  // Headers and footers are kept among the styles, where a field holds only a stand-in for its value.
  const fields = ['page-number', 'page-count', 'sheet-name', 'title', 'date', 'time', 'date-time'];
  await archive.visit('styles.xml', paragraphs(collector, fields));
};

const READERS: [tellingPart: RegExp, Reader][] = [
  [WORD_BODY, readWord],
  [/^xl\/workbook\.xml$/, readXlsx],
  [/^META-INF\/container\.xml$/, readEpub],
  [/^ppt\/(presentation\.xml$|slides\/)/, readSlides],
  [/^(content\.xml|encrypted-package)$/, readOpenDocument],
];

/** False for a ZIP file that holds no document that we read. */
export async function readOffice(bytes: Buffer, collector: TextCollector): Promise<boolean> {
  const archive = await XmlArchive.open(bytes, collector);
  const reader = READERS.find(([part]) => archive.has(part))?.[1];
  await reader?.(archive, collector);
  return reader !== undefined;
}
