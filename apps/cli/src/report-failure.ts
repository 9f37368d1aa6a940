import { inspect } from 'node:util';
import { SepalError } from '#domain';
import { StartupError } from '#runtime';

const EXIT_GRACE_MS = 2000;

/** What the operator can put right is one line. Only a fault of ours shows its stack. */
export function reportFailure(error: unknown): void {
  const expected = error instanceof StartupError || error instanceof SepalError || isSystemError(error);
  process.stderr.write(`${expected ? error.message : inspect(error)}\n`);
  process.exitCode = 1;
  exitSoon();
}

/** Lets output flush, but does not let a forgotten socket or timer keep a finished command alive. */
export function exitSoon(): void {
  setTimeout(() => process.exit(), EXIT_GRACE_MS).unref();
}

/** A full disk, a refused permission and the like. */
function isSystemError(error: unknown): error is Error {
  return error instanceof Error && 'syscall' in error;
}
