import { checkLimit, SEARCH_LIMITS } from '../limits.js';
import { stemLexeme, type Stemmer } from './stems.js';
import { pairOf, tokensOf, type Reading } from './words.js';

/** Something to look for: some words next to each other, or any one of the `variants`. */
export interface Term {
  words: string[];
  /** The last word need only start so. */
  prefix: boolean;
  pairs: string[];
  /** Lexemes: the stems, and the words without their separators. */
  variants: string[];
}

/** What a person typed in the search box. A match has a term of each clause, and none of the excluded. */
export interface TypedText {
  clauses: Term[][];
  excluded: Term[];
}

// Chinese and Japanese put no space after a comma or a full stop.
const SPACES = '\\s、。，；';
const CHUNKS = new RegExp(`[^${SPACES}]+`, 'g');
const TYPED = new RegExp(`([-−–]?)(?:["“”„«»]([^"“”„«»]*)(?:["“”„«»]|$)|([^${SPACES}]+))`, 'g');
/** The French "l'" and the English "'s" are no part of the word that is meant. */
const CLITICS = /^(?:[cdjlmnst]|\p{L}*qu)['’](?=\p{L}{2})|(?<=\p{L}{2})['’]s(?=\P{L}*$)/giu;

/** The words of a text, as one phrase. Undefined if it has none. */
export function termOf(
  text: string,
  { prefix = false, stemmer }: { prefix?: boolean; stemmer?: Stemmer } = {},
): Term | undefined {
  const tokens = tokensOf(text);
  const last = tokens.at(-1);
  if (!last) return undefined;
  const words = tokens.map(({ word }) => word);
  const isWhole = ({ word }: Reading): boolean => word.replace('.', '') === words.join('');
  const whole = tokens.length === 1 ? last : last.also?.find(isWhole);
  const stems = whole && stemmer && !prefix ? [whole.word, ...stemmer(whole)] : [];
  const variants = new Set([...(whole ? [whole.word] : []), ...stems, ...stems.map(stemLexeme)]);
  if (whole === last) variants.delete(last.word);
  const pairs = tokens.flatMap((token, at) => pairOf(tokens[at - 1], token) ?? []);
  return { words, prefix, pairs, variants: [...variants] };
}

/** Pieces that are typed without a space must be adjacent. */
export function termsOf(text: string): Term[] {
  return (text.match(CHUNKS) ?? []).flatMap((chunk) => termOf(chunk) ?? []);
}

/** Understands `"a phrase"`, `OR`, `-word` and `pre*`. What is none of these is read as words. */
export function parseText(text: string, stemmer: Stemmer): TypedText {
  const typed: TypedText = { clauses: [], excluded: [] };
  const parts = [...text.matchAll(TYPED)];
  let [isChoice, mayChoose] = [false, false];
  for (const [, minus, phrase, chunk = ''] of parts) {
    if (chunk === 'OR' && !minus && parts.length > 1) {
      isChoice = mayChoose;
      continue;
    }
    const term =
      phrase === undefined
        ? termOf(chunk.replace(CLITICS, ''), { prefix: /\*\W*$/.test(chunk), stemmer })
        : termOf(phrase, { prefix: /\*\s*$/.test(phrase) });
    if (!term) continue;
    if (minus) typed.excluded.push(term);
    else if (isChoice) typed.clauses.at(-1)?.push(term);
    else typed.clauses.push([term]);
    [isChoice, mayChoose] = [false, !minus];
  }
  checkLimit(typed.clauses.flat().length + typed.excluded.length, SEARCH_LIMITS.terms, 'words in "text"');
  return typed;
}
