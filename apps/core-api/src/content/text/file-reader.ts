import { Inject, Injectable, type OnApplicationBootstrap, type OnApplicationShutdown } from '@nestjs/common';
import { messageOf, quote, SepalError, type DocumentFile } from '#domain';
import { ExtractionError, openOcr, TextExtractor, type ExtractedText, type Ocr } from '#extraction';
import { StartupError } from '#runtime';
import { textColumns } from '#search';
import { Operation, type RunOperation } from '../../engine/operations/operation.js';
import { Runner } from '../../engine/pipeline/runner.js';
import type { SlowPerformer } from '../../engine/queue/job.js';
import { Queue, type Enqueue } from '../../engine/queue/queue.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import type { StoredComponent } from '../components/components.repository.js';
import { FileStore } from '../files/file-store.js';
import type { Reading } from '../files/file.entity.js';
import { readingsOf, storeOutcome, type Outcome } from './text.repository.js';

const LOST_CONTENT = 'T00702';

export interface FileOutcome extends Outcome {
  characters: number;
  /** The file is at fault. */
  error?: SepalError;
}

interface ScanJob {
  document: string;
  id: string;
  file: DocumentFile;
  /** How many characters it gave without OCR. */
  characters: number;
}

/** Reads the text of stored files. Pictures take long, so they are left to a slow job. */
@Injectable()
export class FileReader implements OnApplicationBootstrap, OnApplicationShutdown {
  private readonly extractor = new TextExtractor();
  private scanner?: Promise<{ ocr: Ocr; extractor: TextExtractor }>;
  private readonly enqueueScans: Enqueue<ScanJob>;

  constructor(
    queue: Queue,
    private readonly runner: Runner,
    private readonly files: FileStore,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    this.enqueueScans = queue.defineSlow<ScanJob>('ocr', (op, job, signal) =>
      this.scan(op, job.payload, signal),
    );
  }

  /** A language that is missing is reported at the start, and not with the first scan. */
  async onApplicationBootstrap(): Promise<void> {
    const { ocr, ocrLanguages, role } = this.settings;
    if (!ocr || ocrLanguages.length === 0 || role === 'api') return;
    await this.openScanner().catch((error: unknown) => {
      throw new StartupError(`SEPAL_OCR_LANGUAGES: ${messageOf(error)}`);
    });
  }

  async onApplicationShutdown(): Promise<void> {
    const scanner = await this.scanner?.catch(() => undefined);
    await Promise.all([this.extractor.close(), scanner?.extractor.close()]);
    await scanner?.ocr.close();
  }

  /** Without OCR. */
  extract(
    file: DocumentFile,
    signal: AbortSignal,
    extractor = this.extractor,
  ): Promise<ExtractedText | undefined> {
    return extractor.extract({ ...file, open: () => this.files.open(file) }, signal);
  }

  /** Reads what needs no OCR. */
  read(op: Operation, file: DocumentFile, signal: AbortSignal): Promise<FileOutcome> {
    return outcomeFrom(op, this.extract(file, signal), ({ scans = 0 }, hasText) => {
      if (scans > 0 && this.settings.ocr) return { status: 'PENDING', reason: 'It is waiting for OCR.' };
      return {
        status: hasText ? 'READ' : 'NO_TEXT',
        ...(scans > 0 && { reason: 'Pictures are not read, since OCR is off.' }),
      };
    });
  }

  /** Stores what `read` gave, and queues the OCR that it needs. Text that a user has set stays. */
  async store(
    op: Operation,
    { key, component }: StoredComponent,
    file: DocumentFile,
    outcome: FileOutcome,
    replaces: (status?: Reading['status']) => boolean,
  ): Promise<void> {
    const isPending = outcome.reading.status === 'PENDING';
    const mayReplace = (status?: Reading['status']): boolean =>
      status !== 'SET' && (status !== 'OCR' || isPending) && replaces(status);
    const isStored = await storeOutcome(
      op,
      key,
      file.id,
      { ...outcome, keepsText: outcome.keepsText ?? isPending },
      mayReplace,
    );
    if (!isStored || !isPending) return;
    const payload = { document: key, id: component.id, file, characters: outcome.characters };
    await this.enqueueScans(op, [
      { summary: { handler: 'ocr', objectType: 'DOCUMENT', component: component.id }, payload },
    ]);
  }

  private async scan(
    reading: Operation,
    { document, id, file, characters }: ScanJob,
    signal: AbortSignal,
  ): ReturnType<SlowPerformer<ScanJob>> {
    const isWanted = (status?: Reading['status']): boolean => status === 'PENDING';
    if (!isWanted((await readingsOf(reading, document)).get(file.id)?.status)) return () => Promise.resolve();
    const outcome = this.settings.ocr
      ? await outcomeFrom(
          reading,
          this.extract(file, signal, (await this.openScanner()).extractor),
          ({ text }, hasText) => ({
            status: !hasText ? 'NO_TEXT' : text.length > characters ? 'OCR' : 'READ',
          }),
        )
      : await this.read(reading, file, signal);
    const heading = {
      handler: 'ocr',
      action: 'ADD_CONTENT',
      phase: 'AFTER',
      objectType: 'DOCUMENT',
      component: id,
      asynchronous: true,
    } as const;
    return (op) =>
      this.runner.run(op, heading, async (acting) => {
        logOutcome(acting, file, outcome);
        await storeOutcome(acting, document, file.id, outcome, isWanted);
      });
  }

  private openScanner(): NonNullable<FileReader['scanner']> {
    const { ocrLanguages: languages, ocrDataDir: dataFolder, ocrConcurrency: processes } = this.settings;
    this.scanner ??= openOcr({ languages, dataFolder }).then((ocr) => ({
      ocr,
      extractor: new TextExtractor({ processes }, ocr),
    }));
    this.scanner.catch(() => (this.scanner = undefined));
    return this.scanner;
  }
}

async function outcomeFrom(
  op: Operation,
  extracting: Promise<ExtractedText | undefined>,
  readingOf: (extracted: ExtractedText, hasText: boolean) => Reading,
): Promise<FileOutcome> {
  try {
    const extracted = await extracting;
    if (!extracted)
      return {
        reading: { status: 'FORMAT_NOT_READ', reason: 'Sepal does not read this format.' },
        characters: 0,
        keepsText: true,
      };
    const text = await textColumns(extracted.text, op.model.languages);
    const omission = extracted.omission && { reason: `Some of it is left out: ${extracted.omission}.` };
    return {
      reading: { ...omission, ...readingOf(extracted, text !== undefined) },
      text,
      characters: extracted.text.length,
    };
  } catch (error) {
    if (!(error instanceof ExtractionError) && !(error instanceof SepalError && error.code === LOST_CONTENT))
      throw error;
    const status = error instanceof ExtractionError ? error.fault : 'FAILED';
    return { reading: { status, reason: error.reason }, characters: 0, keepsText: true, error };
  }
}

/** A file that cannot be read fails the run, and is not tried again. */
export function logOutcome(
  { run: { record } }: RunOperation,
  { name }: DocumentFile,
  { reading, characters, error }: FileOutcome,
): void {
  if (error) {
    record.logs.push({ level: 'ERROR', message: error.message });
    record.outcome = 'FAILED';
    record.error = { code: error.code, message: error.message };
    return;
  }
  const { status, reason } = reading;
  const message = `${quote(name)}: ${characters} characters indexed${reason ? `. ${reason}` : ''}`;
  record.logs.push({ level: reason && status !== 'PENDING' ? 'WARN' : 'INFO', message });
}
