import { fold } from '#domain';
import { isPattern } from './criteria.js';
import type { Comparison, FieldTest } from './filter.js';
import { comparable, compareValues, isNumeric, rangesOf } from './values.js';

export type Predicate<T> = (subject: T) => boolean;

const HOLDS: Record<Comparison, Predicate<number>> = {
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

/** Whether one value passes a test, as in SQL. A value that is not of the field's kind passes none. */
export function valueMatcher({ field: { kind }, test, values }: FieldTest): Predicate<string> {
  if (test === 'present') return () => true;
  if (isPattern(test)) {
    const method = test === 'startsWith' || test === 'endsWith' ? test : 'includes';
    const needles = values.map(fold);
    return (text) => {
      const folded = fold(text);
      return needles.some((needle) => folded[method](needle));
    };
  }

  const [first = ''] = values;
  const known = new Set(values);
  let passes: Predicate<string>;
  if (test === 'between') {
    const ranges = rangesOf(values);
    passes = (value) =>
      ranges.some(
        ([from, to]) => compareValues(kind, value, from) >= 0 && compareValues(kind, value, to) <= 0,
      );
  } else if (test in HOLDS) passes = (value) => HOLDS[test as Comparison](compareValues(kind, value, first));
  else if (isNumeric(kind))
    passes = (value) => values.some((other) => compareValues(kind, value, other) === 0);
  else passes = (value) => known.has(value);
  return (text) => {
    const value = comparable(kind, text);
    return value !== undefined && passes(value);
  };
}

export function every<T>(parts: Predicate<T>[]): Predicate<T> {
  return (subject) => {
    for (const part of parts) if (!part(subject)) return false;
    return true;
  };
}

export function some<T>(parts: Predicate<T>[]): Predicate<T> {
  return (subject) => {
    for (const part of parts) if (part(subject)) return true;
    return false;
  };
}
