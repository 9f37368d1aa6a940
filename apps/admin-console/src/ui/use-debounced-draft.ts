import { useDebouncedCallback } from '@mantine/hooks';
import { useState } from 'react';
import { draftOf, withCommit, withStored } from './draft.js';

const DELAY_MS = 250;

/** Text that is typed at once and committed after a pause. It follows `stored` when something else changes that. */
export function useDebouncedDraft(
  stored: string,
  commit: (text: string) => void,
): [string, (text: string) => void] {
  const [draft, setDraft] = useState(draftOf(stored));
  if (draft.stored !== stored) setDraft(withStored(draft, stored));
  const commitLater = useDebouncedCallback((text: string) => {
    setDraft((last) => withCommit(last, text));
    commit(text);
  }, DELAY_MS);
  return [
    draft.text,
    (text) => {
      setDraft((last) => ({ ...last, text }));
      commitLater(text);
    },
  ];
}
