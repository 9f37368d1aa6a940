import { useState } from 'react';
import { tagValues, type Component, type Tag } from '#domain';
import { withTag } from '../../api/components.js';

interface Edits {
  name?: string;
  ACL?: string;
  tags?: Tag[];
}

interface Changes {
  value: Component;
  dirty: boolean;
  edit: (edits: Edits) => void;
  reset: () => void;
}

/**
 * The fields that the user changed, laid over the latest state of a component. An upload or an answer
 * meanwhile neither loses what was typed nor is undone by saving it.
 */
export function useChanges(stored: Component): Changes {
  const [{ name = stored.name, ACL = stored.data.ACL, tags = [] }, setEdits] = useState<Edits>({});
  const changed = (all: Tag[]): Tag[] =>
    all.filter((tag) => JSON.stringify(tag.value) !== JSON.stringify(tagValues(stored, tag.name)));
  return {
    value: {
      ...stored,
      name,
      data: { ...stored.data, ACL },
      tags: tags.reduce((all, tag) => withTag(all, tag.name, tag.value), stored.tags),
    },
    dirty: name !== stored.name || ACL !== stored.data.ACL || changed(tags).length > 0,
    edit: (edits) =>
      setEdits((last) => ({ ...last, ...edits, ...(edits.tags && { tags: changed(edits.tags) }) })),
    reset: () => setEdits({}),
  };
}
