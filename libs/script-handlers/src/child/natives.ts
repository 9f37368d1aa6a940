import { createHmac, randomUUID } from 'node:crypto';
import { SCRIPT_LIMITS } from '../limits.js';
import type { LogLevel, LogLine } from '../protocol.js';
import { FROM_SANDBOX } from '../wire.js';
import { receive, send } from './channel.js';

let logged = { lines: 0, length: 0 };
let calledHost = false;

export function resetNatives(): void {
  logged = { lines: 0, length: 0 };
  calledHost = false;
}

export function hasCalledHost(): boolean {
  return calledHost;
}

/** Half a conversation cannot be resumed, so a failure in one ends the process. */
function converse<T>(conversation: () => T): T {
  try {
    return conversation();
  } catch {
    process.exit(1);
  }
}

function sendLog(line: LogLine): void {
  converse(() => send(FROM_SANDBOX.log, JSON.stringify(line)));
}

/** What the guest runtime can ask of its own process. Arguments and results are copied. */
export const NATIVES = {
  /** Takes `[method, args]` and gives a HostAnswer, both as JSON. */
  host: (call: string): string =>
    converse(() => {
      calledHost = true;
      send(FROM_SANDBOX.call, call);
      return receive().payload;
    }),

  /** False once the run's log is full. */
  log(level: LogLevel, message: string): boolean {
    logged.lines += 1;
    logged.length += message.length;
    const fits = logged.lines <= SCRIPT_LIMITS.logLines && logged.length <= SCRIPT_LIMITS.logLength;
    const full = `The log is full, and later lines were dropped. A run keeps ${SCRIPT_LIMITS.logLines} lines or ${SCRIPT_LIMITS.logLength} characters.`;
    sendLog(fits ? { level, message } : { level: 'WARN', message: full });
    return fits;
  },

  // Copied out of the Buffer, whose pooled memory holds other runs' data and would cross with it.
  encode: (text: string, encoding: BufferEncoding): Int8Array => new Int8Array(Buffer.from(text, encoding)),
  decode: (bytes: Int8Array, encoding: BufferEncoding): string =>
    Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString(encoding),
  signHs256: (key: string, text: string): string =>
    createHmac('sha256', key).update(text).digest('base64url'),
  randomUuid: (): string => randomUUID(),
};

export type Natives = typeof NATIVES;
