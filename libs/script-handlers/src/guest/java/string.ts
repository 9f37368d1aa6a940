import { defineMethods, isAbsent } from '../domain/bean.js';
import { Id } from '../domain/id.js';
import { isConstant } from '../enums.js';
import { show } from '../text.js';
import { decodeText, encodeText } from './bytes.js';
import { formatString } from './lang.js';
import { listOfArguments } from './list.js';
import { compare } from './stream.js';

/** JavaScript's String, for which `new String(bytes, charset)` has its Java meaning. */
export const JavaString = new Proxy(String, {
  construct: (target, args: unknown[], newTarget) =>
    Reflect.construct(
      target,
      ArrayBuffer.isView(args[0]) ? [decodeText(args[0], args[1])] : args,
      newTarget,
    ) as object,
});

export function extendString(): void {
  defineMethods(String, {
    valueOf: (value: unknown) => show(value),
    format: formatString,
    join: (separator: string, ...items: unknown[]) => listOfArguments(items).join(separator),
  });
  defineMethods(String.prototype, { ...STRING_METHODS, constructor: JavaString });
  defineMethods(globalThis, { String: JavaString });
  // Only for the constants of enums: scripts test `value.name` to tell an object from a string.
  Object.defineProperty(String.prototype, 'name', {
    configurable: true,
    get(this: string) {
      return isConstant(this.valueOf()) ? () => this.valueOf() : undefined;
    },
  });
}

const STRING_METHODS = {
  equals(this: string, other: unknown): boolean {
    return (
      (typeof other === 'string' || other instanceof String || other instanceof Id) &&
      this.valueOf() === String(other)
    );
  },
  equalsIgnoreCase(this: string, other: unknown): boolean {
    return !isAbsent(other) && this.toLowerCase() === show(other).toLowerCase();
  },
  compareTo(this: string, other: unknown): number {
    return compare(this.valueOf(), String(other));
  },
  contains(this: string, part: unknown): boolean {
    return this.includes(String(part));
  },
  isEmpty(this: string): boolean {
    return this.length === 0;
  },
  isBlank(this: string): boolean {
    return this.trim().length === 0;
  },
  matches(this: string, pattern: string): boolean {
    return new RegExp(`^(?:${pattern})$`).test(this);
  },
  replaceFirst(this: string, pattern: string, replacement: string): string {
    return this.replace(new RegExp(pattern), replacement);
  },
  getBytes(this: string, charset?: unknown): Int8Array {
    return encodeText(this.valueOf(), charset);
  },
  /** So that a string serves wherever a script expects an Id. */
  getValue(this: string): string {
    return this.valueOf();
  },
};
