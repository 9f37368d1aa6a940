import { Button } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { IconTrash } from '@tabler/icons-react';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ComponentProps, ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { useAction } from '../../../api/queries.js';
import { AFTER_SAVE, confirmAction, UnsavedGuard } from '../../../ui/confirm.js';
import type { FormProps } from '../../../ui/definitions-page.js';
import { IconButton } from '../../../ui/icon-button.js';
import { Page } from '../../../ui/page.js';
import { ErrorAlert, Loaded } from '../../../ui/states.js';
import { Status } from '../../../ui/status.js';
import { useDraft } from '../../../ui/use-draft.js';

const FORM_ID = 'edited-definition';

interface Parent {
  label: string;
  to: string;
}

export interface Editor<T> extends FormProps<T> {
  stored: T;
  dirty: boolean;
  saving: boolean;
  error: Error | null;
  save: () => void;
}

interface EditorOptions<T> {
  stored: T;
  isNew: boolean;
  write: (value: T) => Promise<unknown>;
  /** Where a new one is found once it is saved. */
  link: (value: T) => string;
}

/** A definition that is edited on a page of its own. */
export function useEditor<T extends { id: string }>(options: EditorOptions<T>): Editor<T> {
  const { stored, isNew, write, link } = options;
  const navigate = useNavigate();
  const { value, patch, dirty, reset } = useDraft(stored);
  const saving = useAction((sent: T) => write(sent).then(() => sent), {
    inline: true,
    done: `Saved ${value.id}`,
    onDone(sent) {
      if (isNew) void navigate(link(sent), AFTER_SAVE);
      // What was typed while the save was under way stays.
      else if (sent === value) reset();
    },
  });
  function save(): void {
    if (!saving.isPending) saving.mutate(value);
  }
  return { value, patch, isNew, stored, dirty, saving: saving.isPending, error: saving.error, save };
}

/** The part of an EditorPage that its Save button submits. */
export function EditorForm({ onSave, ...form }: ComponentProps<'form'> & { onSave: () => void }): ReactNode {
  return (
    <form
      {...form}
      id={FORM_ID}
      onSubmit={(event) => {
        event.preventDefault();
        onSave();
      }}
    />
  );
}

interface EditorPageProps<T> {
  editor: Editor<T>;
  noun: string;
  title: string;
  parent: Parent;
  remove: () => Promise<unknown>;
  /** What deleting it entails. */
  removal: string;
  badges?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function EditorPage<T>(props: EditorPageProps<T>): ReactNode {
  const { editor, noun, title, parent, remove, removal, badges, actions, children } = props;
  const { isNew, dirty } = editor;
  const navigate = useNavigate();
  const deletion = useAction(remove, {
    leaves: true,
    done: `Deleted ${title}`,
    onDone: () => void navigate(parent.to, AFTER_SAVE),
  });
  const askToDelete = (): void =>
    confirmAction({ title: `Delete the ${noun} ${title}?`, message: removal, onConfirm: deletion.mutate });
  useHotkeys([['mod+S', () => document.forms.namedItem(FORM_ID)?.requestSubmit()]], [], true);

  return (
    <Page
      fill
      title={isNew ? `New ${noun}` : title}
      parent={parent}
      badges={
        <>
          {badges}
          {dirty && <Status tone="warning">Unsaved</Status>}
        </>
      }
      actions={
        <>
          {!isNew && <IconButton label={`Delete the ${noun}`} icon={IconTrash} onClick={askToDelete} />}
          {!isNew && actions}
          <Button
            type="submit"
            form={FORM_ID}
            title="Ctrl+S"
            loading={editor.saving}
            disabled={!dirty && !isNew}
          >
            Save
          </Button>
        </>
      }
    >
      <ErrorAlert error={editor.error} />
      {children}
      <UnsavedGuard when={dirty} />
    </Page>
  );
}

interface PendingPageProps {
  title: string;
  parent: Parent;
  query: UseQueryResult;
}

/** Stands for a page whose subject is loading, or could not be read. */
export function PendingPage({ title, parent, query }: PendingPageProps): ReactNode {
  return (
    <Page title={title} parent={parent}>
      <Loaded query={query}>{() => null}</Loaded>
    </Page>
  );
}
