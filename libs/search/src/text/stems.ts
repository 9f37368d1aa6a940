import { createRequire } from 'node:module';
import { fold } from '#domain';
import type { Reading } from './words.js';

/** The languages that have a stemmer, by their ISO 639-1 code. */
export const STEMMED_LANGUAGES = new Map(
  Object.entries({
    ar: 'arabic',
    bg: 'bulgarian',
    da: 'danish',
    de: 'german',
    el: 'greek',
    en: 'english',
    es: 'spanish',
    fi: 'finnish',
    fr: 'french',
    ga: 'irish',
    hu: 'hungarian',
    hy: 'armenian',
    id: 'indonesian',
    it: 'italian',
    lt: 'lithuanian',
    nb: 'norwegian',
    ne: 'nepali',
    nl: 'dutch',
    no: 'norwegian',
    pt: 'portuguese',
    ro: 'romanian',
    ru: 'russian',
    sr: 'serbian',
    sv: 'swedish',
    ta: 'tamil',
    tr: 'turkish',
    uk: 'ukrainian',
  }),
);
const MOST_REMEMBERED = 50_000;

/** The folded stems of a word, other than itself. */
export type Stemmer = (reading: Reading) => readonly string[];

const load = createRequire(import.meta.url) as (name: string) => { stemmer: (word: string) => string };
const stemmers = new Map<string, Stemmer>();

export function stemmerOf(languages: readonly string[]): Stemmer {
  const key = languages.join();
  let stemmer = stemmers.get(key);
  if (!stemmer) stemmers.set(key, (stemmer = newStemmer(languages)));
  return stemmer;
}

/** A text's language is not known, so a word has a stem in each. People leave accents out, so it has one without them. */
function newStemmer(languages: readonly string[]): Stemmer {
  const names = languages.flatMap((code) => STEMMED_LANGUAGES.get(code) ?? []);
  const algorithms = names.map((name) => load(`@orama/stemmers/${name}`).stemmer);
  const remembered = new Map<string, string[]>();
  return ({ word, written = word }) => {
    if (word.length < 4 || /\d/.test(word)) return [];
    let stems = remembered.get(written);
    if (stems) return stems;
    const all = algorithms.flatMap((stem, at) =>
      [...new Set([written, word])]
        .map((spelling) => fold(stem(spelling)))
        // Another language's rules cut short words down to stubs that unrelated words share.
        .filter((found) => found.length >= (at > 0 && /^\w*$/.test(written) ? 4 : 3)),
    );
    stems = [...new Set(all)].filter((stem) => stem !== word && /^[\p{L}\p{M}]+$/u.test(stem));
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(written, stems);
    return stems;
  };
}

/** Marked, so that a search for exact words does not find a stem. */
export function stemLexeme(stem: string): string {
  return `~${stem}`;
}

/** What an index holds for one reading. */
export function lexemesOf(reading: Reading, stemmer: Stemmer): string[] {
  return [reading.word, ...stemmer(reading).map(stemLexeme)];
}
