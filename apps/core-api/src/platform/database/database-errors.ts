import pg from 'pg';
import { conflict, unavailable, type SepalError } from '#domain';

const DEADLOCK = '40P01';
const LOCK_TIMEOUT = '55P03';
const CANCELED = '57014';
// Connection failures, a server that is stopping or starting, and too many connections.
const SERVER_UNAVAILABLE = /^(08|57P0|53300)/;
const SOCKET_FAILURE =
  /ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|Connection terminated|not queryable|timeout expired/;

const stateOf = (error: unknown): string => (error instanceof pg.DatabaseError ? (error.code ?? '') : '');

export function isDeadlock(error: unknown): boolean {
  return stateOf(error) === DEADLOCK;
}

const soon = { retryAfterSeconds: 1 };

export function busy(): SepalError {
  return conflict(
    'T00107',
    'Another operation is working on the same objects. Nothing was stored: send this one again.',
    soon,
  );
}

/** What to tell the caller of a database failure that is neither their fault nor a bug. */
export function explainDatabaseError(error: unknown): SepalError | undefined {
  const state = stateOf(error);

  if (state === DEADLOCK || state === LOCK_TIMEOUT) return busy();
  if (state === CANCELED) {
    return unavailable(
      'T00104',
      'A database statement ran out of time. Narrow the request, or raise SEPAL_STATEMENT_TIMEOUT_MS.',
      soon,
    );
  }
  const socketFailed =
    error instanceof Error &&
    SOCKET_FAILURE.test(`${(error as NodeJS.ErrnoException).code ?? ''} ${error.message}`);
  if (SERVER_UNAVAILABLE.test(state) || (state === '' && socketFailed)) {
    return unavailable('T00007', 'The database cannot be reached. Try again shortly.', soon);
  }
  return undefined;
}
