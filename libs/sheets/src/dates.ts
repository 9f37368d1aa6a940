import { fold, parseDate } from '#domain';
import { ambiguity, inOneConvention, type Cell, type CellReader } from './cells.js';
import { DATE_NUMBERS, DATE_ORDERS, type SheetOptions } from './options.js';
import { clockOf } from './time-zone.js';

type Order = (typeof DATE_ORDERS)[number];
type Day = [year: string, month: string, day: string];

const LONGEST_DATE = 100;
const DAY_MS = 86_400_000;
const SERIAL_ORIGINS = { excel: Date.UTC(1899, 11, 30), 'excel-1904': Date.UTC(1904, 0, 1) };
const BARE_NUMBER = /^-?\d+([.,]\d+)?$/;
const COMPACT = /^((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)(?:t?([0-2]\d)([0-5]\d)([0-5]\d)?(z)?)?$/;
const TIME =
  /(?:t|,? |_)(\d{1,2})[:h](\d\d)(?::(\d\d)([.,]\d+)?)? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt)? ?([+-]\d\d(?::?\d\d)?)?$/;
const FILLER = /^(de|of|the)$/;

function namesIn(options: Intl.DateTimeFormatOptions, dates: number[]): Map<string, number> {
  const formats = ['en', 'en-GB', 'fr', 'de', 'es', 'it', 'nl', 'pt'].map(
    (language) => new Intl.DateTimeFormat(language, { ...options, timeZone: 'UTC' }),
  );
  return new Map(
    formats.flatMap((format) =>
      dates.map((date, at) => [fold(format.format(date)).replace('.', ''), at + 1]),
    ),
  );
}

function calendarNames(): { months: Map<string, number>; weekdays: Set<string> } {
  // The first days of a year's months fall on every day of the week.
  const firsts = Array.from({ length: 12 }, (_, month) => Date.UTC(2024, month, 1));
  const named = (part: 'month' | 'weekday'): [string, number][] => [
    ...namesIn({ [part]: 'long' }, firsts),
    ...namesIn({ [part]: 'short' }, firsts),
  ];
  return { months: new Map(named('month')), weekdays: new Set(new Map(named('weekday')).keys()) };
}

const twoDigits = (text: string | number): string => String(text).padStart(2, '0');

class DateParser {
  private readonly names = calendarNames();
  private readonly fromClock: (clockTime: number) => number;

  constructor(private readonly options: SheetOptions) {
    this.fromClock = clockOf(options.timeZone);
  }

  /** Epoch milliseconds. */
  parse(cell: Cell, order: Order): number | undefined {
    if (cell.text.length > LONGEST_DATE) return undefined;
    let text = fold(cell.text).replace(/\s+/g, ' ');
    const compact = this.options.dateNumbers ? null : COMPACT.exec(text);
    if (compact) {
      const [, year = '', month = '', day = '', hour = '00', minute = '00', second = '00', zone = ''] =
        compact;
      text = `${year}-${month}-${day} ${hour}:${minute}:${second}${zone}`;
    }
    if (BARE_NUMBER.test(text)) return this.fromNumber(cell, Number(text.replace(',', '.')));

    const time = TIME.exec(text);
    const [, hours = '0', minute = '00', second = '00', fraction = '', half, utc, offset] = time ?? [];
    const [year, month, day] = this.dayOf(text.slice(0, time?.index), order) ?? [];
    if (!year || !month || !day || (half && Number(hours) > 12)) return undefined;
    const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : hours;
    const date = `${this.fullYear(cell, year)}-${twoDigits(month)}-${twoDigits(day)}`;
    const parsed = parseDate(`${date}T${twoDigits(hour)}:${minute}:${second}${fraction}${offset ?? ''}`);
    return parsed === undefined || utc || offset ? parsed : this.fromClock(parsed);
  }

  private dayOf(text: string, order: Order): Day | undefined {
    const { months, weekdays } = this.names;
    const words = text
      .replace(/(?<=\d)(st|nd|rd|th|er)\b/, '')
      .split(/[ ,./年月日–-]+/)
      .filter((word) => word && !FILLER.test(word));
    if (words.length === 4 && weekdays.has(words[0] ?? '')) words.shift();
    if (words.length !== 3) return undefined;

    const [first, second, third] = words as [string, string, string];
    let day: Day;
    if (/^\d{4}$/.test(first)) day = [first, second, third];
    else if (months.has(first) || (!months.has(second) && order === 'mdy')) day = [third, first, second];
    else day = [third, second, first];
    day[1] = String(months.get(day[1]) ?? day[1]);
    return /^(\d\d){1,2} \d\d? \d\d?$/.test(day.join(' ')) ? day : undefined;
  }

  private fullYear(cell: Cell, year: string): string {
    const { firstYear } = this.options;
    if (year.length === 4) return year;
    if (firstYear !== undefined) return String(firstYear + ((Number(year) - (firstYear % 100) + 100) % 100));
    throw ambiguity(
      cell,
      'has a year of two digits. Give --first-year 1950 to read such years as 1950 to 2049.',
    );
  }

  private fromNumber(cell: Cell, number: number): number | undefined {
    // Only milliseconds, which are Sepal's own form, make a likely date of so many digits.
    const unit = this.options.dateNumbers ?? (/^-?\d{11,13}$/.test(cell.text) ? 'milliseconds' : undefined);
    if (!unit) {
      throw ambiguity(
        cell,
        `is a date written as a number. Give --date-numbers with one of ${DATE_NUMBERS.join(', ')}.`,
      );
    }
    if (unit === 'seconds' || unit === 'milliseconds') {
      return parseDate(String(Math.round(number * (unit === 'seconds' ? 1000 : 1))));
    }
    const clockTime = parseDate(String(SERIAL_ORIGINS[unit] + Math.round((number * DAY_MS) / 1000) * 1000));
    return clockTime === undefined ? undefined : this.fromClock(clockTime);
  }
}

export function dateReader(cells: Cell[], options: SheetOptions): CellReader {
  const parser = new DateParser(options);
  const read = inOneConvention(
    cells,
    options.dateOrder ? [options.dateOrder] : DATE_ORDERS,
    (cell, order) => parser.parse(cell, order)?.toString(),
    (cell) => {
      throw ambiguity(
        cell,
        'may have the day or the month first. Give --date-order dmy or --date-order mdy.',
      );
    },
  );
  return (cell) => read(cell) ?? { problem: 'is not a date. Write it like 2024-01-31 or 2024-01-31 14:30' };
}
