import { createRequire } from 'node:module';
import type * as ClassValidator from 'class-validator';

// The package's index loads every check that it has, phone numbers included: 140 ms, against 15 ms for these.
const load = (path: string): typeof ClassValidator =>
  createRequire(import.meta.url)(`class-validator/cjs/${path}.js`) as typeof ClassValidator;

export const { IsBoolean } = load('decorator/typechecker/IsBoolean');
export const { IsIn } = load('decorator/common/IsIn');
export const { IsInt } = load('decorator/typechecker/IsInt');
export const { IsOptional } = load('decorator/common/IsOptional');
export const { IsString } = load('decorator/typechecker/IsString');
export const { Matches } = load('decorator/string/Matches');
const { Max } = load('decorator/number/Max');
const { Min } = load('decorator/number/Min');
const { ValidateBy } = load('decorator/common/ValidateBy');
const validator = new (load('validation/Validator').Validator)();

/** A check of our own. It runs only if those before it have passed, so it may rely on them for its type. */
export function Satisfies(validate: (value: never) => boolean, message: string): PropertyDecorator {
  return ValidateBy({ name: 'satisfies', validator: { validate } }, { message });
}

export function wholeNumberChecks(least: number, most: number, message: string): PropertyDecorator[] {
  return [IsInt({ message }), Min(least, { message }), Max(most, { message })];
}

/** A property of a checked class. `read` turns what is given into the value that class-validator checks. */
export interface Field {
  read?(given: unknown, sent: unknown): unknown;
}

const declared = new WeakMap<object, Record<string, Field>>();

/** In the order of their declaration, inherited ones first. */
export function fieldsOf(type: object): Record<string, Field> {
  return (
    declared.get(type) ?? (type === Function.prototype ? {} : fieldsOf(Object.getPrototypeOf(type) as object))
  );
}

/** Declares a property, with class-validator's decorators in the order in which they are to run. */
export function Property(field: Field, ...checks: PropertyDecorator[]): PropertyDecorator {
  return (target, key) => {
    declared.set(target.constructor, { ...fieldsOf(target.constructor), [key]: field });
    for (const check of checks) check(target, key);
  };
}

/** Only declared properties are copied. One that is not given keeps its initial value, which is its default. */
export function instantiate<T extends object>(
  type: new () => T,
  given: Record<string, unknown>,
  sent = given,
): T {
  const instance = new type() as Record<string, unknown>;
  for (const [key, field] of Object.entries(fieldsOf(type))) {
    const value = given[key];
    if (value !== undefined && value !== null)
      instance[key] = field.read ? field.read(value, sent[key]) : value;
  }
  return instance as T;
}

/** The first failed check of each property, in the order of `fieldsOf`. */
export function faultsOf(
  instance: object,
  options?: ClassValidator.ValidatorOptions,
): { key: string; expected: string }[] {
  const errors = validator.validateSync(instance, {
    stopAtFirstError: true,
    forbidUnknownValues: false,
    ...options,
  });
  return Object.keys(fieldsOf(instance.constructor)).flatMap((key) =>
    Object.values(errors.find(({ property }) => property === key)?.constraints ?? {}).map((expected) => ({
      key,
      expected,
    })),
  );
}
