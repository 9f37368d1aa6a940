import { quote } from '#domain';
import { StartupError } from '#runtime';

const DAY_MS = 86_400_000;

/** Turns a clock time, given as if it were UTC, into the moment when the zone's clocks showed it. */
export function clockOf(timeZone: string | undefined): (clockTime: number) => number {
  if (timeZone === undefined) return (clockTime) => clockTime;
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    throw new StartupError(`--time-zone ${quote(timeZone)} is unknown. Give a name such as Europe/Paris.`);
  }
  const offsetAt = (time: number): number => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+-])(\d+):(\d+)(?::(\d+))?/.exec(format.format(time)) ?? [];
    return (sign === '-' ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  };
  // When the clocks change, an hour that comes twice is its first, and a skipped one runs on.
  return (clockTime) => {
    const [before, after] = [offsetAt(clockTime - DAY_MS), offsetAt(clockTime + DAY_MS)];
    return clockTime - ([before, after].find((offset) => offsetAt(clockTime - offset) === offset) ?? before);
  };
}
