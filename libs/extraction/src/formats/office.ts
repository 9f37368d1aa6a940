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

const readOpenDocument: Reader = async (archive, collector) => {
  await archive.visit(/^META-INF\/manifest\.xml$/, {
    open(name) {
      if (name === 'encryption-data') throw encrypted();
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
