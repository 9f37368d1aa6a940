import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

const BYTE_ORDER_MARKS: [string, number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** The Unicode encoding that the bytes prove, if any. */
export function unicodeEncodingOf(bytes: Buffer): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte));
  if (marked) return marked[0];

  // Unmarked UTF-16 shows as zeros in every other byte of its Latin letters.
  const head = bytes.subarray(0, 1024);
  const zerosAt = (parity: number): number =>
    head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = head.includes(0) ? [zerosAt(0), zerosAt(1)] : [0, 0];
  if (odd > head.length / 8 && odd > even * 4) return 'utf-16le';
  if (even > head.length / 8 && even > odd * 4) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : undefined;
}

/** Reads a file as its author's editor shows it. What is not Unicode is read as `legacyEncoding`. */
export function decodeText(bytes: Buffer, legacyEncoding = 'windows-1252'): string {
  const encoding = unicodeEncodingOf(bytes) ?? legacyEncoding;
  return iconv.decode(bytes, iconv.encodingExists(encoding) ? encoding : 'windows-1252');
}
