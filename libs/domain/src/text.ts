import { closest } from 'fastest-levenshtein';

const NOT_ASCII = /[^\p{ASCII}]/u;
// Only the accents of alphabets: the marks of Japanese or Indic scripts change the word.
const ACCENTS = /[\u0300-\u036f]/g;
const UNDECOMPOSED: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
  ς: 'σ',
};
const UNDECOMPOSED_LETTERS = new RegExp(`[${Object.keys(UNDECOMPOSED).join('')}]`, 'g');

/** The form in which composed and decomposed text are equal. */
export function normalize(text: string): string {
  return NOT_ASCII.test(text) ? text.normalize('NFC') : text;
}

/** The form in which case and accents do not count. Made here so that no database locale matters. */
export function fold(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(ACCENTS, '')
    .replace(UNDECOMPOSED_LETTERS, (letter) => UNDECOMPOSED[letter] ?? letter)
    .normalize('NFC');
}

/** Postgres holds neither U+0000 nor half a surrogate pair. */
export function isStorable(text: string): boolean {
  return !text.includes('\0') && text.isWellFormed();
}

/** For text that we keep but do not vouch for: log lines, extracted text. */
export function clean(text: string): string {
  return text.toWellFormed().replaceAll('\0', '\ufffd');
}

export function truncate(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length).toWellFormed()}…`;
}

/** A caller's value as it appears in a message: quoted, and short. */
export function quote(value: unknown): string {
  if (typeof value === 'string') return `"${clean(truncate(value, 120))}"`;
  return value === undefined ? 'nothing' : truncate(JSON.stringify(value), 120);
}

export function quoteAll(values: Iterable<string>, most = 20): string {
  const all = [...values];
  const shown = all.slice(0, most).map(quote).join(', ');
  return all.length > most ? `${shown} and ${all.length - most} more` : shown || 'none';
}

/** A sentence that names the nearest known word, with a leading space; empty when there is none. */
export function suggestion(word: string, known: Iterable<string>): string {
  const byFolded = new Map([...known].map((name) => [fold(name), name]));
  if (byFolded.size === 0) return '';
  return ` Did you mean ${quote(byFolded.get(closest(fold(word.slice(0, 100)), [...byFolded.keys()])))}?`;
}
