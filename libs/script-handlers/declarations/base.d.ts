/* eslint-disable no-var */
// Sepal's script API. Check scripts as modules (`moduleDetection: "force"`), with the library es2022 and
// no DOM, so that they can redeclare these names.

/** An Id, or its text. */
type IdLike = Id | string;

/** A list, an array, a set, or one item alone. */
type Many<T> = Iterable<T> | T;

/** A tag's or a criterion's value. It is stored as text, and a date as epoch milliseconds. */
type Value = string | number | boolean | Date | Id | null;

/** Java's `byte[]`. Its bytes are signed. */
type Bytes = Int8Array;

/** A constant of an enum is the string of its name, so `==`, `===` and `switch` work with text too. */
type Constant<Name extends string> = Name | (string & {});

type Enum<Name extends string> = { readonly [N in Name]: Constant<Name> } & {
  /** Every constant. */
  values(): List<Constant<Name>>;
  /** The constant of this name. Throws if there is none. */
  valueOf(name: string): Constant<Name>;
};

/** What a setter takes for a field of this type. */
type Settable<T> =
  | null
  | (T extends string
      ? T | Value
      : T extends List<infer Item>
        ? Many<Settable<Item>>
        : T extends Id
          ? IdLike
          : T extends Date
            ? Date | number | string
            : T extends number | boolean
              ? T | string
              : T | object);

type Getters<Fields> = { [Name in keyof Fields as `get${Capitalize<Name & string>}`]: () => Fields[Name] };

/** Each field is a property, and has a getter and a setter. A field that is not set is null. */
type Bean<Fields> = Fields &
  Getters<Fields> & {
    [Name in keyof Fields as `set${Capitalize<Name & string>}`]: (value: Settable<Fields[Name]>) => void;
  } & {
    [
      Name in keyof Fields as Fields[Name] extends boolean ? `is${Capitalize<Name & string>}` : never
    ]: () => boolean;
  } & {
    /** Whether the other is of the same class and has the same fields. */
    equals(other: unknown): boolean;
  };

/** A class whose constructor takes these arguments. */
interface Class<Instance, Arguments extends unknown[] = []> extends NewableFunction {
  new (...values: Arguments): Instance;
  prototype: Instance;
}

/** An identifier. It prints as its value, and two with the same value are the same object. */
interface Id {
  // Optional, so that a string passes for an Id, as it does when the script runs.
  readonly value?: string;
  getValue(): string;
  /** True for an Id or a string with the same value. */
  equals(other: unknown): boolean;
}
/** An identifier. Wherever one is expected, a string will do. */
declare var Id: Class<Id, [value: IdLike]>;

/** Conversions between strings and Ids. */
declare var Ids: {
  of(...ids: Many<IdLike | Component>[]): List<Id>;
  from(...ids: Many<IdLike | Component>[]): List<Id>;
  toStrings(...ids: Many<IdLike | Component>[]): List<string>;
};

/** What a failed service call throws, and what a script throws to refuse an operation. */
interface FlowerException extends Error {
  /** Such as `F00012`. */
  readonly code: string;
  /** The message without its leading code. */
  readonly reason: string;
  /** Of a service's error: its HTTP status. */
  readonly status: number | undefined;
  getCode(): string;
}

/** Makes the exceptions that a script throws to refuse an operation. */
declare var ExceptionBuilder: {
  /** A refusal for a business reason. The message's `{}` slots take the values in order. */
  createFunctionalException(code: string, message?: unknown, ...values: unknown[]): FlowerException;
  /** A failure of the system. The message's `{}` slots take the values in order. */
  createTechnicalException(code: string, message?: unknown, ...values: unknown[]): FlowerException;
};

/** Every code of `F` and five digits. */
declare var FunctionalErrorCode: {
  readonly [code: `F${string}`]: string;
  /** The code meant for a handler's own message. */
  readonly F00039: string;
  valueOf(code: string): string;
};

/** Every code of `T` and five digits. */
declare var TechnicalErrorCode: {
  readonly [code: `T${string}`]: string;
  /** The code meant for a handler's own message. */
  readonly T00001: string;
  valueOf(code: string): string;
};

/** Writes a line to the run's log. `{}` slots take the values in order, and a last error adds its line. */
type Log = (message: unknown, ...values: unknown[]) => void;

/** Writes to the run's log, as SLF4J does. */
declare var logger: Record<'trace' | 'debug' | 'info' | 'warn' | 'error', Log> &
  Record<`is${'Trace' | 'Debug' | 'Info' | 'Warn' | 'Error'}Enabled`, () => boolean>;

/** Writes to the run's log. */
declare var console: Record<
  'trace' | 'debug' | 'log' | 'info' | 'warn' | 'error',
  (...values: unknown[]) => void
>;

/** Writes to the run's log, as `console.log` does. */
declare var print: (...values: unknown[]) => void;
