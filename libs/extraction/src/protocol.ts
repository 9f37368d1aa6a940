export interface ExtractionLimits {
  inputBytes: number;
  /** All that is inflated from one file, its attachments included. */
  unzippedBytes: number;
  /** The resident memory of one extraction process. */
  memoryMb: number;
  timeoutMs: number;
  /** In characters. Longer text is cut and marked as truncated. */
  textLength: number;
  /** How deep e-mails attached to e-mails are read. */
  attachmentDepth: number;
  /** The pages and pictures of one file that OCR reads. */
  ocrPages: number;
  /** Of one picture. */
  pixels: number;
  processes: number;
  /** How long a process is kept for the next file. */
  idleMs: number;
}

export const EXTRACTION_LIMITS: Readonly<ExtractionLimits> = {
  inputBytes: 100 * 1024 * 1024,
  unzippedBytes: 256 * 1024 * 1024,
  memoryMb: 768,
  timeoutMs: 60_000,
  textLength: 1_000_000,
  attachmentDepth: 5,
  ocrPages: 500,
  pixels: 150_000_000,
  processes: 2,
  idleMs: 10_000,
};

/** What differs where pictures are read. */
export const OCR_LIMITS: Partial<ExtractionLimits> = { memoryMb: 1536, timeoutMs: 3_600_000 };

/** How pictures are read. */
export interface OcrEngine {
  /** The installed `tesseract`. Without it, the WebAssembly build is used. */
  program?: string;
  /** Holds a `.traineddata` file for each language. */
  dataFolder: string;
  languages: string[];
}

/** What an extraction process is started with. */
export interface Setup {
  limits: ExtractionLimits;
  ocr?: OcrEngine;
}

export interface FileLabel {
  name: string;
  /** The MIME type. */
  formatCode: string;
}

export interface ExtractedText {
  text: string;
  /** Some text is left out. */
  truncated: boolean;
  /** Why, as the end of a sentence. */
  omission?: string;
  /** The pages and pictures with no text of their own. Only an extractor with OCR has read them. */
  scans?: number;
}

/** A file goes to the child in chunks, then its label, so that the server never holds it whole. */
export type ToChild = { chunk: Uint8Array } | { file: FileLabel };

/** `swollen`: the process still holds so much memory that the next file would be blamed for it. */
export type FromChild = { extracted: ExtractedText | undefined; swollen?: boolean } | Failure;

/** `FAILED` is any other fault. */
export type Fault = 'ENCRYPTED' | 'TOO_LARGE' | 'FAILED';

export interface Failure {
  cause: string;
  fault: Fault;
}

export interface Job {
  file: FileLabel;
  bytes: Uint8Array;
}

/** The file is at fault. The message ends the sentence "Cannot extract the text of X: ". */
export class UnreadableFile extends Error {
  override readonly name = 'UnreadableFile';

  constructor(
    message: string,
    readonly fault: Fault = 'FAILED',
  ) {
    super(message);
  }
}

export const encrypted = (): UnreadableFile =>
  new UnreadableFile('it is encrypted. Store a copy without a password to make it searchable', 'ENCRYPTED');

export const outOfMemory = ({ memoryMb }: ExtractionLimits): Failure => ({
  cause: `reading it needs more than the limit of ${memoryMb} MB of memory`,
  fault: 'TOO_LARGE',
});
