export interface Draft {
  text: string;
  /** The stored value, as last seen. */
  stored: string;
  /** Commits that have not come back yet, oldest first. The router renders late, and may skip some. */
  awaited: readonly string[];
}

export function draftOf(stored: string): Draft {
  return { text: stored, stored, awaited: [] };
}

export function withCommit(draft: Draft, text: string): Draft {
  const changesNothing = text === (draft.awaited.at(-1) ?? draft.stored);
  return changesNothing ? draft : { ...draft, awaited: [...draft.awaited, text] };
}

/** The draft's own commit coming back leaves what was typed since. Any other value replaces it. */
export function withStored(draft: Draft, stored: string): Draft {
  const own = draft.awaited.indexOf(stored);
  return own < 0 ? draftOf(stored) : { text: draft.text, stored, awaited: draft.awaited.slice(own + 1) };
}
