import { Button, Group, Stack, type StackProps } from '@mantine/core';
import type { ReactNode } from 'react';
import { ErrorAlert } from './states.js';

interface FormProps extends StackProps {
  onSubmit: () => void;
}

/** A column of inputs, which Enter or a submit button sends. */
export function Form({ onSubmit, ...stack }: FormProps): ReactNode {
  return (
    <Stack
      component="form"
      gap="sm"
      {...stack}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit();
      }}
    />
  );
}

interface ActionFormProps {
  action: { mutate: () => void; isPending: boolean; error: Error | null };
  /** The submit button's text. */
  verb: string;
  /** Adds a button that leaves the form. */
  onClose?: () => void;
  closeLabel?: string;
  children: ReactNode;
}

/** The body of a dialog: its inputs, the refusal if there is one, and its buttons. */
export function ActionForm({
  action,
  verb,
  onClose,
  closeLabel = 'Cancel',
  children,
}: ActionFormProps): ReactNode {
  return (
    <Form onSubmit={() => action.mutate()}>
      {children}
      <ErrorAlert error={action.error} />
      <Group justify="flex-end" gap="xs" mt={4} grow={!onClose}>
        {onClose && (
          <Button variant="default" onClick={onClose}>
            {closeLabel}
          </Button>
        )}
        <Button type="submit" loading={action.isPending}>
          {verb}
        </Button>
      </Group>
    </Form>
  );
}
