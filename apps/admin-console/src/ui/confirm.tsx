import { Button, Group, Modal, Text } from '@mantine/core';
import { modals } from '@mantine/modals';
import { useEffect, type ReactNode } from 'react';
import { useBlocker, useLocation } from 'react-router';

interface Confirmation {
  title: string;
  message: string;
  /** The button's text. */
  verb?: string;
  /** For what can be undone. */
  harmless?: boolean;
  onConfirm: () => void;
}

export function confirmAction({ title, message, verb = 'Delete', harmless, onConfirm }: Confirmation): void {
  modals.openConfirmModal({
    title,
    zIndex: 250,
    children: <Text>{message}</Text>,
    labels: { confirm: verb, cancel: 'Cancel' },
    confirmProps: { color: harmless ? undefined : 'red' },
    onConfirm,
  });
}

/** The options of a navigation that follows a save, which UnsavedGuard lets through. */
export const AFTER_SAVE = { replace: true, state: 'saved' };

/** Asks before a page with unsaved changes is left. One at a time can be on screen. */
export function UnsavedGuard({ when }: { when: boolean }): ReactNode {
  return when && <LeavingDialog />;
}

function LeavingDialog(): ReactNode {
  const { pathname } = useLocation();
  // The router may have left this page already, a moment before it is taken off the screen.
  const blocker = useBlocker(
    ({ currentLocation: from, nextLocation: to }) =>
      to.state !== AFTER_SAVE.state && from.pathname === pathname && to.pathname !== pathname,
  );
  useEffect(() => {
    const warn = (event: Event): void => event.preventDefault();
    addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, []);
  return (
    <Modal
      opened={blocker.state === 'blocked'}
      onClose={() => blocker.reset?.()}
      title="Discard your changes?"
      zIndex={250}
    >
      <Text>What you changed here has not been saved.</Text>
      <Group justify="flex-end" mt="md">
        <Button variant="default" data-autofocus onClick={() => blocker.reset?.()}>
          Keep editing
        </Button>
        <Button color="red" onClick={() => blocker.proceed?.()}>
          Discard
        </Button>
      </Group>
    </Modal>
  );
}
