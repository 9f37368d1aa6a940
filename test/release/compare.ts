import type { Listing } from './formats.js';

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Where today's JSON departs from the released. An object may gain keys; a list keeps its length and order. */
export function changesIn(released: unknown, today: unknown, path = ''): string[] {
  if (isObject(released) && isObject(today))
    return Object.keys(released).flatMap((key) => changesIn(released[key], today[key], `${path}.${key}`));
  if (Array.isArray(released) && Array.isArray(today)) {
    if (released.length !== today.length)
      return [`${path} had ${released.length} items, and has ${today.length}`];
    return released.flatMap((item, at) => changesIn(item, today[at], `${path}[${at}]`));
  }
  return released === today
    ? []
    : [`${path} was ${JSON.stringify(released)}, and is ${JSON.stringify(today) ?? 'missing'}`];
}

/** The released names and entries that are gone. An input may become optional (`?`), but not the reverse. */
export function lostFrom(released: Listing, today: Listing): string[] {
  return Object.entries(released).flatMap(([name, entries]) => {
    if (!Object.hasOwn(today, name)) return name;
    const kept = (entry: string) => today[name]!.includes(entry) || today[name]!.includes(`${entry}?`);
    return entries.filter((entry) => !kept(entry)).map((entry) => `${name}: ${entry}`);
  });
}
