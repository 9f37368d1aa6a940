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

// Western text has few accented letters in a row, and none of UTF-8's pairs.
const NOT_WESTERN = /[\x80-\xff]{4}|[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]|[\x81\x8d\x8f\x90\x9d]/;

/** The line at fault, from 1, in a file that is neither Unicode nor plausible as Windows-1252. */
export function doubtfulLine(bytes: Buffer): number | undefined {
  const lines = unicodeEncodingOf(bytes) ? [] : bytes.toString('latin1').split(/\r\n?|\n/);
  if (!lines.some((line) => NOT_WESTERN.test(line))) return undefined;
  const isStray = (line: string): boolean => !isUtf8(Buffer.from(line, 'latin1'));
  const isUnicodeElsewhere = lines.some((line) => NOT_WESTERN.test(line) && !isStray(line));
  return 1 + lines.findIndex((line) => (isUnicodeElsewhere ? isStray(line) : NOT_WESTERN.test(line)));
}
