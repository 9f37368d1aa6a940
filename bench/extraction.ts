import { ok } from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { Readable } from 'node:stream';
import { PDFiumLibrary } from '@hyzyla/pdfium';
import { PDFDocument } from 'pdf-lib';
import sharp from 'sharp';
import { createWorker, PSM } from 'tesseract.js';
import { openOcr, TextExtractor, type Ocr } from '#extraction';
import { inTurns, timed } from './measure.js';
import { familyMemory } from './processes.js';
import type { Report } from './report.js';

const ROUNDS = 9;
const LEAST_SHARE = 0.7;
/** What ten times the pages may add to the memory, and still count as flat. */
const MOST_GROWTH = 1.25;
const SAMPLE_MS = 100;
const LINE = 'The tenant shall keep the garden in order and pay the rent on the first day';
const LINES_A_PAGE = 40;

/** Extraction beside its libraries, called in this process. It needs no server. */
export async function measureExtraction(report: Report): Promise<void> {
  const [typed, scan] = [await typedPdf(100), await scanOf(await typedPdf(1))];
  const [found, bundled] = [await openOcr({}), await openOcr({ path: '' })];
  try {
    report.section('Extraction, in pages', 'Its library alone');
    await compare(report, 'A PDF of 100 pages; PDF.js', typed, 100, () => readWithPdfJs(typed));
    const { program } = found;
    if (program)
      await compare(
        report,
        'A scan; the installed tesseract',
        scan,
        1,
        () => runTesseract(program, found, scan),
        found,
      );
    const options = { langPath: bundled.dataFolder, gzip: false, cacheMethod: 'none' };
    const worker = await createWorker(bundled.languages, undefined, options);
    await worker.setParameters({ tessedit_pageseg_mode: PSM.AUTO });
    await compare(
      report,
      'A scan; tesseract.js',
      scan,
      1,
      async () => (await worker.recognize(scan)).data.text,
      bundled,
    );
    await worker.terminate();

    report.section('Peak memory of the extraction process at 100 pages', 'At 10 pages');
    await compareMemory(report, 'A typed PDF', typedPdf);
    // The WebAssembly build, since the installed one is a new process for each page. Short pages keep it quick.
    const short = await scanOf(await typedPdf(1, 3));
    await compareMemory(report, 'A scanned PDF', (pages) => scannedPdf(short, pages), bundled);
  } finally {
    await Promise.all([found.close(), bundled.close()]);
  }
}

async function compare(
  report: Report,
  work: string,
  file: Buffer,
  pages: number,
  directly: () => Promise<string>,
  ocr?: Ocr,
): Promise<void> {
  const extractor = new TextExtractor({ idleMs: 600_000 }, ocr);
  const contestants = [() => extract(extractor, file), directly].map((read) =>
    timed(async () => ok((await read()).includes(LINE), `${work} misreads`)),
  );
  const [figure = NaN, baseline = NaN] = await inTurns(ROUNDS, contestants).finally(() => extractor.close());
  report.addRate(work, (1000 * pages) / figure, (1000 * pages) / baseline, LEAST_SHARE);
}

async function compareMemory(
  report: Report,
  work: string,
  make: (pages: number) => Promise<Buffer>,
  ocr?: Ocr,
): Promise<void> {
  const [baseline, figure] = [await peakMemory(await make(10), ocr), await peakMemory(await make(100), ocr)];
  report.add({
    work,
    figure,
    baseline,
    unit: 'MB',
    target: `≤ ${MOST_GROWTH}`,
    met: figure <= MOST_GROWTH * baseline,
  });
}

async function peakMemory(file: Buffer, ocr?: Ocr): Promise<number> {
  const extractor = new TextExtractor({}, ocr);
  let peak = 0;
  const sample = (): void => {
    peak = Math.max(peak, familyMemory(process.pid) - process.memoryUsage.rss() / 2 ** 20);
  };
  const sampling = setInterval(sample, SAMPLE_MS);
  try {
    ok((await extract(extractor, file)).includes(LINE));
    sample();
    return peak;
  } finally {
    clearInterval(sampling);
    await extractor.close();
  }
}

async function extract(extractor: TextExtractor, bytes: Buffer): Promise<string> {
  const open = (): Promise<Readable> => Promise.resolve(Readable.from([bytes]));
  return (await extractor.extract({ name: 'file', formatCode: '', size: bytes.length, open }))?.text ?? '';
}

async function readWithPdfJs(bytes: Buffer): Promise<string> {
  (globalThis as { DOMMatrix?: unknown }).DOMMatrix ??= Object;
  const { getDocument } = await import('pdfjs-dist/legacy/build/pdf.mjs');
  const pdf = await getDocument({ data: new Uint8Array(bytes), verbosity: 0 }).promise;
  let text = '';
  for (let number = 1; number <= pdf.numPages; number++) {
    const { items } = await (await pdf.getPage(number)).getTextContent();
    for (const item of items) if ('str' in item) text += `${item.str}\n`;
  }
  await pdf.destroy();
  return text;
}

function runTesseract(program: string, { dataFolder, languages }: Ocr, picture: Buffer): Promise<string> {
  const args = ['stdin', 'stdout', '--tessdata-dir', dataFolder, '-l', languages.join('+')];
  return new Promise((resolve, reject) => {
    execFile(program, args, { env: { OMP_THREAD_LIMIT: '1' } }, (error, text) =>
      error ? reject(new Error(error.message)) : resolve(text),
    ).stdin?.end(picture);
  });
}

async function typedPdf(pages: number, lines = LINES_A_PAGE): Promise<Buffer> {
  const pdf = await PDFDocument.create();
  for (let page = 0; page < pages; page++) {
    const text = Array.from({ length: lines }, (_, line) => `${LINE} of month ${page * lines + line}.`);
    pdf.addPage().drawText(text.join('\n'), { x: 60, y: 780, size: 11, lineHeight: 18 });
  }
  return Buffer.from(await pdf.save());
}

/** The first page as a grey JPEG, at 300 dpi. */
async function scanOf(pdf: Buffer): Promise<Buffer> {
  const library = await PDFiumLibrary.init();
  const page = (await library.loadDocument(pdf)).getPage(0);
  const { data, width, height } = await page.render({
    scale: 300 / 72,
    render: 'bitmap',
    colorSpace: 'Gray',
  });
  return sharp(data, { raw: { width, height, channels: 1 } })
    .toColourspace('b-w')
    .jpeg()
    .toBuffer();
}

async function scannedPdf(scan: Buffer, pages: number): Promise<Buffer> {
  const pdf = await PDFDocument.create();
  for (let count = 0; count < pages; count++) {
    const page = pdf.addPage();
    // Each page has its own copy, as in a real scan.
    page.drawImage(await pdf.embedJpg(new Uint8Array(scan)), page.getSize());
  }
  return Buffer.from(await pdf.save());
}
