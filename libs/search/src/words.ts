import { fold } from '#domain';
import { prefixOf } from './values.js';

// In these scripts spaces do not mark words, so each character counts as one.
const UNSPACED = ['Han', 'Hiragana', 'Katakana', 'Hangul', 'Thai', 'Lao', 'Khmer', 'Myanmar']
  .map((script) => `\\p{Script=${script}}`)
  .join('')
  .concat('ー');
const RUNS = new RegExp(
  `([[${UNSPACED}]&&[\\p{L}\\p{N}\\p{M}]]+)|[[\\p{L}\\p{N}\\p{M}]--[${UNSPACED}]]+`,
  'gv',
);
// Soft hyphens, joiners and variation selectors stand inside words without being seen.
const INVISIBLE = /[\u00ad\u2060]|\p{Join_Control}|\p{Variation_Selector}/gu;
const WORD_LENGTH = 100;

export interface Words {
  /** In order. */
  words: string[];
  /** What the index holds: the words, and pairs of unspaced characters, which are rarer than either. */
  terms: Set<string>;
  /** The runs of several unspaced characters, as words. */
  runs: string[][];
}

/** Splits stored text and searched text alike, without case, accents or punctuation. */
export function wordsOf(text: string): Words {
  const result: Words = { words: [], terms: new Set(), runs: [] };
  for (const [run, unspaced] of fold(text.replace(INVISIBLE, '')).matchAll(RUNS)) {
    const words = unspaced ? Array.from(run) : [prefixOf(run, WORD_LENGTH)];
    let previous = '';
    for (const word of words) {
      result.words.push(word);
      result.terms.add(word).add(previous + word);
      previous = word;
    }
    if (words.length > 1) result.runs.push(words);
  }
  return result;
}

/** With a space at both ends, so that a phrase is found only as whole words. */
export function spaced(words: readonly string[]): string {
  return ` ${words.join(' ')} `;
}
