import { SepalError } from '#domain';
import { Veto } from './outcome.js';
import type { Run } from './run.js';

// A shorter value would blot out ordinary words and numbers.
const SHORTEST_SECRET = 4;

/** The text without the secrets, as they are and as JSON, URLs and base64 spell them. */
export function mask(text: string, secrets: ReadonlySet<string>): string {
  return [...secrets]
    .filter((secret) => secret.length >= SHORTEST_SECRET)
    .flatMap((secret) => [
      secret,
      JSON.stringify(secret).slice(1, -1),
      encodeURIComponent(secret.toWellFormed()),
      Buffer.from(secret).toString('base64'),
    ])
    .sort((a, b) => b.length - a.length)
    .reduce((masked, spelling) => masked.replaceAll(spelling, '***'), text);
}

export function maskJson<T>(value: T, secrets: ReadonlySet<string>): T {
  return JSON.parse(JSON.stringify(value), (_key, item: unknown) =>
    typeof item === 'string' ? mask(item, secrets) : item,
  ) as T;
}

export function maskRun(run: Run, secrets: ReadonlySet<string>): void {
  if (secrets.size > 0)
    Object.assign(run, maskJson({ logs: run.logs, error: run.error, changes: run.changes }, secrets));
}

export function maskError(error: SepalError, secrets: ReadonlySet<string>): SepalError {
  const { code, status, details } = error;
  const reason = mask(error.reason, secrets);
  if (reason === error.reason) return error;
  return error instanceof Veto
    ? new Veto(code, reason, details.handler ?? '', details.line)
    : new SepalError(code, status, reason, details);
}
