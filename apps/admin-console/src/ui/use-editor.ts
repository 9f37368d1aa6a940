import { useEffect, useEffectEvent } from 'react';
import { useNavigate } from 'react-router';
import { useAction } from '../api/queries.js';
import { AFTER_SAVE } from './confirm.js';
import type { FormProps } from './definitions-page.js';
import { useDraft } from './use-draft.js';

export interface Editor<T> extends FormProps<T> {
  dirty: boolean;
  saving: boolean;
  error: Error | null;
  save: () => void;
  /** Goes back to what is stored. */
  discard: () => void;
}

interface EditorOptions<T, Reply> {
  stored: T;
  isNew: boolean;
  write: (value: T) => Promise<Reply>;
  /** What later edits must take from the reply, such as the version that they now change. */
  rebase?: (reply: Reply) => Partial<T>;
  /** Where a new one is found once it is saved. */
  link: (value: T) => string;
  /** The notice of a save. */
  done?: (value: T) => string;
}

/** A new definition gets another page once it is saved. What was typed during the save waits here for that page. */
let handedOver: { link: string; draft: object } | undefined;

/** A definition that is edited on a page of its own. */
export function useEditor<T extends { id: string }, Reply>(options: EditorOptions<T, Reply>): Editor<T> {
  const { stored, isNew, write, rebase, link, done } = options;
  const navigate = useNavigate();
  const { value, patch, dirty, reset, settle } = useDraft(stored);
  const saving = useAction(async (sent: T) => ({ sent, reply: await write(sent) }), {
    inline: true,
    done: done?.(value) ?? `Saved ${value.id}`,
    onDone({ sent, reply }) {
      if (!isNew) {
        settle(sent, rebase?.(reply));
        return;
      }
      if (value !== sent)
        handedOver = { link: link(sent), draft: { ...value, ...rebase?.(reply), id: sent.id } };
      void navigate(link(sent), AFTER_SAVE);
    },
  });
  const takeOver = useEffectEvent(() => {
    if (handedOver?.link === link(stored)) patch(handedOver.draft);
    handedOver = undefined;
  });
  useEffect(() => takeOver(), []);

  function save(): void {
    if (!saving.isPending) saving.mutate(value);
  }
  function discard(): void {
    reset();
    saving.reset();
  }
  return { value, patch, isNew, dirty, saving: saving.isPending, error: saving.error, save, discard };
}
