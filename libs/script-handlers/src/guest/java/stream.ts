import { NoSuchElementException } from '../exceptions.js';
import { listFrom, type List } from './list.js';

export function compare(one: unknown, other: unknown): number {
  return (one as number) < (other as number) ? -1 : (one as number) > (other as number) ? 1 : 0;
}

export class Optional<T> {
  readonly #value: T | null;

  constructor(value: T | null | undefined) {
    this.#value = value ?? null;
  }

  isPresent(): boolean {
    return this.#value !== null;
  }

  isEmpty(): boolean {
    return this.#value === null;
  }

  get(): T {
    if (this.#value === null) throw new NoSuchElementException('No value present');
    return this.#value;
  }

  orElse(other: T): T {
    return this.#value ?? other;
  }

  map<U>(change: (value: T) => U): Optional<U> {
    return new Optional(this.#value === null ? null : change(this.#value));
  }

  ifPresent(use: (value: T) => void): void {
    if (this.#value !== null) use(this.#value);
  }
}

/** The common steps of java.util.stream.Stream, each done at once. */
export class Stream<T> {
  readonly #items: T[];

  constructor(items: T[]) {
    this.#items = items;
  }

  filter(test: (item: T) => unknown): Stream<T> {
    return new Stream(this.#items.filter((item) => test(item)));
  }

  map<U>(change: (item: T) => U): Stream<U> {
    return new Stream(this.#items.map((item) => change(item)));
  }

  flatMap<U>(change: (item: T) => Stream<U>): Stream<U> {
    return new Stream(this.#items.flatMap((item) => change(item).#items));
  }

  distinct(): Stream<T> {
    return new Stream([...new Set(this.#items)]);
  }

  sorted(order: (one: T, other: T) => number = compare): Stream<T> {
    return new Stream(this.#items.toSorted(order));
  }

  skip(count: number): Stream<T> {
    return new Stream(this.#items.slice(count));
  }

  limit(count: number): Stream<T> {
    return new Stream(this.#items.slice(0, count));
  }

  forEach(use: (item: T) => void): void {
    for (const item of this.#items) use(item);
  }

  anyMatch(test: (item: T) => unknown): boolean {
    return this.#items.some((item) => test(item));
  }

  allMatch(test: (item: T) => unknown): boolean {
    return this.#items.every((item) => test(item));
  }

  noneMatch(test: (item: T) => unknown): boolean {
    return !this.anyMatch(test);
  }

  findFirst(): Optional<T> {
    return new Optional(this.#items[0]);
  }

  findAny(): Optional<T> {
    return this.findFirst();
  }

  count(): number {
    return this.#items.length;
  }

  toList(): List<T> {
    return listFrom(this.#items);
  }

  toArray(): T[] {
    return [...this.#items];
  }

  collect<R>(collector: (items: T[]) => R): R {
    return collector(this.toArray());
  }
}
