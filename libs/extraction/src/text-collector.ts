import { clean } from '#domain';
import { UnreadableFile, type ExtractedText, type ExtractionLimits } from './protocol.js';

/** The text of one file as it is found, and what is left of that file's allowances. */
export class TextCollector {
  private text = '';
  private separator = '';
  private unzipped = 0;
  private incomplete = false;

  constructor(readonly limits: ExtractionLimits) {}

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

  markIncomplete(): void {
    this.incomplete = true;
  }

  countUnzipped(bytes: number): void {
    this.unzipped += bytes;
    if (this.unzipped > this.limits.unzippedBytes) {
      throw new UnreadableFile(`it unzips to more than the limit of ${this.limits.unzippedBytes} bytes`);
    }
  }

  result(): ExtractedText {
    // The cut must not leave half of a surrogate pair.
    const kept = this.text.slice(0, this.limits.textLength).replace(/[\ud800-\udbff]$/, '');
    return { text: clean(kept), truncated: this.incomplete || this.full };
  }
}
