import { wrongArgument } from '../exceptions.js';

let known = new Map<string, Id>();

export function forgetIds(): void {
  known = new Map();
}

/** Within a run there is one Id for each value, so that ==, === and includes compare by value. */
export class Id {
  readonly value: string;

  constructor(value: unknown) {
    this.value = idText(value);
    const existing = known.get(this.value);
    if (existing) return existing;
    known.set(this.value, Object.freeze(this));
  }

  getValue(): string {
    return this.value;
  }

  equals(other: unknown): boolean {
    return other === this || other === this.value;
  }

  toString(): string {
    return this.value;
  }

  toJSON(): string {
    return this.value;
  }
}

/** The text of an Id, of a string, or of the id of a component or a reference. */
export function idText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (value instanceof Id) return value.value;
  if (typeof value === 'number' || value instanceof String) return String(value);
  const { id, value: text } = (value ?? {}) as { id?: unknown; value?: unknown };
  if (typeof id === 'string' || id instanceof Id) return idText(id);
  if (typeof text === 'string') return text;
  throw wrongArgument('an Id or a string', value);
}
