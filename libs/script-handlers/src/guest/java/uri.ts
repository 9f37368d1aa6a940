import { IllegalArgumentException } from '../exceptions.js';

const PARTS =
  /^(?:([^:/?#]+):)?(?:\/\/(?:[^/?#@]*@)?(\[[^\]]*\]|[^/?#:]*)(?::(\d+))?)?([^?#]*)(?:\?([^#]*))?/;

export class URI {
  readonly #text: string;

  constructor(text: unknown) {
    this.#text = String(text);
    // The address itself is not quoted: it may hold a key.
    const index = this.#text.search(/[\s"<>\\^`{|}]/);
    if (index >= 0) {
      throw new IllegalArgumentException(
        `Illegal character in a URI at index ${index}. Encode values with URLEncoder.`,
      );
    }
  }

  static create(text: unknown): URI {
    return new URI(text);
  }

  getScheme(): string | null {
    return this.#part(1);
  }

  getHost(): string | null {
    return this.#part(2);
  }

  getPort(): number {
    return Number(this.#part(3) ?? -1);
  }

  getPath(): string {
    return decodeURIComponent(this.#part(4) ?? '');
  }

  getQuery(): string | null {
    const query = this.#part(5);
    return query && decodeURIComponent(query);
  }

  toString(): string {
    return this.#text;
  }

  #part(number: number): string | null {
    return PARTS.exec(this.#text)?.[number] ?? null;
  }
}

/** As HTML forms encode, in UTF-8. */
export const URLEncoder = {
  encode: (text: unknown): string =>
    encodeURIComponent(String(text).toWellFormed())
      .replace(/[!'()~]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
      .replaceAll('%20', '+'),
};

export const URLDecoder = {
  decode: (text: unknown): string => decodeURIComponent(String(text).replaceAll('+', ' ')),
};
