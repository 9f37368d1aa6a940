import { parseDate } from '#domain';

const DATE_TIME = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
const RELATIVE = new Intl.RelativeTimeFormat('en', { numeric: 'auto', style: 'short' });

/** Any date that the API gives, in the browser's time zone. */
export function formatDateTime(date: string): string {
  const time = parseDate(date);
  return time === undefined ? date : DATE_TIME.format(time);
}

/** `5 min. ago` within a day, and the date beyond it. */
export function formatAgo(date: string): string {
  const seconds = ((parseDate(date) ?? NaN) - Date.now()) / 1000;
  if (Math.abs(seconds) < 45)
    return seconds > 2 ? RELATIVE.format(Math.round(seconds), 'second') : 'just now';
  if (Math.abs(seconds) < 3570) return RELATIVE.format(Math.round(seconds / 60), 'minute');
  return Math.abs(seconds) < 86_400
    ? RELATIVE.format(Math.round(seconds / 3600), 'hour')
    : formatDateTime(date);
}

export function formatDuration(ms: number): string {
  if (ms >= 1000) return `${(ms / 1000).toFixed(1)} s`;
  return `${ms < 10 ? ms.toFixed(1) : Math.round(ms)} ms`;
}

export function formatSize(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${(bytes / 1000 ** power).toFixed(power === 0 ? 0 : 1)} ${['B', 'kB', 'MB', 'GB'][power] ?? ''}`;
}

/** `1 run`, `1,204 runs`. */
export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString()} ${count === 1 ? singular : plural}`;
}

/** `ADD_CONTENT` as `Add content`. */
export function humanize(constant: string): string {
  if (constant === 'ACL') return constant;
  return constant.charAt(0).toUpperCase() + constant.slice(1).toLowerCase().replaceAll('_', ' ');
}

export function humanOptions<T extends string>(constants: readonly T[]): { value: T; label: string }[] {
  return constants.map((value) => ({ value, label: humanize(value) }));
}
