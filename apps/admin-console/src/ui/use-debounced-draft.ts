import { useDebouncedCallback } from '@mantine/hooks';
import { useState } from 'react';

const DELAY_MS = 250;

/** Text that is typed at once and committed after a pause. It follows `stored` when something else changes that. */
export function useDebouncedDraft(
  stored: string,
  commit: (text: string) => void,
): [string, (text: string) => void] {
  const [state, setState] = useState({ text: stored, seen: stored, committed: stored });
  if (state.seen !== stored)
    setState({ text: stored === state.committed ? state.text : stored, seen: stored, committed: stored });
  const commitLater = useDebouncedCallback((text: string) => {
    setState((last) => ({ ...last, committed: text }));
    commit(text);
  }, DELAY_MS);
  return [
    state.text,
    (text) => {
      setState((last) => ({ ...last, text }));
      commitLater(text);
    },
  ];
}
