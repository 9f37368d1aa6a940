import type { Highlight } from '../request.js';
import { lexemesOf, type Stemmer } from './stems.js';
import type { Term } from './terms.js';
import { tokensOf, type Token } from './words.js';

const PASSAGE_LENGTH = 200;
/** How much text comes before a passage's first match. */
const LEAD = 50;

interface Match {
  start: number;
  end: number;
  term: Term;
}

export type Passage = Pick<Highlight, 'text' | 'matches'>;

/** The `most` passages of a text that hold the most different terms, in the order of the text. */
export function passagesOf(given: string, terms: readonly Term[], stemmer: Stemmer, most: number): Passage[] {
  const text = given.replace(/\s+/g, (space) => (space.includes('\n') ? '\n' : ' '));
  const tokens = tokensOf(text);
  let left = terms.flatMap((term) => matchesOf(tokens, term, stemmer)).sort((a, b) => a.start - b.start);
  const chosen: Match[][] = [];
  while (left.length > 0 && chosen.length < most) {
    const best = richest(left);
    chosen.push(best);
    const from = best[0]?.start ?? 0;
    left = left.filter(({ start }) => Math.abs(start - from) > PASSAGE_LENGTH);
  }
  return chosen
    .sort((a, b) => (a[0]?.start ?? 0) - (b[0]?.start ?? 0))
    .map((some) => passageAround(text, some));
}

function matchesOf(tokens: readonly Token[], term: Term, stemmer: Stemmer): Match[] {
  const { words, prefix, variants } = term;
  const wanted = words.length === 1 ? [...words, ...variants] : variants;
  const isWord = (word: string, at: number, found = ''): boolean =>
    prefix && at === words.length - 1 ? found.startsWith(word) : found === word;
  return tokens.flatMap((token, first) => {
    if (words.every((word, at) => isWord(word, at, tokens[first + at]?.word)))
      return { start: token.start, end: (tokens[first + words.length - 1] ?? token).end, term };
    const other = [token, ...(token.also ?? [])].find((reading) =>
      lexemesOf(reading, stemmer).some((lexeme) =>
        wanted.some((one) => (prefix ? lexeme.startsWith(one) : lexeme === one)),
      ),
    );
    return other ? { start: other.start, end: other.end, term } : [];
  });
}

/** The matches that fit in one passage, where they have the most different terms. */
function richest(matches: readonly Match[]): Match[] {
  let best = { matches: [] as Match[], terms: 0 };
  for (const [at, first] of matches.entries()) {
    let next = at + 1;
    while ((matches[next]?.end ?? Infinity) <= first.start + PASSAGE_LENGTH - LEAD) next++;
    const near = matches.slice(at, next);
    const terms = new Set(near.map(({ term }) => term)).size;
    if (terms > best.terms) best = { matches: near, terms };
  }
  return best.matches;
}

function passageAround(text: string, matches: readonly Match[]): Passage {
  const first = matches[0]?.start ?? 0;
  const last = Math.max(...matches.map(({ end }) => end));
  let from = text.length <= PASSAGE_LENGTH ? 0 : Math.max(0, first - LEAD);
  let to = Math.min(text.length, Math.max(last, from + PASSAGE_LENGTH));
  // It starts and ends between words, where there are spaces.
  if (from > 0) from += text.slice(from, first).search(/\s/) + 1;
  const lastSpace = text.slice(last, to).search(/\s\S*$/);
  if (to < text.length && lastSpace >= 0) to = last + lastSpace;
  const merged: Passage['matches'] = [];
  for (const { start, end } of matches) {
    const previous = merged.at(-1);
    if (previous && start - from <= previous.end) previous.end = Math.max(previous.end, end - from);
    else merged.push({ start: start - from, end: end - from });
  }
  return { text: text.slice(from, to).replaceAll('\n', ' ').toWellFormed(), matches: merged };
}
