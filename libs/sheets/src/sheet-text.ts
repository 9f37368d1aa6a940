import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import iconv from 'iconv-lite';
import { decodeText, quote, unicodeEncodingOf } from '#domain';
import { StartupError } from '#runtime';
import { SHEET_LIMITS, type Notify } from './options.js';
import { requireUnzippable } from './workbook.js';

const NOT_ASCII = /[^\p{ASCII}]/u;
const UTF8_LETTER = /[\xc3-\xc5][\x80-\xbf]|\xe2[\x80-\x84][\x80-\xbf]/;
/** What other code pages look like when read as windows-1252, and Western text does not. */
const GARBLED = [
  /\ufffd/,
  /[^\p{ASCII}\u00a0«»‘’“”„…–—€°•]{3}/u,
  /\p{L}[£¥¦¨¬¯±³¶¸¹¼½¾¿×÷ƒ†‡ˆ‰‹›˜]\p{L}/u,
  /\p{Ll}[ŠŒŽŸÀ-ÖØ-Þ]\p{Ll}/u,
];

export async function readSheetBytes(path: string): Promise<Buffer> {
  // `end` is inclusive, so one byte too many is read from a file that is too large.
  const bytes = await buffer(createReadStream(path, { end: SHEET_LIMITS.bytes })).catch((error: unknown) => {
    const { code } = error as NodeJS.ErrnoException;
    throw new StartupError(
      `Cannot read ${quote(path)} (${code ?? 'error'}). Give the path of a CSV, XLSX or ODS file.`,
    );
  });
  if (bytes.length > SHEET_LIMITS.bytes) {
    throw new StartupError(`The sheet is over the limit of ${SHEET_LIMITS.bytes} bytes. Split it.`);
  }
  await requireUnzippable(bytes);
  return bytes;
}

const linesOf = (text: string): string[] => text.split(/\r\n?|\n/);

/** The file does not say which code page it is in: windows-1252 is taken only where it looks right. */
function decodeLegacy(bytes: Buffer, notify: Notify): string {
  const rawLines = linesOf(bytes.toString('latin1'));
  const isUtf8Line = (line: string): boolean => isUtf8(Buffer.from(line, 'latin1'));
  const text = iconv.decode(bytes, 'windows-1252');
  const lines = linesOf(text);
  if (rawLines.some((line) => UTF8_LETTER.test(line))) {
    const at = rawLines.findIndex((line) => !isUtf8Line(line));
    const shown = Buffer.from(rawLines[at] ?? '', 'latin1').toString();
    throw new StartupError(
      `Line ${at + 1} is not valid UTF-8, though other text of the sheet is: ${quote(shown)}. Type that character again, or name the file's encoding with --encoding.`,
    );
  }
  const garbled = lines.findIndex((line) => GARBLED.some((pattern) => pattern.test(line)));
  if (garbled >= 0) {
    throw new StartupError(
      `The sheet is not UTF-8, and line ${garbled + 1} reads as ${quote(lines[garbled])} in windows-1252. Name its encoding, such as --encoding windows-1251, or save it as UTF-8.`,
    );
  }
  const sample = lines.findIndex((line) => NOT_ASCII.test(line));
  notify(
    `The sheet is not UTF-8 and is read as windows-1252, so line ${sample + 1} is ${quote(lines[sample])}. --encoding names another encoding.`,
  );
  return text;
}

function decodeNamed(bytes: Buffer, encoding: string): string {
  if (!iconv.encodingExists(encoding)) {
    throw new StartupError(`--encoding ${quote(encoding)} is unknown. Give a name such as windows-1250.`);
  }
  const text = iconv.decode(bytes, encoding);
  const damaged = linesOf(text).findIndex((line) => line.includes('\ufffd'));
  if (damaged < 0) return text;
  throw new StartupError(`Line ${damaged + 1} is not valid ${encoding}. Correct it, or change --encoding.`);
}

/** The sheet's text, with \n for every kind of line end. */
export function decodeSheet(bytes: Buffer, encoding: string | undefined, notify: Notify): string {
  const unicode = unicodeEncodingOf(bytes);
  const named = encoding ?? (unicode === 'utf-8' && !isUtf8(bytes) ? unicode : undefined);
  let text: string;
  if (named !== undefined) text = decodeNamed(bytes, named);
  else text = unicode ? decodeText(bytes) : decodeLegacy(bytes, notify);
  // Old programs end a file with Ctrl-Z.
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/\r\n?/g, '\n');
}
