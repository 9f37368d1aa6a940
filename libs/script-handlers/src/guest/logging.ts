import { SCRIPT_LIMITS } from '../limits.js';
import type { LogLevel } from '../protocol.js';
import { native } from './bridge.js';
import { placeOf } from './describe-error.js';
import { fillSlots, show } from './text.js';

type Log = (...values: unknown[]) => void;

let authorsLines = true;
let open = true;

export function openLog(): void {
  open = true;
  authorsLines = true;
}

/** A linked script's lines are not its author's, and only the server can map them. */
export function logWithoutLines(): void {
  authorsLines = false;
}

export function log(level: LogLevel, message: string): void {
  const { logLineLength } = SCRIPT_LIMITS;
  open &&= native(
    'log',
    level,
    message.length > logLineLength ? `${message.slice(0, logLineLength)}…` : message,
  );
}

function showWithLine(value: unknown): string {
  const line = authorsLines && value instanceof Error ? placeOf(value.stack).line : undefined;
  return line ? `${show(value)} (line ${line})` : show(value);
}

function slf4j(level: LogLevel): Log {
  return (template, ...values) => {
    const { text, unused } = fillSlots(template, values);
    log(level, [text, ...unused.map(showWithLine)].join(' '));
  };
}

function consoleMethod(level: LogLevel): Log {
  return (...values) => {
    if (typeof values[0] === 'string') {
      const template = values.shift() as string;
      values.unshift(
        template.replace(/%[sdifoOj]/g, (slot) => (values.length > 0 ? show(values.shift()) : slot)),
      );
    }
    log(level, values.map((value) => (value === undefined ? 'undefined' : showWithLine(value))).join(' '));
  };
}

export const logger = {
  trace: slf4j('TRACE'),
  debug: slf4j('DEBUG'),
  info: slf4j('INFO'),
  warn: slf4j('WARN'),
  error: slf4j('ERROR'),
  isTraceEnabled: (): boolean => true,
  isDebugEnabled: (): boolean => true,
  isInfoEnabled: (): boolean => true,
  isWarnEnabled: (): boolean => true,
  isErrorEnabled: (): boolean => true,
};

export const scriptConsole = {
  trace: consoleMethod('TRACE'),
  debug: consoleMethod('DEBUG'),
  log: consoleMethod('INFO'),
  info: consoleMethod('INFO'),
  warn: consoleMethod('WARN'),
  error: consoleMethod('ERROR'),
};
