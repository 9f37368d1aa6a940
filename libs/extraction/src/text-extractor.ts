import { addAbortSignal, type Readable } from 'node:stream';
import { clean, quote, SepalError } from '#domain';
import { detectFormat, HEAD_BYTES } from './detect-format.js';
import { ProcessPool } from './process-pool.js';
import {
  EXTRACTION_LIMITS,
  OCR_LIMITS,
  UnreadableFile,
  type ExtractedText,
  type ExtractionLimits,
  type Fault,
  type FileLabel,
  type OcrEngine,
} from './protocol.js';

export interface ExtractableFile extends FileLabel {
  size: number;
  open(): Promise<Readable>;
}

/** The file is at fault, so trying again would not help. */
export class ExtractionError extends SepalError {
  readonly fault: Fault;

  constructor(name: string, { message, fault }: UnreadableFile) {
    super('T01901', 422, `Cannot extract the text of ${quote(name)}: ${clean(message)}.`);
    this.fault = fault;
  }
}

async function readHead(stream: Readable): Promise<Buffer> {
  let head = Buffer.alloc(0);
  for await (const chunk of stream.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    head = Buffer.concat([head, chunk]);
    if (head.length >= HEAD_BYTES) break;
  }
  return head;
}

/** Extracts the text of files in child processes, so that no file can stall or crash the server. */
export class TextExtractor {
  private readonly limits: ExtractionLimits;
  private readonly pool: ProcessPool;
  private readonly running = new Set<AbortController>();
  private closed = false;

  /** With `ocr`, it reads pictures too. */
  constructor(
    limits: Partial<ExtractionLimits> = {},
    private readonly ocr?: OcrEngine,
  ) {
    this.limits = { ...EXTRACTION_LIMITS, ...(ocr && OCR_LIMITS), ...limits };
    this.pool = new ProcessPool(this.limits, ocr);
  }

  /**
   * Undefined when the file's format is not read. A file at fault gives an ExtractionError.
   * An error of `open` or of its stream, and the reason of `signal`, are thrown as they are.
   */
  async extract(file: ExtractableFile, signal?: AbortSignal): Promise<ExtractedText | undefined> {
    if (this.closed) throw new Error('The text extractor is closed.');
    signal?.throwIfAborted();
    const stop = new AbortController();
    const cancel = (): void => stop.abort(signal?.reason);
    signal?.addEventListener('abort', cancel);
    this.running.add(stop);
    try {
      return await this.pool.inTurn(stop.signal, () => this.readInTime(file, stop));
    } catch (thrown) {
      const error: unknown = stop.signal.aborted ? stop.signal.reason : thrown;
      if (!(error instanceof UnreadableFile)) throw error;
      throw new ExtractionError(file.name, error);
    } finally {
      this.running.delete(stop);
      signal?.removeEventListener('abort', cancel);
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const stop of this.running) stop.abort(new Error('The text extractor is closed.'));
    await this.pool.close();
  }

  private async readInTime(file: ExtractableFile, stop: AbortController): Promise<ExtractedText | undefined> {
    const { timeoutMs } = this.limits;
    const stream = addAbortSignal(stop.signal, await file.open());
    // An error between two reads is kept by the stream, and thrown by the next read.
    stream.on('error', () => undefined);
    const timer = setTimeout(
      () =>
        stop.abort(
          new UnreadableFile(`reading it takes more than the limit of ${timeoutMs} ms`, 'TOO_LARGE'),
        ),
      timeoutMs,
    );
    try {
      return await this.read(file, stream, stop.signal);
    } finally {
      clearTimeout(timer);
      stream.destroy();
    }
  }

  private async read(
    { name, formatCode, size }: ExtractableFile,
    stream: Readable,
    signal: AbortSignal,
  ): Promise<ExtractedText | undefined> {
    const { inputBytes } = this.limits;
    const head = await readHead(stream);
    const format = detectFormat(head, { name, formatCode });
    if (format === undefined || (format === 'container' && size > inputBytes)) return undefined;
    if (size > inputBytes) {
      throw new UnreadableFile(`its ${size} bytes are over the limit of ${inputBytes} bytes`, 'TOO_LARGE');
    }
    if (format === 'picture' && !this.ocr) return { text: '', truncated: false, scans: 1 };

    async function* content(): AsyncGenerator<Buffer> {
      yield head;
      if (!stream.readableEnded) yield* stream;
    }
    return this.pool.withProcess(signal, (child) => child.extract({ name, formatCode }, content()));
  }
}
