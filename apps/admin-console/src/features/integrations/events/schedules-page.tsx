import { Button, Group, Text } from '@mantine/core';
import { IconCalendarTime, IconRepeat } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { NewEvent } from '#domain';
import { api, path } from '../../../api/client.js';
import { useAction, useGet } from '../../../api/queries.js';
import { confirmAction } from '../../../ui/confirm.js';
import { DataTable, type Column } from '../../../ui/data-table.js';
import { formatDateTime } from '../../../ui/format.js';
import { Page, Panel } from '../../../ui/page.js';
import { Empty, Loaded } from '../../../ui/states.js';
import { useUrlState } from '../../../ui/use-url-state.js';
import { ObjectName } from '../../runs/run-parts.js';
import { useComponentNames, type Mention } from '../../runs/use-component-names.js';
import { listenerLink } from '../links.js';
import { NAME_COLUMN, Schedule, STATE_COLUMNS } from './listener-cells.js';
import { useListeners, type Listener } from './listener.js';
import { RaiseButton } from './raise-button.js';

const PAGE_SIZE = 50;

interface Scheduled extends NewEvent {
  id: string;
  kind: 'EVENT' | 'CRON';
  runAt: string;
  user: string;
}

const CRON_COLUMNS: Column<Listener>[] = [
  NAME_COLUMN,
  { title: 'Schedule', cell: (listener) => <Schedule of={listener} /> },
  {
    title: 'Next run',
    cell: ({ nextRun }) => (nextRun ? formatDateTime(nextRun) : <Text c="dimmed">–</Text>),
  },
  ...STATE_COLUMNS,
];

function mentionOf({ target }: Scheduled): Mention {
  return { objectType: target?.category, component: target?.id };
}

function CancelButton({ event: { id, name, runAt } }: { event: Scheduled }): ReactNode {
  const cancel = useAction(() => api.delete(path`/events/scheduled/${id}`), { done: `Cancelled ${name}` });
  const ask = (): void =>
    confirmAction({
      title: `Cancel ${name}?`,
      message: `It will not be raised on ${formatDateTime(runAt)}.`,
      verb: 'Do not raise it',
      onConfirm: cancel.mutate,
    });
  return (
    <Button variant="default" size="compact-xs" loading={cancel.isPending} onClick={ask}>
      Cancel
    </Button>
  );
}

function ScheduledEvents({ events }: { events: Scheduled[] }): ReactNode {
  const nameOf = useComponentNames(events.map(mentionOf));
  const columns: Column<Scheduled>[] = [
    {
      title: 'Event',
      cell: ({ name }) => (
        <Text fw={500} truncate>
          {name}
        </Text>
      ),
    },
    { title: 'Due', cell: ({ runAt }) => formatDateTime(runAt) },
    {
      title: 'Target',
      cell: (event) => <ObjectName of={mentionOf(event)} name={nameOf(mentionOf(event))} />,
    },
    {
      title: 'Parameters',
      cell({ params = {} }) {
        const text = Object.entries(params)
          .map(([name, value]) => `${name}: ${JSON.stringify(value)}`)
          .join(', ');
        return (
          <span className="mono" title={text}>
            {text}
          </span>
        );
      },
    },
    { title: 'By', cell: ({ user }) => user },
    {
      title: 'Cancel',
      untitled: true,
      width: 84,
      align: 'right',
      cell: (event) => <CancelButton event={event} />,
    },
  ];
  return (
    <DataTable
      label="Scheduled events"
      columns={columns}
      rows={events}
      rowKey={({ id }) => id}
      empty={
        <Empty icon={IconCalendarTime} title="No event is waiting">
          Scripts schedule them with api.events.schedule.
        </Empty>
      }
    />
  );
}

export function Component(): ReactNode {
  const { page, update } = useUrlState();
  // The API gives no total, so one more than a page tells whether another follows.
  const scheduled = useGet<Scheduled[]>('/events/scheduled', {
    query: { start: (page - 1) * PAGE_SIZE, max: PAGE_SIZE + 1 },
    live: true,
  });
  const more = (scheduled.data?.length ?? 0) > PAGE_SIZE;
  const pager = { variant: 'default', size: 'compact-xs' };
  return (
    <Page
      title="Schedules"
      description="What will run by the clock. Due times are in your time zone."
      actions={<RaiseButton later />}
    >
      <Panel title="Cron handlers" flush>
        <Loaded query={useListeners()}>
          {(listeners) => (
            <DataTable
              label="Cron handlers"
              columns={CRON_COLUMNS}
              rows={listeners.filter(({ schedule }) => schedule)}
              rowKey={({ id }) => id}
              link={listenerLink}
              empty={
                <Empty icon={IconRepeat} title="No handler has a schedule">
                  Give an event handler a cron schedule to run it regularly.
                </Empty>
              }
            />
          )}
        </Loaded>
      </Panel>
      <Panel
        title="Scheduled events"
        flush
        actions={
          (more || page > 1) && (
            <Group gap={6}>
              <Button {...pager} disabled={page === 1} onClick={() => update({ page: page - 1 })}>
                Sooner
              </Button>
              <Button {...pager} disabled={!more} onClick={() => update({ page: page + 1 })}>
                Later
              </Button>
            </Group>
          )
        }
      >
        <Loaded query={scheduled}>
          {(all) => (
            <ScheduledEvents events={all.slice(0, PAGE_SIZE).filter(({ kind }) => kind === 'EVENT')} />
          )}
        </Loaded>
      </Panel>
    </Page>
  );
}
