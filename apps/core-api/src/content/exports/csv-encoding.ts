import { Readable } from 'node:stream';
import iconv from 'iconv-lite';
import { StartupError } from '#runtime';
import { decodeSheet } from '#sheets';

/** How much of an export is held back to choose its encoding. */
const LOOK_AHEAD_CHARACTERS = 4_000_000;
const BYTE_ORDER_MARK = '\ufeff';

export interface EncodedCsv {
  charset: 'windows-1252' | 'utf-8';
  content: Readable;
}

/** Such a file does not name its encoding, so it must also be one that a reader guesses right. */
function inWindows1252(text: string): Buffer | undefined {
  const bytes = iconv.encode(text, 'windows-1252');
  try {
    return decodeSheet(bytes, undefined, () => undefined) === text.replace(/\r\n?/g, '\n')
      ? bytes
      : undefined;
  } catch (error) {
    if (error instanceof StartupError) return undefined;
    throw error;
  }
}

/**
 * FlowerDocs' windows-1252 when the whole export is known to fit in it. Otherwise UTF-8, with the mark by which
 * spreadsheets know it. The first chunk is always read here, so that a refusal still gets its status.
 */
export async function encodeCsv(chunks: AsyncGenerator<string>, alwaysUtf8: boolean): Promise<EncodedCsv> {
  let head = '';
  let ended: boolean | undefined;
  do {
    const next = await chunks.next();
    ended = next.done;
    if (!next.done) head += next.value;
  } while (!ended && !alwaysUtf8 && head.length < LOOK_AHEAD_CHARACTERS);

  const legacy = ended && !alwaysUtf8 ? inWindows1252(head) : undefined;
  if (legacy) return { charset: 'windows-1252', content: Readable.from([legacy]) };

  async function* all(): AsyncGenerator<string> {
    yield BYTE_ORDER_MARK + head;
    yield* chunks;
  }
  return { charset: 'utf-8', content: Readable.from(all(), { objectMode: false }) };
}
