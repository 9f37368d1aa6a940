import { clean, isRecord, type Json, type NewEvent, type Reference } from '#domain';

function storable(value: Json): Json {
  if (typeof value === 'string') return clean(value);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(storable);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [clean(key), storable(item)]));
}

/** The event through which a method's response leaves. Its `params` are always an object. */
export function exitEvent(
  connector: string,
  method: string,
  { exit, response }: { exit: boolean; response: Json },
  target?: Reference,
): NewEvent {
  const value = storable(response);
  const params = isRecord(value) ? value : Array.isArray(value) ? { items: value } : { value };
  return { name: `${connector}.${method}.${String(exit)}`, target, params };
}
