import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { decodeText, unicodeEncodingOf } from '#domain';

const SAMPLE_BYTES = 64 * 1024;
const WESTERN = /^(ISO-8859-1|windows-1252)$/;
/** On a few words, the guess between Latin code pages is chance, and the Western one is by far the commonest. */
const WESTERN_HEAD_START = 10;
const JIS_ESCAPE = '\x1b$B';

/** The `charset=` or `encoding=` of a MIME type, a meta element or an XML declaration. */
export function declaredEncoding(declaration: string): string | undefined {
  const name = /\b(?:charset|encoding)\s*=\s*["']?([\w-]+)/i.exec(declaration)?.[1];
  // Bytes that are not Unicode disprove a claim that they are.
  if (!name || /^(utf|ucs|unicode|(us-)?ascii)/i.test(name) || !iconv.encodingExists(name)) return undefined;
  return /^(iso-8859-1|latin-?1)$/i.test(name) ? 'windows-1252' : name;
}

function guessEncoding(bytes: Buffer): string {
  const start = Math.max(0, bytes.findIndex((byte) => byte > 0x7f) - 256);
  const guesses = analyse(bytes.subarray(start, start + SAMPLE_BYTES)).filter(
    ({ name }) => iconv.encodingExists(name) && !/^(UTF-(16|32)|ASCII)/.test(name),
  );
  const western = guesses.find(({ name }) => WESTERN.test(name))?.confidence ?? 0;
  const [best] = guesses;
  return best && best.confidence > western + WESTERN_HEAD_START ? best.name : 'windows-1252';
}

/** Unicode where the bytes prove it; else the declared encoding; else the likeliest. */
export function decodeAnyText(bytes: Buffer, declared?: string): string {
  const unicode = unicodeEncodingOf(bytes);
  // ISO-2022-JP keeps to seven bits, so it passes for UTF-8.
  if (unicode === 'utf-8' && bytes.includes(JIS_ESCAPE)) return new TextDecoder('iso-2022-jp').decode(bytes);
  return decodeText(bytes, unicode ?? declared ?? guessEncoding(bytes));
}
