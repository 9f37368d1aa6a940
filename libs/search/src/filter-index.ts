import type { HandlerEvent, Requirement } from './handler-filter.js';

interface Lookup {
  read: Requirement['read'];
  places: Map<string, number[]>;
}

/** Many filters in their order, of which an event need be tested only against those whose requirement it meets. */
export class FilterIndex<T extends { requirements: readonly Requirement[] }> {
  private readonly always: number[] = [];
  private readonly byField = new Map<string, Lookup>();

  /** The filters must be of one target. */
  constructor(readonly all: readonly T[]) {
    const uses = new Map<string, number>();
    const keysOf = ({ field, values }: Requirement): string[] => values.map((value) => `${field}\0${value}`);
    for (const key of all.flatMap(({ requirements }) => requirements.flatMap(keysOf)))
      uses.set(key, (uses.get(key) ?? 0) + 1);
    const usesOf = (requirement: Requirement): number =>
      keysOf(requirement).reduce((sum, key) => sum + (uses.get(key) ?? 0), 0);

    for (const [place, { requirements }] of all.entries()) {
      const [rarest] = requirements.toSorted((first, second) => usesOf(first) - usesOf(second));
      if (rarest) this.add(place, rarest);
      else this.always.push(place);
    }
  }

  /** Those that the event may pass. With `after`, only those that follow it. */
  candidates(event: HandlerEvent, after?: T): T[] {
    const found = new Set(this.always);
    for (const { read, places } of this.byField.values())
      for (const value of read(event)) for (const place of places.get(value) ?? []) found.add(place);
    const last = after ? this.all.indexOf(after) : -1;
    return [...found]
      .filter((place) => place > last)
      .sort((first, second) => first - second)
      .map((place) => this.all[place] as T);
  }

  private add(place: number, { field, values, read }: Requirement): void {
    const lookup = this.byField.get(field) ?? { read, places: new Map<string, number[]>() };
    this.byField.set(field, lookup);
    for (const value of values) lookup.places.set(value, [...(lookup.places.get(value) ?? []), place]);
  }
}
