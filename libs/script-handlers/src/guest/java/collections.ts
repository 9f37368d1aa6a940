import { Id } from '../domain/id.js';
import { show } from '../text.js';
import { iteratorOver, List, listFrom, listOfArguments } from './list.js';
import { compare, Stream } from './stream.js';

/** An Id and its text are one key. */
function keyOf(value: unknown): unknown {
  return value instanceof Id ? value.value : value;
}

/** A number given to a Java collection's constructor is only a capacity. */
function initialItems<T>(items: unknown): List<T> {
  return listFrom(typeof items === 'number' ? null : (items as Iterable<T>));
}

export function ArrayList(items?: unknown): List<unknown> {
  return initialItems(items);
}
ArrayList.prototype = List.prototype;

/** Keeps the order of insertion. */
export class HashSet<T> {
  readonly #items = new Map<unknown, T>();

  constructor(items?: unknown) {
    this.addAll(initialItems(items));
  }

  size(): number {
    return this.#items.size;
  }

  isEmpty(): boolean {
    return this.#items.size === 0;
  }

  add(item: T): boolean {
    if (this.contains(item)) return false;
    this.#items.set(keyOf(item), item);
    return true;
  }

  addAll(items: unknown): boolean {
    return listFrom(items).filter((item) => this.add(item as T)).length > 0;
  }

  contains(item: unknown): boolean {
    return this.#items.has(keyOf(item));
  }

  containsAll(items: unknown): boolean {
    return listFrom(items).every((item) => this.contains(item));
  }

  remove(item: unknown): boolean {
    return this.#items.delete(keyOf(item));
  }

  removeAll(items: unknown): boolean {
    return listFrom(items).filter((item) => this.remove(item)).length > 0;
  }

  retainAll(items: unknown): boolean {
    const kept = new HashSet(items);
    return this.removeAll(this.toArray().filter((item) => !kept.contains(item)));
  }

  clear(): void {
    this.#items.clear();
  }

  forEach(use: (item: T) => void): void {
    for (const item of this) use(item);
  }

  iterator(): object {
    return iteratorOver(this.toArray(), (item) => this.remove(item));
  }

  stream(): Stream<T> {
    return new Stream(this.toArray());
  }

  toArray(): T[] {
    return [...this];
  }

  toJSON(): T[] {
    return this.toArray();
  }

  toString(): string {
    return listFrom(this.toArray()).toString();
  }

  [Symbol.iterator](): Iterator<T> {
    return this.#items.values();
  }
}

/** Keeps the order of insertion. */
export class HashMap<K, V> {
  readonly #entries = new Map<unknown, [K, V]>();

  constructor(entries?: unknown) {
    if (typeof entries === 'object' && entries !== null) this.putAll(entries);
  }

  size(): number {
    return this.#entries.size;
  }

  isEmpty(): boolean {
    return this.#entries.size === 0;
  }

  get(key: unknown): V | null {
    return this.#entries.get(keyOf(key))?.[1] ?? null;
  }

  getOrDefault(key: unknown, other: V): V | null {
    return this.containsKey(key) ? this.get(key) : other;
  }

  put(key: K, value: V): V | null {
    const previous = this.get(key);
    this.#entries.set(keyOf(key), [key, value]);
    return previous;
  }

  /** Takes a map, or a plain object. */
  putAll(entries: object): void {
    const pairs = Symbol.iterator in entries ? entries : Object.entries(entries);
    for (const [key, value] of pairs as Iterable<[K, V]>) this.put(key, value);
  }

  putIfAbsent(key: K, value: V): V | null {
    return this.get(key) ?? this.put(key, value);
  }

  computeIfAbsent(key: K, make: (key: K) => V): V | null {
    if (this.get(key) === null) this.put(key, make(key));
    return this.get(key);
  }

  containsKey(key: unknown): boolean {
    return this.#entries.has(keyOf(key));
  }

  containsValue(value: unknown): boolean {
    return this.values().contains(value);
  }

  remove(key: unknown): V | null {
    const previous = this.get(key);
    this.#entries.delete(keyOf(key));
    return previous;
  }

  clear(): void {
    this.#entries.clear();
  }

  keySet(): HashSet<K> {
    return new HashSet([...this].map(([key]) => key));
  }

  values(): List<V> {
    return listFrom([...this].map(([, value]) => value));
  }

  entrySet(): HashSet<object> {
    return new HashSet(
      [...this].map(([key, value]) => ({ key, value, getKey: () => key, getValue: () => value })),
    );
  }

  forEach(use: (key: K, value: V) => void): void {
    for (const [key, value] of this) use(key, value);
  }

  toJSON(): object {
    return Object.fromEntries([...this].map(([key, value]) => [String(key), value]));
  }

  toString(): string {
    return `{${[...this].map(([key, value]) => `${show(key)}=${show(value)}`).join(', ')}}`;
  }

  [Symbol.iterator](): Iterator<[K, V]> {
    return this.#entries.values();
  }
}

const newList = (...items: unknown[]): List<unknown> => listOfArguments(items);
const newSet = (...items: unknown[]): HashSet<unknown> => new HashSet(listOfArguments(items));
const newMap = (entries?: unknown): HashMap<unknown, unknown> => new HashMap(entries);

function mapOfPairs(...keysAndValues: unknown[]): HashMap<unknown, unknown> {
  const map = newMap();
  for (let index = 0; index < keysAndValues.length; index += 2)
    map.put(keysAndValues[index], keysAndValues[index + 1]);
  return map;
}

export const Lists = { newArrayList: newList, newLinkedList: newList };
export const Sets = { newHashSet: newSet, newLinkedHashSet: newSet };
export const Maps = { newHashMap: newMap, newLinkedHashMap: newMap };
export const Arrays = {
  asList: newList,
  stream: (items: unknown): Stream<unknown> => listFrom(items).stream(),
};

export const Collections = {
  emptyList: (): List<unknown> => new List(),
  emptySet: (): HashSet<unknown> => new HashSet(),
  emptyMap: (): HashMap<unknown, unknown> => new HashMap(),
  singletonList: (item: unknown): List<unknown> => listFrom([item]),
  singleton: (item: unknown): HashSet<unknown> => new HashSet([item]),
  singletonMap: mapOfPairs,
  sort: (list: unknown[], order = compare): void => void list.sort(order),
  reverse: (list: unknown[]): void => void list.reverse(),
};

/** An interface of java.util: it has `of`, and works with instanceof. */
function collectionInterface(of: (...items: unknown[]) => unknown, has: (value: unknown) => boolean): object {
  return { of, [Symbol.hasInstance]: has };
}

export const JavaList = collectionInterface(newList, Array.isArray);
export const JavaSet = collectionInterface(newSet, (value) => value instanceof HashSet);
export const JavaMap = collectionInterface(mapOfPairs, (value) => value instanceof HashMap);

type Collector = (items: unknown[]) => unknown;

export const Collectors = {
  toList: (): Collector => (items) => listFrom(items),
  toSet: (): Collector => (items) => new HashSet(items),
  joining:
    (separator = '', prefix = '', suffix = ''): Collector =>
    (items) =>
      prefix + items.join(separator) + suffix,
};
