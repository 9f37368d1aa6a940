import { fileURLToPath } from 'node:url';
import type * as PdfJs from 'pdfjs-dist/legacy/build/pdf.mjs';
import { ENCRYPTED, UnreadableFile } from '../protocol.js';
import type { TextCollector } from '../text-collector.js';

const dataFolder = (name: string): string =>
  `${fileURLToPath(new URL(name, import.meta.resolve('pdfjs-dist/package.json')))}/`;

/** Loaded for the first PDF, so that other files do not wait for it. */
function loadPdfJs(): Promise<typeof PdfJs> {
  // PDF.js makes one matrix as it loads, for drawing. Its canvas package, which has the class, is optional.
  (globalThis as { DOMMatrix?: unknown }).DOMMatrix ??= Object;
  return import('pdfjs-dist/legacy/build/pdf.mjs');
}

export async function readPdf(bytes: Buffer, collector: TextCollector): Promise<void> {
  const task = (await loadPdfJs()).getDocument({
    // PDF.js takes the array over, so it gets a copy.
    data: new Uint8Array(bytes),
    // Many Chinese, Japanese and Korean documents name a standard encoding instead of carrying one.
    cMapUrl: dataFolder('cmaps'),
    standardFontDataUrl: dataFolder('standard_fonts'),
    isEvalSupported: false,
    verbosity: 0,
  });
  try {
    const pdf = await task.promise;
    for (let number = 1; number <= pdf.numPages && !collector.full; number++) {
      const page = await pdf.getPage(number);
      const { items } = await page.getTextContent();
      collector.addLine(
        items.map((item) => ('str' in item ? item.str + (item.hasEOL ? '\n' : '') : '')).join(''),
      );
      page.cleanup();
    }
  } catch (error) {
    throw (error as Error).name === 'PasswordException' ? new UnreadableFile(ENCRYPTED) : error;
  } finally {
    await task.destroy();
  }
}
