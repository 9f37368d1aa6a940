// JavaScript's own types keep all that they have, and gain the methods that Java's have.
import { defineMethods } from '../domain/bean.js';
import { log } from '../logging.js';
import { parseBoolean } from './lang.js';
import { compare } from './stream.js';
import { extendString } from './string.js';

export function extendBuiltIns(): void {
  extendString();
  defineMethods(Boolean, { parseBoolean, valueOf: parseBoolean, TRUE: true, FALSE: false });
  defineMethods(Boolean.prototype, BOOLEAN_METHODS);
  defineMethods(Number.prototype, NUMBER_METHODS);
  defineMethods(Date.prototype, DATE_METHODS);
  defineMethods(Error.prototype, ERROR_METHODS);
}

const BOOLEAN_METHODS = {
  booleanValue(this: boolean): boolean {
    return this.valueOf();
  },
  equals(this: boolean, other: unknown): boolean {
    return this.valueOf() === other;
  },
};

const NUMBER_METHODS = {
  intValue(this: number): number {
    return Math.trunc(this);
  },
  longValue(this: number): number {
    return Math.trunc(this);
  },
  floatValue(this: number): number {
    return this.valueOf();
  },
  doubleValue(this: number): number {
    return this.valueOf();
  },
  equals(this: number, other: unknown): boolean {
    return this.valueOf() === other;
  },
  compareTo(this: number, other: number): number {
    return compare(this, other);
  },
};

const DATE_METHODS = {
  before(this: Date, other: Date): boolean {
    return this < other;
  },
  after(this: Date, other: Date): boolean {
    return this > other;
  },
  equals(this: Date, other: unknown): boolean {
    return other instanceof Date && this.getTime() === other.getTime();
  },
  compareTo(this: Date, other: Date): number {
    return compare(this, other);
  },
};

const ERROR_METHODS = {
  getMessage(this: Error): string {
    return this.message;
  },
  getCause(this: Error): unknown {
    return this.cause ?? null;
  },
  printStackTrace(this: Error): void {
    log('ERROR', String(this.stack));
  },
};
