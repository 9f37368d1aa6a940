import { decodeText, encodeText, toBytes } from './bytes.js';

/** Nothing here holds a resource, but scripts close their streams. */
class Closeable {
  close(): void {}
}

export class ByteArrayInputStream extends Closeable {
  #rest: Int8Array;

  constructor(bytes: unknown) {
    super();
    this.#rest = toBytes(bytes);
  }

  available(): number {
    return this.#rest.length;
  }

  /** The next byte, or with a buffer the number of bytes put in it; -1 at the end. */
  read(buffer?: Int8Array, offset = 0, length = (buffer?.length ?? 0) - offset): number {
    if (this.#rest.length === 0) return -1;
    if (!buffer) return (this.readNBytes(1)[0] ?? 0) & 0xff;
    const bytes = this.readNBytes(length);
    buffer.set(bytes, offset);
    return bytes.length;
  }

  readNBytes(count: number): Int8Array {
    const bytes = this.#rest.slice(0, count);
    this.#rest = this.#rest.subarray(bytes.length);
    return bytes;
  }

  readAllBytes(): Int8Array {
    return this.readNBytes(this.#rest.length);
  }

  transferTo(output: ByteArrayOutputStream): number {
    const bytes = this.readAllBytes();
    output.write(bytes);
    return bytes.length;
  }
}

export class ByteArrayOutputStream extends Closeable {
  #buffer = new Int8Array(256);
  #size = 0;

  write(data: unknown, offset = 0, length = Infinity): void {
    const bytes = toBytes(typeof data === 'number' ? [data] : data).subarray(offset, offset + length);
    if (this.#size + bytes.length > this.#buffer.length) {
      const larger = new Int8Array(Math.max(this.#buffer.length * 2, this.#size + bytes.length));
      larger.set(this.#buffer);
      this.#buffer = larger;
    }
    this.#buffer.set(bytes, this.#size);
    this.#size += bytes.length;
  }

  writeBytes(bytes: unknown): void {
    this.write(bytes);
  }

  flush(): void {}

  size(): number {
    return this.#size;
  }

  reset(): void {
    this.#size = 0;
  }

  toByteArray(): Int8Array {
    return this.#buffer.slice(0, this.#size);
  }

  override toString(charset?: unknown): string {
    return decodeText(this.toByteArray(), charset);
  }
}

export class OutputStreamWriter extends Closeable {
  readonly #output: ByteArrayOutputStream;
  readonly #charset: unknown;

  constructor(output: ByteArrayOutputStream, charset?: unknown) {
    super();
    this.#output = output;
    this.#charset = charset;
  }

  write(text: unknown): void {
    this.#output.write(
      encodeText(typeof text === 'number' ? String.fromCharCode(text) : String(text), this.#charset),
    );
  }

  append(text: unknown): this {
    this.write(String(text));
    return this;
  }

  flush(): void {}
}

/** A file's content. It also stands for ByteArrayDataSource, which scripts only ever wrap in one. */
export class DataHandler {
  #source: unknown;
  readonly #contentType: string | null;

  /** `source` is text, bytes, a stream, another DataHandler, or a function that gives one of them. */
  constructor(source: unknown, contentType?: string | null) {
    this.#source = source;
    this.#contentType = contentType ?? (source instanceof DataHandler ? source.getContentType() : null);
  }

  getBytes(): Int8Array {
    let source = this.#source;
    if (typeof source === 'function') source = (source as () => unknown)();
    if (source instanceof DataHandler) source = source.getBytes();
    if (source instanceof ByteArrayInputStream) source = source.readAllBytes();
    if (source instanceof ByteArrayOutputStream) source = source.toByteArray();
    return (this.#source = toBytes(source));
  }

  getText(charset?: unknown): string {
    return decodeText(this.getBytes(), charset).replace(/^\ufeff/, '');
  }

  getContentType(): string | null {
    return this.#contentType;
  }

  getInputStream(): ByteArrayInputStream {
    return new ByteArrayInputStream(this.getBytes());
  }

  writeTo(output: ByteArrayOutputStream): void {
    output.write(this.getBytes());
  }
}

export const IOUtils = {
  toByteArray: (input: ByteArrayInputStream): Int8Array => input.readAllBytes(),
  toString: (input: ByteArrayInputStream, charset?: unknown): string =>
    decodeText(input.readAllBytes(), charset),
};
