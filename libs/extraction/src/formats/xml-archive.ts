import { buffer } from 'node:stream/consumers';
import { SaxesParser } from 'saxes';
import { fromBufferPromise, type Entry, type ZipFile } from 'yauzl';
import { unicodeEncodingOf } from '#domain';
import { encrypted } from '../protocol.js';
import type { TextCollector } from '../text-collector.js';

/** Element names come without their prefix, which each producer chooses. */
export interface XmlVisitor {
  /** Elements that are passed over with all that they hold. */
  skipped?: readonly string[];
  open?(name: string, attributes: Record<string, string>): void;
  text?(text: string, parent: string): void;
  close?(name: string): void;
}

function parserFor(visitor: XmlVisitor): SaxesParser {
  const parser = new SaxesParser();
  const path: string[] = [];
  let skippedDepth = 0;
  const onText = (text: string): void => {
    if (skippedDepth === 0) visitor.text?.(text, path.at(-1) ?? '');
  };
  parser.on('text', onText);
  parser.on('cdata', onText);
  parser.on('opentag', (tag) => {
    const name = tag.name.slice(tag.name.indexOf(':') + 1);
    path.push(name);
    if (skippedDepth > 0 || visitor.skipped?.includes(name)) skippedDepth++;
    else visitor.open?.(name, tag.attributes);
  });
  parser.on('closetag', () => {
    const name = path.pop() ?? '';
    if (skippedDepth > 0) skippedDepth--;
    else visitor.close?.(name);
  });
  return parser;
}

/** A ZIP of XML parts, which are streamed and count against the unzipped limit. */
export class XmlArchive {
  private constructor(
    private readonly zip: ZipFile,
    private readonly entries: Map<string, Entry>,
    private readonly collector: TextCollector,
  ) {}

  static async open(bytes: Buffer, collector: TextCollector): Promise<XmlArchive> {
    const zip = await fromBufferPromise(bytes);
    const entries = new Map<string, Entry>();
    for await (const entry of zip.eachEntry()) entries.set(entry.fileName, entry);
    return new XmlArchive(zip, entries, collector);
  }

  has(pattern: RegExp): boolean {
    return [...this.entries.keys()].some((name) => pattern.test(name));
  }

  /** Visits the parts that match, with slide2 before slide10. */
  async visit(pattern: RegExp | string, visitor: XmlVisitor): Promise<void> {
    const parts = [...this.entries]
      .filter(([name]) => (typeof pattern === 'string' ? name === pattern : pattern.test(name)))
      .sort(([first], [second]) => first.localeCompare(second, 'en', { numeric: true }));
    for (const [, entry] of parts) {
      if (!this.collector.full) await this.parse(entry, parserFor(visitor));
    }
  }

  /** Empty if there is no such part. */
  async read(name: string): Promise<Buffer> {
    const entry = this.entries.get(name);
    return entry ? buffer(await this.inflate(entry)) : Buffer.alloc(0);
  }

  private inflate(entry: Entry): Promise<AsyncIterable<Buffer>> {
    if (entry.isEncrypted()) throw encrypted();
    // yauzl fails an entry that inflates to more than it declares.
    this.collector.countUnzipped(entry.uncompressedSize);
    return this.zip.openReadStreamPromise(entry);
  }

  private async parse(entry: Entry, parser: SaxesParser): Promise<void> {
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    for await (const chunk of await this.inflate(entry)) {
      decoder ??= new TextDecoder(unicodeEncodingOf(chunk) ?? 'utf-8');
      parser.write(decoder.decode(chunk, { stream: true }));
      if (this.collector.full) return;
    }
    if (decoder) parser.close();
  }
}
