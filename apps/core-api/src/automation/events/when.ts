import { DATE_FORMS, invalid, parseDate, quote } from '#domain';

const DURATION =
  /^P(?=.)(?:(\d{1,4})W)?(?:(\d{1,5})D)?(?:T(?=.)(?:(\d{1,6})H)?(?:(\d{1,8})M)?(?:(\d{1,9}(?:\.\d+)?)S)?)?$/;
const UNIT_MS = [604_800_000, 86_400_000, 3_600_000, 60_000, 1000];
// 1973. A smaller number is a delay, or seconds since the epoch, and would fire at once.
const EARLIEST_MS = 1e11;

/** A date, or an ISO 8601 duration from now. */
export function parseWhen(text: string, now = Date.now()): Date {
  const amounts: (string | undefined)[] | undefined = DURATION.exec(text)?.slice(1);
  if (amounts)
    return new Date(UNIT_MS.reduce((time, unit, at) => time + Number(amounts[at] ?? 0) * unit, now));
  const time = parseDate(text);
  if (time !== undefined && time >= EARLIEST_MS) return new Date(time);
  const reason = `An event cannot be scheduled for ${quote(text)}. Give a date (${DATE_FORMS}), or a duration in weeks or less, such as "P3D" or "PT90S".`;
  throw invalid('F00000', reason, { field: 'when' });
}
