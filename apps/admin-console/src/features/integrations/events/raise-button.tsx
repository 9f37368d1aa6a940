import { Alert, Anchor, Button, Modal, Stack, TextInput } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconBroadcast, IconCalendarPlus } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { api } from '../../../api/client.js';
import { useAction } from '../../../api/queries.js';
import { ActionForm } from '../../../ui/form.js';
import { countOf } from '../../../ui/format.js';
import { useDraft } from '../../../ui/use-draft.js';
import { runsLink } from '../../runs/run.js';
import { EventInputs, eventOf, type EventDraft } from './event-inputs.js';
import { useEventNames } from './listener.js';

interface Raised {
  name: string;
  handlers: string[];
}

function Heard({ raised: { name, handlers } }: { raised: Raised }): ReactNode {
  if (handlers.length === 0)
    return (
      <Alert color="gray" p="sm">
        {name} was raised, but no handler hears it.
      </Alert>
    );
  return (
    <Alert p="sm" title={`${countOf(handlers.length, 'handler')} heard ${name}`}>
      <Stack gap={2} align="flex-start">
        {handlers.map((handler, at) => (
          <Anchor key={at} component={Link} to={runsLink(handler)} underline="always" c="inherit">
            Runs of {handler}
          </Anchor>
        ))}
      </Stack>
    </Alert>
  );
}

function RaiseForm({ later, onClose }: { later?: boolean; onClose: () => void }): ReactNode {
  const { value, patch } = useDraft<EventDraft>({ name: '' });
  const [when, setWhen] = useState('');
  const raise = useAction(() => api.post<Raised>('/events', eventOf(value)), { inline: true });
  const schedule = useAction(
    () => api.post('/events/scheduled', { ...eventOf(value), when: new Date(when).toISOString() }),
    { inline: true, done: `Scheduled ${value.name}`, onDone: onClose },
  );

  return (
    <ActionForm
      action={later ? schedule : raise}
      verb={later ? 'Schedule' : 'Raise'}
      onClose={onClose}
      closeLabel={raise.data && 'Done'}
    >
      {later && (
        <TextInput
          label="When"
          type="datetime-local"
          required
          withAsterisk={false}
          description={`In your time zone, ${Intl.DateTimeFormat().resolvedOptions().timeZone}.`}
          value={when}
          onChange={(event) => setWhen(event.target.value)}
        />
      )}
      <EventInputs value={value} patch={patch} names={useEventNames()} />
      {raise.data && <Heard raised={raise.data} />}
    </ActionForm>
  );
}

/** Raises an event for real: at once, or `later` at a time of the user's choice. */
export function RaiseButton({ later }: { later?: boolean }): ReactNode {
  const [opened, { open, close }] = useDisclosure();
  const title = later ? 'Schedule an event' : 'Raise an event';
  return (
    <>
      <Button variant="default" leftSection={later ? <IconCalendarPlus /> : <IconBroadcast />} onClick={open}>
        {title}
      </Button>
      <Modal opened={opened} onClose={close} title={title}>
        <RaiseForm later={later} onClose={close} />
      </Modal>
    </>
  );
}
