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
  processes: 2,
  idleMs: 10_000,
};

export interface FileLabel {
  name: string;
  /** The MIME type. */
  formatCode: string;
}

export interface ExtractedText {
  text: string;
  /** Some text is left out: it was too long, or an attachment could not be read. */
  truncated: boolean;
}

/** A file goes to the child in chunks, then its label, so that the server never holds it whole. */
export type ToChild = { chunk: Uint8Array } | { file: FileLabel };

/** `swollen`: the process still holds so much memory that the next file would be blamed for it. */
export type FromChild = { extracted: ExtractedText | undefined; swollen?: boolean } | { cause: string };

export interface Job {
  file: FileLabel;
  bytes: Uint8Array;
}

/** The file is at fault. The message ends the sentence "Cannot extract the text of X: ". */
export class UnreadableFile extends Error {
  override readonly name = 'UnreadableFile';
}

export const ENCRYPTED = 'it is encrypted. Store a copy without a password to make it searchable';

export const outOfMemory = ({ memoryMb }: ExtractionLimits): string =>
  `reading it needs more than the limit of ${memoryMb} MB of memory`;
