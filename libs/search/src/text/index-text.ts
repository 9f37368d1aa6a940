import { setImmediate } from 'node:timers/promises';
import { clean } from '#domain';
import { SEARCH_LIMITS } from '../limits.js';
import { lexemesOf, stemmerOf } from './stems.js';
import { pairOf, tokensOf, type Token } from './words.js';

/** A result's passages come from a few slices, so that a long text is never sent whole. */
const SLICE_LENGTH = 4000;
const SLICES_BETWEEN_PAUSES = 10;
// A tsvector holds 1 MB, and positions up to 16,383.
const VECTOR_BYTES = 1_000_000;
const LAST_POSITION = 16_383;
const POSITIONS_OF_A_WORD = 64;

/** Every search looks for this lexeme too. A text has it when its words do not all fit in `terms`. */
export const OVERFLOW = '*';

/** The columns of a row of `document_text`. */
export interface TextColumns {
  terms: string;
  overflows: boolean;
  words: string;
  slices: string[];
  starts: number[];
}

/** Undefined for a text without words. */
export async function textColumns(
  text: string,
  languages: readonly string[],
): Promise<TextColumns | undefined> {
  const stemmer = stemmerOf(languages);
  const slices = [...slicesOf(clean(text.slice(0, SEARCH_LIMITS.indexedTextLength)))];
  const vector = new Vector();
  const starts: number[] = [];
  let [words, length, position] = ['', 0, 0];
  let previous: Token | undefined;
  for (const slice of slices) {
    starts.push(length + 1);
    let passage = '';
    for (const token of tokensOf(slice)) {
      position++;
      for (const reading of [token, ...(token.also ?? [])])
        for (const lexeme of lexemesOf(reading, stemmer)) vector.add(lexeme, position);
      const pair = pairOf(previous, token);
      if (pair) vector.add(pair, position);
      passage += ` ${token.word}`;
      previous = token;
    }
    words += passage;
    // Postgres counts characters, where JavaScript counts halves of some.
    length += passage.replace(/[\udc00-\udfff]/g, '').length;
    // A long text must not hold up the requests that share this thread.
    if (starts.length % SLICES_BETWEEN_PAUSES === 0) await setImmediate();
  }
  if (position === 0) return undefined;
  return { terms: vector.toString(), overflows: vector.overflows, words: `${words} `, slices, starts };
}

class Vector {
  overflows = false;
  private readonly positions = new Map<string, number[]>();
  private bytes = 0;

  add(lexeme: string, position: number): void {
    const known = this.positions.get(lexeme);
    if (this.bytes >= VECTOR_BYTES) this.overflows ||= !known;
    else if (!known) {
      this.positions.set(lexeme, [Math.min(position, LAST_POSITION)]);
      this.bytes += Buffer.byteLength(lexeme) + 9;
    } else if (position < LAST_POSITION && known.length < POSITIONS_OF_A_WORD && known.at(-1) !== position) {
      known.push(position);
      this.bytes += 2;
    }
  }

  toString(): string {
    const entries = Array.from(this.positions, ([lexeme, positions]) => `${lexeme}:${positions.join()}`);
    return (this.overflows ? [...entries, OVERFLOW] : entries).join(' ');
  }
}

/** Cuts after a sentence or a line where it can, and never inside a word. */
function* slicesOf(text: string): Generator<string> {
  for (let from = 0; from < text.length;) {
    const least = from + SLICE_LENGTH;
    const pause = text.slice(least, least + SLICE_LENGTH).search(/(?<=[.;] |。|[^-‐\u00ad\s]\r?\n)/);
    const gap = pause >= 0 ? pause : text.slice(least).search(/[\s,;、，]/);
    const to = gap < 0 ? text.length : least + gap;
    yield text.slice(from, to);
    from = to;
  }
}
