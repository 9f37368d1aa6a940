import type { ThrowSite } from '../child/outline.js';
import { SCRIPT_LIMITS } from '../limits.js';
import type { ScriptError } from '../protocol.js';
import { SCRIPT_FILE } from '../wire.js';
import { parse } from './bridge.js';
import { FlowerException, isErrorCode } from './exceptions.js';
import { show } from './text.js';

const SCRIPT_FRAME = new RegExp(`^ +at .*\\b${SCRIPT_FILE}:([1-9]\\d*):(\\d+)`, 'gm');

/** The innermost place in the script itself, and the places that led there. */
export function placeOf(stack: unknown): Pick<ScriptError, 'line' | 'column' | 'callers'> {
  const [innermost, ...callers] = [...String(stack).matchAll(SCRIPT_FRAME)].map(([, line, column]) => ({
    line: Number(line),
    column: Number(column),
  }));
  return { ...innermost, callers: callers.length > 0 ? callers : undefined };
}

function scriptError(message: string, more: Partial<ScriptError>): ScriptError {
  // The pool cuts it at the limit, and marks the cut.
  return {
    kind: 'script',
    code: 'T00000',
    message: message.slice(0, SCRIPT_LIMITS.errorMessageLength + 1),
    ...more,
  };
}

function kindOf(code: string): ScriptError['kind'] {
  return code.startsWith('F') ? 'functional' : 'technical';
}

export function describeThrown(thrown: unknown, throws: ThrowSite[]): ScriptError {
  try {
    if (thrown instanceof FlowerException && isErrorCode(thrown.code)) {
      const { code, status, name, reason, stack } = thrown;
      return scriptError(reason, {
        kind: status ? 'service' : kindOf(code),
        code,
        status,
        name,
        ...placeOf(stack),
      });
    }
    if (!(thrown instanceof Error)) return scriptError(show(thrown), { line: lineOfThrow(thrown, throws) });
    const name = thrown.name === 'Error' ? thrown.constructor.name : thrown.name;
    return scriptError(show(thrown), { name: show(name), ...placeOf(thrown.stack) });
  } catch {
    return scriptError('The script threw a value that cannot be printed.', {});
  }
}

/** A value that is no Error has no stack, but often only one statement can have thrown it. */
function lineOfThrow(thrown: unknown, throws: ThrowSite[]): number | undefined {
  const candidates = throws.filter(({ text }) => text === undefined || text === show(thrown));
  return candidates.length === 1 ? candidates[0]?.line : undefined;
}

/** Only a copy of an unhandled rejection reaches us, so an exception is known by its name and message. */
export function describeRejection(json: string): ScriptError {
  const { name, message, stack } = parse(json) as { name: string; message: string; stack: string };
  const code = message.slice(0, 6);
  if (['FunctionalException', 'TechnicalException'].includes(name) && isErrorCode(code)) {
    return scriptError(message.slice(8), { kind: kindOf(code), code, name, ...placeOf(stack) });
  }
  return scriptError(`A promise was rejected and nothing caught it: ${message}`, { name, ...placeOf(stack) });
}
