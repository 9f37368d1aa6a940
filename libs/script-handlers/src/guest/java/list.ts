import { Id } from '../domain/id.js';
import { IndexOutOfBoundsException, NoSuchElementException } from '../exceptions.js';
import { show } from '../text.js';
import { Stream } from './stream.js';

/** Java's `equals`: an Id equals its text, and beans, dates and lists go by value. */
export function same(one: unknown, other: unknown): boolean {
  if (one === other) return true;
  if (other instanceof Id) return other.equals(one);
  const comparable = one as { equals?: (other: unknown) => boolean } | null | undefined;
  return typeof comparable?.equals === 'function' && comparable.equals(other);
}

/** A new list of the items of a collection. A lone value counts as one item, and null as none. */
export function listFrom<T>(items: Iterable<T> | T | null | undefined): List<T> {
  const list = new List<T>();
  list.addAll(items);
  return list;
}

function isCollection(value: unknown): value is Iterable<unknown> {
  return (
    typeof value === 'object' && value !== null && Symbol.iterator in value && !(value instanceof String)
  );
}

/** Java's varargs: the arguments, or the items of the only one. */
export function listOfArguments(values: unknown[]): List<unknown> {
  return listFrom(values.length === 1 && isCollection(values[0]) ? values[0] : values);
}

interface JavaIterator<T> {
  hasNext(): boolean;
  next(): T;
  remove(): void;
}

/** Walks a copy of the items, so that `remove` cannot upset it. */
export function iteratorOver<T>(items: T[], remove: (item: T) => void): JavaIterator<T> {
  let position = 0;
  return {
    hasNext: () => position < items.length,
    next() {
      if (position >= items.length) throw new NoSuchElementException('The iterator has no more items.');
      return items[position++] as T;
    },
    remove: () => remove(items[position - 1] as T),
  };
}

/** An array that is also a java.util.List. */
export class List<T> extends Array<T> {
  static override get [Symbol.species](): ArrayConstructor {
    return List as unknown as ArrayConstructor;
  }

  size(): number {
    return this.length;
  }

  isEmpty(): boolean {
    return this.length === 0;
  }

  get(index: number): T {
    return this[checked(index, this.length)] as T;
  }

  set(index: number, item: T): T {
    return this.splice(checked(index, this.length), 1, item)[0] as T;
  }

  add(...args: [item: T] | [index: number, item: T]): boolean {
    if (args.length === 2) this.splice(checked(args[0], this.length + 1), 0, args[1]);
    else this.push(args[0]);
    return true;
  }

  addAll(items: unknown): boolean {
    const before = this.length;
    if (isCollection(items)) for (const item of items === this ? [...items] : items) this.push(item as T);
    else if (items !== null && items !== undefined) this.push(items as T);
    return this.length > before;
  }

  /** A number is a position, as in Java. */
  remove(item: unknown): T | boolean {
    if (typeof item === 'number') return this.splice(checked(item, this.length), 1)[0] as T;
    const index = this.indexOf(item);
    return index >= 0 && this.splice(index, 1).length > 0;
  }

  removeIf(test: (item: T) => unknown): boolean {
    const before = this.length;
    const kept = this.filter((item) => !test(item));
    this.clear();
    this.addAll(kept);
    return this.length < before;
  }

  removeAll(items: unknown): boolean {
    const others = listFrom(items);
    return this.removeIf((item) => others.contains(item));
  }

  retainAll(items: unknown): boolean {
    const others = listFrom(items);
    return this.removeIf((item) => !others.contains(item));
  }

  clear(): void {
    this.length = 0;
  }

  override indexOf(item: unknown, from = 0): number {
    const first = from < 0 ? this.length + from : from;
    return this.findIndex((own, index) => index >= first && same(own, item));
  }

  override includes(item: unknown, from?: number): boolean {
    return this.indexOf(item, from) >= 0;
  }

  contains(item: unknown): boolean {
    return this.includes(item);
  }

  containsAll(items: unknown): boolean {
    return listFrom(items).every((item) => this.contains(item));
  }

  subList(from: number, to: number): T[] {
    return this.slice(from, to);
  }

  toArray(): T[] {
    return [...this];
  }

  iterator(): JavaIterator<T> {
    return iteratorOver([...this], (item) => this.splice(super.indexOf(item), 1));
  }

  stream(): Stream<T> {
    return new Stream([...this]);
  }

  equals(other: unknown): boolean {
    return (
      Array.isArray(other) &&
      other.length === this.length &&
      this.every((item, index) => same(item, other[index]))
    );
  }

  override toString(): string {
    return `[${this.map(show).join(', ')}]`;
  }
}

function checked(index: number, size: number): number {
  if (Number.isInteger(index) && index >= 0 && index < size) return index;
  throw new IndexOutOfBoundsException(`Index ${index} out of bounds for length ${size}`);
}
