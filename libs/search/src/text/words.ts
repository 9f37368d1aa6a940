import { fold } from '#domain';
import { prefixOf } from '../values.js';

const scripts = (names: string): string[] => names.split(' ').map((name) => `\\p{Script=${name}}`);

// In these scripts spaces do not mark words, so each character counts as one.
const UNSPACED = `${scripts('Han Hiragana Katakana Hangul Thai Lao Khmer Myanmar').join('')}ーｰﾞﾟ`;
const ALPHABETS = scripts(
  'Greek Cyrillic Armenian Georgian Hebrew Arabic Ethiopic Tibetan Devanagari Bengali Gurmukhi Gujarati Oriya Tamil Telugu Kannada Malayalam Sinhala',
);
// Soft hyphens, joiners and variation selectors stand inside words without being seen.
const INVISIBLE = /[\u00ad\u2060]|\p{Join_Control}|\p{Variation_Selector}/gu;
const ATTACHED = '\\p{M}\\u0640\\u00ad\\u2060\\p{Join_Control}';
const RUNS = new RegExp(`[\\p{L}\\p{N}][\\p{L}\\p{N}${ATTACHED}]*`, 'gu');
/** A change of script ends a word. The last choice is Latin, with digits. */
const PIECES = new RegExp(
  [
    `([\\u1100-\\u11ff]+|[${UNSPACED}][${ATTACHED}ﾞﾟ]*)`,
    ...ALPHABETS.map((script) => `[${script}${ATTACHED}]+`),
    `(?:[^${UNSPACED}${ALPHABETS.join('')}]|[${ATTACHED}])+`,
  ].join('|'),
  'gu',
);
const LETTERS = /[\p{L}\p{N}\p{M}]+/gu;
const WORD_LENGTH = 100;

const HYPHEN = /^[-‐‑–]$/;
const LINE_HYPHEN = /^[-‐\u00ad][ \t]*\r?\n[ \t]*\p{Ll}$/u;
/** The lengths of what is found without its separators: the longest is an IBAN's. */
const JOINED = { least: 4, most: 34 };

/** A way to read a stretch of text. */
export interface Reading {
  /** Folded. */
  word: string;
  /** In lower case but with its accents, which stemmers need. Absent when that is `word`. */
  written?: string;
  start: number;
  end: number;
}

export interface Token extends Reading {
  unspaced?: boolean;
  /** Other readings that end here: the halves of a word broken over two lines, or pieces without their separators. */
  also?: Reading[];
}

/** Splits stored text and searched text alike, without case, accents or punctuation. */
export function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  for (const { 0: run, index: start } of text.matchAll(RUNS)) {
    if (/^\w{1,100}$/.test(run)) tokens.push({ word: run.toLowerCase(), start, end: start + run.length });
    else addPieces(tokens, run, start);
  }
  return withJoins(text, mendLines(text, tokens));
}

function addPieces(tokens: Token[], run: string, offset: number): void {
  for (const { 0: piece, 1: unspaced, index } of run.matchAll(PIECES)) {
    const [start, end] = [offset + index, offset + index + piece.length];
    const seen = piece.replace(INVISIBLE, '');
    const words = fold(seen).match(LETTERS) ?? [];
    if (unspaced) for (const word of words.join('')) tokens.push({ word, start, end, unspaced: true });
    else {
      const written = words.length === 1 ? prefixOf(seen.toLowerCase().normalize(), WORD_LENGTH) : undefined;
      for (const word of words) tokens.push({ word: prefixOf(word, WORD_LENGTH), written, start, end });
    }
  }
}

function joined(first: Reading, second: Reading, between = ''): Reading {
  const word = first.word + between + second.word;
  const written = (first.written ?? first.word) + between + (second.written ?? second.word);
  return { word, written: written === word ? undefined : written, start: first.start, end: second.end };
}

/** Makes one word of "termi-" and "nation" on the next line. */
function mendLines(text: string, tokens: Token[]): Token[] {
  if (!text.includes('\n')) return tokens;
  const mended: Token[] = [];
  for (const token of tokens) {
    const last = mended.at(-1);
    const from = last && text[last.end - 1] === '\u00ad' ? last.end - 1 : last?.end;
    const isBroken = last && LINE_HYPHEN.test(text.slice(from, token.start + 1)) && !/\d/.test(last.word);
    if (isBroken && !last.unspaced && last.word.length + token.word.length <= WORD_LENGTH)
      mended[mended.length - 1] = { ...joined(last, token), also: [last, token] };
    else mended.push(token);
  }
  return mended;
}

/** Adds the readings "email" for "e-mail", "1250.50" for "1,250.50" and "de893704" for "DE89 3704". */
function withJoins(text: string, tokens: Token[]): Token[] {
  // What has been read since the last space, and since the first of the groups that spaces divide.
  let tight: Reading | undefined;
  let spread: Reading | undefined;
  let last = { end: -2, hasDigit: false, isGroup: false };
  for (const token of tokens) {
    const { word, start, end } = token;
    const gap = start === last.end + 1 && !token.unspaced ? text.charAt(last.end) : '';
    const hasDigit = /\d/.test(word);
    const isBankCode = /^[A-Z]{4}$/.test(text.slice(start, end)) && /^[a-z]{2}\d\d/.test(spread?.word ?? '');
    const isGroup = (hasDigit && word.length <= 6) || isBankCode;
    const touches = hasDigit === last.hasDigit && (HYPHEN.test(gap) || (hasDigit && /^[.,'’/]$/.test(gap)));
    const follows =
      touches || (isGroup && last.isGroup && /^\p{Zs}$/u.test(gap) && !/^[a-z]{2}\d\d$/.test(word));
    const extend = (before: Reading | undefined): Reading => {
      if (!before || before.word.length + word.length > JOINED.most) return token;
      const whole = joined(before, token);
      if (/^[.,]$/.test(gap) && /^\d\d?$/.test(word)) (token.also ??= []).push(joined(before, token, '.'));
      if (whole.word.length >= JOINED.least) (token.also ??= []).push(whole);
      return whole;
    };
    const isOne = tight === spread;
    tight = touches ? extend(tight) : token;
    spread = isOne && touches ? tight : follows ? extend(spread) : token;
    last = { end: token.unspaced ? -2 : end, hasDigit, isGroup };
  }
  return tokens;
}

/** Two unspaced characters together, which are far rarer than either. */
export function pairOf(previous: Token | undefined, token: Token): string | undefined {
  return previous?.unspaced && token.unspaced ? previous.word + token.word : undefined;
}
