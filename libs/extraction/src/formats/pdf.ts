import { fileURLToPath } from 'node:url';
import type { PDFiumDocument, PDFiumLibrary } from '@hyzyla/pdfium';
import type * as PdfJs from 'pdfjs-dist/legacy/build/pdf.mjs';
import { scaleFor, type Picture } from '../ocr/recognize.js';
import { encrypted } from '../protocol.js';
import type { TextCollector } from '../text-collector.js';
import { layOut } from './pdf-layout.js';
import { holdsArabic, mendLigatures } from './pdf-ligatures.js';

/** A scan may have this much text of its own: a page number, a stamp, a fax's header. */
const STAMP_LENGTH = 80;
const PICTURE = /\/Subtype\s*\/Image/;
const DOTS_PER_POINT = 250 / 72;

interface Annotation {
  subtype: string;
  hidden?: boolean;
  password?: boolean;
  fieldType?: string;
  fieldValue?: string | string[] | null;
  options?: { exportValue: string; displayValue: string }[];
  contentsObj?: { str: string };
}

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
    // Listing a page's glyphs would also decode its pictures.
    maxImageSize: 0,
    verbosity: 0,
  });
  let drawing: PDFiumDocument | undefined;
  let hasPictures: boolean | undefined;
  try {
    const pdf = await task.promise;
    for (let number = 1; number <= pdf.numPages && !collector.full; number++) {
      const page = await pdf.getPage(number);
      const [{ items }, annotations] = await Promise.all([page.getTextContent(), page.getAnnotations()]);
      const pieces = items.filter((item) => 'str' in item);
      const text = layOut(holdsArabic(pieces) ? mendLigatures(pieces, await glyphsOf(page)) : pieces);
      collector.addLine(text);
      if (
        text === '' ||
        (text.length < STAMP_LENGTH && (hasPictures ??= PICTURE.test(bytes.toString('latin1'))))
      )
        await collector.addScan(async () => draw((drawing ??= await openForDrawing(bytes)), number));
      for (const annotation of annotations as Annotation[])
        for (const line of textsOf(annotation)) collector.addLine(line);
      page.cleanup();
    }
  } catch (error) {
    throw (error as Error).name === 'PasswordException' ? encrypted() : error;
  } finally {
    drawing?.destroy();
    await task.destroy();
  }
}

async function glyphsOf(page: PdfJs.PDFPageProxy): Promise<string[]> {
  const { AnnotationMode, OPS } = await loadPdfJs();
  const { fnArray, argsArray } = await page.getOperatorList({ annotationMode: AnnotationMode.DISABLE });
  // The numbers among the glyphs are gaps.
  return (argsArray as [({ unicode: string } | number)[]][])
    .flatMap((given, at) => (fnArray[at] === OPS.showText ? given[0] : []))
    .flatMap((glyph) => (typeof glyph === 'number' ? [] : glyph.unicode));
}

/** A form field's value, or a comment. */
function textsOf({
  subtype,
  fieldType,
  fieldValue,
  options,
  contentsObj,
  hidden,
  password,
}: Annotation): string[] {
  if (hidden || password || subtype === 'Link' || subtype === 'Popup') return [];
  if (subtype !== 'Widget') return [contentsObj?.str ?? ''];
  if (fieldType !== 'Tx' && fieldType !== 'Ch') return [];
  return [fieldValue ?? []]
    .flat()
    .map((value) => options?.find(({ exportValue }) => exportValue === value)?.displayValue ?? value);
}

let pdfium: Promise<PDFiumLibrary> | undefined;

/** PDF.js draws only on a canvas, which is an optional package. */
async function openForDrawing(bytes: Buffer): Promise<PDFiumDocument> {
  pdfium ??= import('@hyzyla/pdfium').then((loaded) => loaded.PDFiumLibrary.init());
  return (await pdfium).loadDocument(bytes);
}

function draw(pdf: PDFiumDocument, number: number): Promise<Picture> {
  const page = pdf.getPage(number - 1);
  const { originalWidth, originalHeight } = page.getOriginalSize();
  const scale = scaleFor(originalWidth, originalHeight, DOTS_PER_POINT);
  return page.render({ scale, render: 'bitmap', colorSpace: 'Gray' });
}
