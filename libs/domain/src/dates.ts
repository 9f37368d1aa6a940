const EPOCH_MILLISECONDS = /^-?\d{1,15}$/;
const CALENDAR_DATE =
  /^(\d{4}-\d{2}-\d{2})(?:[T ](\d{2}:\d{2})(?::(\d{2})(?:[.,](\d{1,9}))?)?)? ?(?:Z|([+-]\d{2})(?::?(\d{2}))?)?$/;
const EARLIEST = Date.parse('0001-01-01T00:00:00Z');
const LATEST = Date.parse('9999-12-31T23:59:59.999Z');

export const DATE_FORMS = 'epoch milliseconds, ISO 8601 or "yyyy-MM-dd HH:mm:ss.SSS Z"';

/** A write converts the same date many times in a row. */
function rememberingLast<Input, Output>(convert: (input: Input) => Output): (input: Input) => Output {
  let last: { input: Input; output: Output } | undefined;
  return (input) => {
    if (!last || last.input !== input) last = { input, output: convert(input) };
    return last.output;
  };
}

/** Epoch milliseconds of a date in any of DATE_FORMS. Without an offset it is read as UTC. */
export const parseDate = rememberingLast((text: string): number | undefined => {
  const time = EPOCH_MILLISECONDS.test(text) ? Number(text) : parseCalendarDate(text);
  return time >= EARLIEST && time <= LATEST ? time : undefined;
});

function parseCalendarDate(text: string): number {
  const [, day, minute = '00:00', second = '00', fraction = '', offsetHours = '+00', offsetMinutes = '00'] =
    CALENDAR_DATE.exec(text) ?? [];
  // Date.parse would take 30 February for 2 March.
  if (!day || new Date(day).getUTCDate() !== Number(day.slice(8))) return NaN;
  const millisecond = fraction.padEnd(3, '0').slice(0, 3);
  return Date.parse(`${day}T${minute}:${second}.${millisecond}${offsetHours}:${offsetMinutes}`);
}

const DAY_MS = 24 * 60 * 60 * 1000;

/** The first and last millisecond that a date stands for in a search: without a time, it is the whole day. */
export function parseSpan(text: string): [first: number, last: number] | undefined {
  const first = parseDate(text);
  if (first === undefined) return undefined;
  const [, day, time] = CALENDAR_DATE.exec(text) ?? [];
  return [first, day && !time ? Math.min(first + DAY_MS - 1, LATEST) : first];
}

const COMPACT_DATES = [
  /^(?<year>(?:19|20)\d\d)(?<month>\d\d)(?<day>\d\d)(?<time>\d{6})?$/,
  /^(?<day>\d\d)(?<month>\d\d)(?<year>(?:19|20)\d\d)$/,
  /^(?<month>\d\d)(?<day>\d\d)(?<year>(?:19|20)\d\d)$/,
];

/**
 * The ISO 8601 date that digits such as 20261221 spell. As milliseconds, 8 digits fall on 1 January 1970 and
 * these 14 after the year 2500. Other lengths are left alone: they are real moments that clients send.
 */
export function calendarReadingOf(text: string): string | undefined {
  if (text.length !== 8 && text.length !== 14) return undefined;
  for (const form of COMPACT_DATES) {
    const { year, month = '', day = '', time } = form.exec(text)?.groups ?? {};
    if (!year) continue;
    const date = `${year}-${month}-${day}${time?.replace(/(..)(..)(..)/, 'T$1:$2:$3Z') ?? ''}`;
    if (!Number.isNaN(parseCalendarDate(date))) return date;
  }
  return undefined;
}

const formatTime = rememberingLast((time: number) =>
  new Date(time).toISOString().replace('T', ' ').replace('Z', ' +0000'),
);

/** FlowerDocs' form: `2026-02-09 08:15:30.250 +0000`. */
export function formatDate(time: number | Date): string {
  return formatTime(Number(time));
}
