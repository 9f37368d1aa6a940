import { logFailure } from './logger.js';

export interface Repeating {
  /** Resolves when the round under way, if any, has ended. */
  stop(): Promise<void>;
}

/** Runs a chore again and again, with a pause between rounds. A failed round is logged and the next one still runs. */
export function repeat(name: string, pauseMs: number, chore: () => Promise<unknown>): Repeating {
  let round: Promise<unknown> = Promise.resolve();
  let stopped = false;
  const timer = setTimeout(() => {
    round = chore()
      .catch((error: unknown) => {
        logFailure(`Could not ${name}`, error);
      })
      .finally(() => stopped || timer.refresh());
  }, pauseMs).unref();
  return {
    async stop(): Promise<void> {
      stopped = true;
      clearTimeout(timer);
      await round;
    },
  };
}
