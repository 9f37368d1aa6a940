import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { copyFile, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { quote } from '#domain';
import type { OcrEngine } from '../protocol.js';

const INCLUDED = ['eng', 'fra'];

export interface OcrSettings {
  /** Tesseract's codes, beside English and French. */
  languages?: readonly string[];
  /** A folder of `.traineddata` files. */
  dataFolder?: string;
  /** Where `tesseract` is looked for. */
  path?: string;
}

export interface Ocr extends OcrEngine {
  close(): Promise<void>;
}

/** Finds Tesseract and gathers its languages in one folder. Nothing is ever downloaded. */
export async function openOcr({
  languages: added = [],
  dataFolder,
  path = process.env.PATH ?? '',
}: OcrSettings): Promise<Ocr> {
  const installed = await findInstalled(path);
  const languages = [...new Set([...INCLUDED, ...added])];
  const sources = languages.map((code) => {
    const inFolders = [dataFolder, installed?.dataFolder].flatMap((folder) =>
      folder ? join(folder, `${code}.traineddata`) : [],
    );
    const source = inFolders.find((file) => existsSync(file)) ?? packaged(code);
    if (source) return { code, source };
    throw new Error(
      `OCR has no data for the language ${quote(code)}. Install it for tesseract, or put ${code}.traineddata in the folder that SEPAL_OCR_DATA_DIR names.`,
    );
  });
  const folder = await mkdtemp(join(tmpdir(), 'sepal-ocr-'));
  for (const { code, source } of sources) {
    const target = join(folder, `${code}.traineddata`);
    if (source.endsWith('.gz')) await writeFile(target, await promisify(gunzip)(await readFile(source)));
    else await copyFile(source, target);
  }
  const close = (): Promise<void> => rm(folder, { recursive: true, force: true });
  return { program: installed?.program, dataFolder: folder, languages, close };
}

function packaged(code: string): string | undefined {
  try {
    return createRequire(import.meta.url).resolve(
      `@tesseract.js-data/${code}/4.0.0_best_int/${code}.traineddata.gz`,
    );
  } catch {
    return undefined;
  }
}

/** Version 4 brought the engine that our data is for. */
async function findInstalled(path: string): Promise<{ program: string; dataFolder?: string } | undefined> {
  const name = process.platform === 'win32' ? 'tesseract.exe' : 'tesseract';
  const program = path
    .split(delimiter)
    .flatMap((folder) => (folder ? join(folder, name) : []))
    .find((file) => existsSync(file));
  if (!program) return undefined;
  const ask = (flag: string): Promise<string> =>
    promisify(execFile)(program, [flag], { timeout: 10_000 }).then(
      ({ stdout }) => stdout,
      () => '',
    );
  if (!(Number(/^tesseract v?(\d+)/.exec(await ask('--version'))?.[1]) >= 4)) return undefined;
  return { program, dataFolder: /"(.+)"/.exec(await ask('--list-langs'))?.[1] };
}
