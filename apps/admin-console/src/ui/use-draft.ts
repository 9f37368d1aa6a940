import { useState } from 'react';

export interface Draft<T> {
  value: T;
  dirty: boolean;
  /** Changes some keys and keeps all the others, known to the form or not. */
  patch: (changes: Partial<T>) => void;
  /** Drops the changes, so that the stored value shows again. */
  reset: () => void;
  /** Ends the draft once `sent` is saved. What was typed since then stays, with `changes` laid over it. */
  settle: (sent: T, changes?: Partial<T>) => void;
}

/** An edited copy of a stored value. Until the first change it follows the stored one. */
export function useDraft<T extends object>(stored: T): Draft<T> {
  const [edited, setEdited] = useState<T>();
  return {
    value: edited ?? stored,
    dirty: edited !== undefined && JSON.stringify(edited) !== JSON.stringify(stored),
    patch: (changes) => setEdited((last) => ({ ...(last ?? stored), ...changes })),
    reset: () => setEdited(undefined),
    settle: (sent, changes) =>
      setEdited((last) => (last && last !== sent ? { ...last, ...changes } : undefined)),
  };
}
