import { date, required } from '../domain/bean.js';
import { ParseException, wrongArgument } from '../exceptions.js';
import { parseOffset, type TimeZone } from './time.js';

/** A run of one pattern letter, or with no letter a literal. */
interface Token {
  letter?: string;
  text: string;
}

const LETTERS = 'yMdHhmsSaEZXz';
const DAY_MS = 86_400_000;

function tokenize(pattern: string): Token[] {
  return [...pattern.matchAll(/([a-zA-Z])\1*|''|'((?:[^']|'')*)'|[^]/g)].map(([text, letter, quoted]) => {
    if (letter && !LETTERS.includes(letter))
      throw wrongArgument(`a date pattern of the letters ${LETTERS}`, pattern);
    return { letter, text: (quoted ?? text).replaceAll("''", "'") };
  });
}

function isNumeric({ letter, text }: Token): boolean {
  return letter === 'M' ? text.length < 3 : letter !== undefined && 'ydHhmsS'.includes(letter);
}

function formatOffset(offset: number, { letter, text }: Token): string {
  if (offset === 0 && letter !== 'Z') return letter === 'X' ? 'Z' : 'UTC';
  const clock = (offset < 0 ? '-' : '+') + new Date(Math.abs(offset)).toISOString().slice(11, 16);
  if (letter === 'z') return `GMT${clock}`;
  if (letter === 'Z' || text.length === 2) return clock.replace(':', '');
  return text.length === 1 ? clock.slice(0, 3) : clock;
}

/** The numbers of a date whose UTC fields are the wall clock's. */
function fieldsOf(wall: Date): Record<string, number> {
  return {
    y: wall.getUTCFullYear(),
    M: wall.getUTCMonth() + 1,
    d: wall.getUTCDate(),
    H: wall.getUTCHours(),
    h: wall.getUTCHours() % 12 || 12,
    m: wall.getUTCMinutes(),
    s: wall.getUTCSeconds(),
    S: wall.getUTCMilliseconds(),
  };
}

/** As in Java, a year of two digits is at most 20 years ahead. */
function fullYear(twoDigits: number): number {
  const latest = new Date().getUTCFullYear() + 20;
  return latest - ((latest - twoDigits) % 100);
}

export class SimpleDateFormat {
  readonly #pattern: string;
  readonly #tokens: Token[];
  readonly #locale: string;
  #zone: TimeZone | undefined;
  #lenient = true;

  constructor(pattern: string, locale = 'en') {
    this.#pattern = pattern;
    this.#tokens = tokenize(pattern);
    this.#locale = locale;
  }

  setTimeZone(zone: TimeZone): void {
    this.#zone = zone;
  }

  setLenient(lenient: boolean): void {
    this.#lenient = lenient;
  }

  toPattern(): string {
    return this.#pattern;
  }

  format(value: unknown): string {
    const time = required(date, value, 'a date').getTime();
    const offset = this.#offsetAt(time);
    const wall = new Date(time + offset);
    const fields = fieldsOf(wall);
    const pieces = this.#tokens.map((token) => {
      const { letter, text } = token;
      if (!letter) return text;
      if (text === 'yy') return String(fields.y).slice(-2);
      if (isNumeric(token)) return String(fields[letter]).padStart(text.length, '0');
      if (letter === 'a') return wall.getUTCHours() < 12 ? 'AM' : 'PM';
      if (letter === 'M' || letter === 'E') return this.#name(wall, letter, text.length > 3);
      return formatOffset(offset, token);
    });
    return pieces.join('');
  }

  parse(value: unknown): Date {
    const source = String(value);
    const unparseable = new ParseException(`Unparseable date: "${source}". Expected ${this.#pattern}.`);
    const read: Record<string, number> = {};
    let rest = source;
    for (const [index, token] of this.#tokens.entries()) {
      const found = this.#match(rest, token, this.#tokens[index + 1]);
      if (!found) throw unparseable;
      rest = rest.slice(found.length);
      if (token.letter) read['ZXz'.includes(token.letter) ? 'offset' : token.letter] = found.value;
    }
    const { y = 1970, M = 1, d = 1, h = 0, a = 0, H = (h % 12) + 12 * a, m = 0, s = 0, S = 0, offset } = read;
    const wall = new Date(0);
    wall.setUTCFullYear(y, M - 1, d);
    const time = wall.setUTCHours(H, m, s, S);
    const rolledOver = Object.entries(fieldsOf(wall)).some(
      ([letter, field]) => (read[letter] ?? field) !== field,
    );
    if (Number.isNaN(time) || (rolledOver && !this.#lenient)) throw unparseable;
    return new Date(time - (offset ?? this.#offsetAt(time - this.#offsetAt(time))));
  }

  #match(rest: string, token: Token, next?: Token): { length: number; value: number } | undefined {
    const { letter, text } = token;
    if (!letter) return rest.startsWith(text) ? { length: text.length, value: 0 } : undefined;
    if (isNumeric(token)) {
      // Only two numbers with nothing between them are told apart by their widths.
      const digits = /^ *\d+/.exec(next && isNumeric(next) ? rest.slice(0, text.length) : rest)?.[0];
      if (!digits) return undefined;
      const short = letter === 'y' && text.length <= 2 && digits.length === 2;
      return { length: digits.length, value: short ? fullYear(Number(digits)) : Number(digits) };
    }
    if ('ZXz'.includes(letter)) {
      const zone = /^(?:(?:GMT|UTC)?[+-]\d\d(?::?\d\d)?|Z|GMT|UTC)/.exec(rest)?.[0];
      return zone ? { length: zone.length, value: parseOffset(zone) } : undefined;
    }
    const found = this.#names(letter).find(([name]) => rest.toLowerCase().startsWith(name.toLowerCase()));
    return found && { length: found[0].length, value: found[1] };
  }

  /** Each name that this letter can stand for, long ones first, with its number. */
  #names(letter: string): [string, number][] {
    if (letter === 'a') return ['AM', 'PM'].map((name, index) => [name, index]);
    return [true, false].flatMap((long) =>
      Array.from({ length: 12 }, (_, index): [string, number] => {
        const sample = new Date(letter === 'M' ? Date.UTC(2000, index) : index * DAY_MS);
        return [this.#name(sample, letter, long), index + 1];
      }),
    );
  }

  #name(wall: Date, letter: string, long: boolean): string {
    const part = letter === 'M' ? 'month' : 'weekday';
    return wall.toLocaleString(this.#locale, { [part]: long ? 'long' : 'short', timeZone: 'UTC' });
  }

  #offsetAt(time: number): number {
    return this.#zone ? this.#zone.getOffset(time) : Math.round(new Date(time).getTimezoneOffset() * -60_000);
  }
}
