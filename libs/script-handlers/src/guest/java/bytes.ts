// A Java byte[] is an Int8Array: its bytes are signed, as scripts that mask them with 0xff expect.
import { native } from '../bridge.js';
import { IllegalArgumentException, wrongArgument } from '../exceptions.js';

export const StandardCharsets = {
  UTF_8: 'UTF-8',
  ISO_8859_1: 'ISO-8859-1',
  US_ASCII: 'US-ASCII',
  UTF_16LE: 'UTF-16LE',
};

const ENCODINGS: Record<string, { encoding: BufferEncoding; unmappable?: RegExp }> = {
  UTF8: { encoding: 'utf8' },
  ISO88591: { encoding: 'latin1', unmappable: /[\u{100}-\u{10ffff}]/gu },
  USASCII: { encoding: 'latin1', unmappable: /\P{ASCII}/gu },
  UTF16LE: { encoding: 'utf16le' },
};

function encodingOf(charset: unknown = 'UTF-8'): (typeof ENCODINGS)[string] {
  const found = ENCODINGS[String(charset).toUpperCase().replace(/[-_]/g, '')];
  if (found) return found;
  throw wrongArgument(`one of the charsets ${Object.values(StandardCharsets).join(', ')}`, charset);
}

export const Charset = {
  forName: (name: string): string => name,
  defaultCharset: (): string => StandardCharsets.UTF_8,
};

export function encodeText(text: string, charset?: unknown): Int8Array {
  const { encoding, unmappable } = encodingOf(charset);
  return native('encode', unmappable ? text.replace(unmappable, '?') : text, encoding);
}

export function decodeText(bytes: unknown, charset?: unknown): string {
  return native('decode', toBytes(bytes), encodingOf(charset).encoding);
}

/** Bytes, an array of numbers, or text as UTF-8. */
export function toBytes(value: unknown): Int8Array {
  if (ArrayBuffer.isView(value)) return new Int8Array(value.buffer, value.byteOffset, value.byteLength);
  if (Array.isArray(value)) return Int8Array.from(value);
  if (typeof value === 'string' || value instanceof String) return encodeText(String(value));
  throw wrongArgument('bytes or text', value);
}

export function toBase64(bytes: unknown, alphabet: 'base64' | 'base64url' = 'base64'): string {
  return native('decode', toBytes(bytes), alphabet);
}

export function fromBase64(text: string): Int8Array {
  return native('encode', text, 'base64');
}

function encoder(write: (bytes: unknown) => string): object {
  return {
    encodeToString: write,
    encode: (bytes: unknown) => encodeText(write(bytes)),
    withoutPadding: () => encoder((bytes) => write(bytes).replace(/={1,2}$/, '')),
  };
}

function decoder(illegal: RegExp | undefined): object {
  return {
    decode(encoded: unknown): Int8Array {
      const text = ArrayBuffer.isView(encoded) ? decodeText(encoded) : String(encoded);
      const character = illegal?.exec(text)?.[0];
      if (character)
        throw new IllegalArgumentException(`Illegal base64 character ${JSON.stringify(character)}`);
      return fromBase64(text);
    },
  };
}

export const Base64 = {
  getEncoder: (): object => encoder((bytes) => toBase64(bytes)),
  getUrlEncoder: (): object => encoder((bytes) => toBase64(bytes).replaceAll('+', '-').replaceAll('/', '_')),
  getMimeEncoder: (): object => encoder((bytes) => toBase64(bytes).replace(/.{76}(?!$)/g, '$&\r\n')),
  getDecoder: (): object => decoder(/[^A-Za-z0-9+/=]/),
  getUrlDecoder: (): object => decoder(/[^\w=-]/),
  getMimeDecoder: (): object => decoder(undefined),
};
