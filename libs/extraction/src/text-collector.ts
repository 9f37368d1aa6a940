import { clean } from '#domain';
import { recognize, type Picture } from './ocr/recognize.js';
import { UnreadableFile, type ExtractedText, type ExtractionLimits, type OcrEngine } from './protocol.js';

/** The text of one file as it is found, and what is left of that file's allowances. */
export class TextCollector {
  private text = '';
  private separator = '';
  private unzipped = 0;
  private scans = 0;
  private omission?: string;

  constructor(
    readonly limits: ExtractionLimits,
    private readonly ocr?: OcrEngine,
  ) {}

  /** Readers stop once this is true. */
  get full(): boolean {
    return this.text.length > this.limits.textLength;
  }

  add(text: string): void {
    if (this.full || text === '') return;
    this.text += this.text === '' ? text : this.separator + text;
    this.separator = '';
  }

  /** Keeps two words apart. Empty cells and paragraphs use up no room. */
  separate(separator: '\n' | '\t' | ' '): void {
    if (this.separator !== '\n') this.separator = separator;
  }

  addLine(text = ''): void {
    this.add(text.trim());
    this.separate('\n');
  }

  omit(reason: string): void {
    this.omission ??= reason;
  }

  /** Counts a page or a picture that has no text of its own, and reads it if there is OCR. */
  async addScan(load: () => Promise<Picture>): Promise<void> {
    const { ocrPages } = this.limits;
    this.scans++;
    if (!this.ocr) return;
    if (this.scans > ocrPages) this.omit(`OCR reads only the first ${ocrPages} pages and pictures`);
    else this.addLine(await recognize(this.ocr, await load()));
  }

  countUnzipped(bytes: number): void {
    this.unzipped += bytes;
    if (this.unzipped > this.limits.unzippedBytes) {
      throw new UnreadableFile(
        `it unzips to more than the limit of ${this.limits.unzippedBytes} bytes`,
        'TOO_LARGE',
      );
    }
  }

  result(): ExtractedText {
    // The cut must not leave half of a surrogate pair.
    const kept = this.text.slice(0, this.limits.textLength).replace(/[\ud800-\udbff]$/, '');
    if (this.full) this.omit(`only the first ${this.limits.textLength} characters are read`);
    const { omission, scans } = this;
    return {
      text: clean(kept),
      truncated: omission !== undefined,
      ...(omission && { omission }),
      ...(scans > 0 && { scans }),
    };
  }
}
