import { isDeadlock } from '../../platform/database/database-errors.js';

/** Ends one try at an operation, which is then run again. No script and no caller sees it. */
export class Conflict extends Error {
  constructor(
    /** `stale`: something that it read has changed. `busy`: another has the turn. `restart`: nobody's fault. */
    readonly reason: 'stale' | 'busy' | 'restart',
    /** The locks that the next try waits for before it starts. */
    readonly locks: { exclusive?: number[]; shared?: number[] } = {},
  ) {
    super('The operation conflicts with another, and starts again.');
  }
}

export function isConflict(error: unknown): boolean {
  return error instanceof Conflict || isDeadlock(error);
}
