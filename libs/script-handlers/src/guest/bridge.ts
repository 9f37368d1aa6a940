import type { Natives } from '../child/natives.js';
import { SCRIPT_LIMITS } from '../limits.js';
import type { HostApi, HostMethod } from '../protocol.js';
import type { HostAnswer } from '../wire.js';
import { serviceException } from './exceptions.js';

export type CallNative = (name: string, ...args: unknown[]) => unknown;

// Taken before any script runs: one with a realm of its own may replace them.
export const stringify = JSON.stringify;
export const parse = JSON.parse;

let callNative: CallNative;

export function connect(to: CallNative): void {
  callNative = to;
}

/** Calls a function of the sandbox's own process. */
export function native<Name extends keyof Natives>(
  name: Name,
  ...args: Parameters<Natives[Name]>
): ReturnType<Natives[Name]> {
  return callNative(name, ...args) as ReturnType<Natives[Name]>;
}

/** Calls the server, and blocks until it answers. Beans and Ids cross as their JSON. */
export function host<Method extends HostMethod>(
  method: Method,
  ...args: Parameters<HostApi[Method]>
): ReturnType<HostApi[Method]> {
  const { value, error } = parse(
    native('host', toMessage([method, args], `The call to ${method}`)),
  ) as HostAnswer;
  if (error) throw serviceException(error);
  return value as ReturnType<HostApi[Method]>;
}

export function toMessage(value: unknown, what: string): string {
  const json = stringify(value);
  if (json.length <= SCRIPT_LIMITS.messageLength) return json;
  throw new RangeError(
    `${what} is ${json.length} characters long, and at most ${SCRIPT_LIMITS.messageLength} may leave the sandbox. Send less at a time.`,
  );
}
