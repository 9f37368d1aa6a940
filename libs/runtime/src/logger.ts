import { AsyncLocalStorage } from 'node:async_hooks';
import { createLogger, format, transports } from 'winston';

/** The id of the request or job being served, for every line logged on its way. */
export const currentRequestId = new AsyncLocalStorage<string>();

const withRequestId = format((entry) =>
  Object.assign(entry, { requestId: entry.requestId ?? currentRequestId.getStore() }),
);

/** A caller's text must not forge a line or drive the terminal. */
const printable = (text: string): string =>
  text.replace(/\p{Cc}/gu, (character) => JSON.stringify(character).slice(1, -1));

const readable = format.printf(({ timestamp, level, message, requestId, stack, ...details }) => {
  const request = typeof requestId === 'string' ? ` [${requestId}]` : '';
  const rest = Object.keys(details).length > 0 ? ` ${JSON.stringify(details)}` : '';
  const trace = typeof stack === 'string' ? `\n${stack}` : '';
  return `${String(timestamp).slice(11, 23)} ${level}${request} ${printable(String(message))}${rest}${trace}`;
});

export const logger = createLogger({
  format: format.combine(
    withRequestId(),
    format.timestamp(),
    process.stdout.isTTY ? format.combine(format.colorize(), readable) : format.json(),
  ),
  transports: [new transports.Console()],
});

export function logFailure(message: string, error: unknown, details: object = {}): void {
  logger.error(message, { ...details, stack: error instanceof Error ? error.stack : String(error) });
}
