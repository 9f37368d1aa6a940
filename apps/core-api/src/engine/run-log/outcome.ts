import { SepalError } from '#domain';
import type { Outcome } from './run.js';

/** A handler's deliberate refusal, as against a failure that merely happened inside one. */
export class Veto extends SepalError {
  constructor(code: string, reason: string, handler: string, line?: number) {
    super(code, 422, reason, { handler, line });
  }
}

export function outcomeOf(error: unknown): Outcome {
  return error instanceof Veto ? 'VETOED' : 'FAILED';
}
