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
  /** Drops the edits that `sent` has saved, and keeps those that were typed since. */
  settle: (sent: Component) => void;
}

function differing(tags: Tag[], from: Component): Tag[] {
  return tags.filter((tag) => JSON.stringify(tag.value) !== JSON.stringify(tagValues(from, tag.name)));
}

/**
 * The fields that the user changed, laid over the latest state of a component. An upload or an answer
 * meanwhile neither loses what was typed nor is undone by saving it.
 */
export function useChanges(stored: Component): Changes {
  const [{ name = stored.name, ACL = stored.data.ACL, tags = [] }, setEdits] = useState<Edits>({});

  return {
    value: {
      ...stored,
      name,
      data: { ...stored.data, ACL },
      tags: tags.reduce((all, tag) => withTag(all, tag.name, tag.value), stored.tags),
    },
    dirty: name !== stored.name || ACL !== stored.data.ACL || differing(tags, stored).length > 0,
    edit: (edits) =>
      setEdits((last) => ({ ...last, ...edits, ...(edits.tags && { tags: differing(edits.tags, stored) }) })),
    reset: () => setEdits({}),
    settle: (sent) =>
      setEdits((last) => ({
        name: last.name === sent.name ? undefined : last.name,
        ACL: last.ACL === sent.data.ACL ? undefined : last.ACL,
        tags: differing(last.tags ?? [], sent),
      })),
  };
}
