import { execFile } from 'node:child_process';
import type { Worker } from 'tesseract.js';
import type { OcrEngine } from '../protocol.js';

/** Tesseract reads no better beyond this, an A4 page at 360 dpi, and takes longer. */
const MOST_PIXELS = 3000 * 4200;
/** It refuses a side of more than 32,767. */
const LONGEST_SIDE = 30_000;
const SURE = 70;
/** A reading is taken as upright when Tesseract is sure of this share of its characters. */
const UPRIGHT = 0.6;
/** The layout is found, so that columns are read in their order. */
const WHOLE_PAGE = '3';

/** One byte for each grey pixel. */
export interface Picture {
  data: Uint8Array;
  width: number;
  height: number;
}

interface Reading {
  text: string;
  characters: number;
  /** Those in the words that Tesseract is sure of. */
  sure: number;
}

/** The `wanted` scale, or less for a large page. The area counts, so that a long till receipt stays legible. */
export function scaleFor(width: number, height: number, wanted: number): number {
  return Math.min(wanted, Math.sqrt(MOST_PIXELS / (width * height)), LONGEST_SIDE / Math.max(width, height));
}

/** Tries the picture on its other sides when the first reading is poor. Empty when it shows no text. */
export async function recognize(engine: OcrEngine, { data, width, height }: Picture): Promise<string> {
  const { default: sharp } = await import('sharp');
  let best: Reading = { text: '', characters: 0, sure: 0 };
  for (const angle of [0, 180, 90, 270]) {
    const picture = sharp(data, { raw: { width, height, channels: 1 } })
      .rotate(angle)
      .toColourspace('b-w');
    const png = await picture.png({ compressionLevel: 1 }).toBuffer();
    const reading = readingOf(
      await (engine.program ? askProgram(engine.program, engine, png) : askWorker(engine, png)),
    );
    if (reading.sure > best.sure) best = reading;
    if (reading.sure > UPRIGHT * reading.characters) break;
  }
  return best.text;
}

/** Tesseract's table has a row for each block, line and word. */
function readingOf(table: string): Reading {
  const reading = { text: '', characters: 0, sure: 0 };
  for (const row of table.split(/\r?\n/)) {
    const cells = row.split('\t');
    const word = cells[0] === '5' ? (cells[11] ?? '').trim() : '';
    if (word === '') continue;
    reading.text += (cells[5] === '1' ? '\n' : ' ') + word;
    const letters = word.replace(/[^\p{L}\p{N}]/gu, '');
    reading.characters += letters.length;
    // Specks, and text on its head, give short words with confidence.
    if (Number(cells[10]) >= SURE && Buffer.byteLength(letters) >= 3) reading.sure += letters.length;
  }
  return reading;
}

function askProgram(program: string, { dataFolder, languages }: OcrEngine, png: Buffer): Promise<string> {
  const options = ['--tessdata-dir', dataFolder, '-l', languages.join('+'), '--psm', WHOLE_PAGE];
  return new Promise((resolve, reject) => {
    const child = execFile(
      program,
      ['stdin', 'stdout', ...options, '-c', 'tessedit_create_tsv=1'],
      { env: { OMP_THREAD_LIMIT: '1' }, maxBuffer: 64 * 1024 * 1024 },
      (error, table, complaint) => {
        if (error) reject(new Error(`tesseract failed: ${complaint.trim()}`));
        else resolve(table);
      },
    );
    child.stdin?.on('error', () => undefined).end(png);
  });
}

let worker: Promise<Worker> | undefined;

async function startWorker({ dataFolder, languages }: OcrEngine): Promise<Worker> {
  const { createWorker, PSM } = await import('tesseract.js');
  // Without `langPath` it would download its data, and without `errorHandler` throw where nobody catches.
  const options = { langPath: dataFolder, gzip: false, cacheMethod: 'none', errorHandler: () => undefined };
  const started = await createWorker(languages, undefined, options);
  await started.setParameters({ tessedit_pageseg_mode: PSM.AUTO });
  return started;
}

async function askWorker(engine: OcrEngine, png: Buffer): Promise<string> {
  const { data } = await (
    await (worker ??= startWorker(engine))
  ).recognize(png, {}, { text: false, tsv: true });
  return data.tsv ?? '';
}
