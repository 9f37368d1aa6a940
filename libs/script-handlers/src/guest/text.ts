/** A value as a log line or a message shows it: as JSON where it has no text of its own. */
export function show(value: unknown): string {
  if (value === undefined) return 'null';
  try {
    return isData(value) ? JSON.stringify(value) : stringOf(value);
  } catch {
    return Object.prototype.toString.call(value);
  }
}

const stringOf: (value: unknown) => string = String;

function isData(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const toStringOf = (holder: object): unknown => Reflect.get(holder, 'toString');
  return [undefined, toStringOf({}), toStringOf([])].includes(toStringOf(value));
}

/** Fills SLF4J's `{}` slots in order, and gives back the values that found none. */
export function fillSlots(template: unknown, values: unknown[]): { text: string; unused: unknown[] } {
  const unused = [...values];
  if (typeof template !== 'string' || values.length === 0) return { text: show(template), unused };
  const text = template.replace(/\\?\{\}/g, (slot) => {
    if (slot !== '{}') return '{}';
    return unused.length > 0 ? show(unused.shift()) : slot;
  });
  return { text, unused };
}

export function capitalize(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}
