import { Button } from '@mantine/core';
import { IconBroadcast, IconPlus } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { fold } from '#domain';
import { DataTable, type Column } from '../../../ui/data-table.js';
import { Page, Panel } from '../../../ui/page.js';
import { SearchBox } from '../../../ui/search-box.js';
import { Empty, Loaded } from '../../../ui/states.js';
import { Status } from '../../../ui/status.js';
import { useUrlState } from '../../../ui/use-url-state.js';
import { listenerLink } from '../links.js';
import { NAME_COLUMN, Schedule, STATE_COLUMNS } from './listener-cells.js';
import { MODES, useListeners, type Listener } from './listener.js';
import { RaiseButton } from './raise-button.js';

const COLUMNS: Column<Listener>[] = [
  NAME_COLUMN,
  {
    title: 'Events and schedule',
    wrap: true,
    cell: (listener) => (
      <>
        {listener.events.join(', ')}
        <Schedule of={listener} />
      </>
    ),
  },
  {
    title: 'Mode',
    cell: ({ mode }) => <Status tone={mode === 'SYNC' ? 'good' : 'info'}>{MODES[mode]}</Status>,
  },
  ...STATE_COLUMNS,
];

export function Component(): ReactNode {
  const { params, update } = useUrlState();
  const text = fold(params.get('text') ?? '').trim();
  const matches = ({ id, events }: Listener): boolean => fold([id, ...events].join(' ')).includes(text);
  return (
    <Page
      title="Events"
      description="Their handlers, in firing order."
      actions={
        <>
          <SearchBox
            placeholder="Filter"
            w={160}
            value={params.get('text')}
            onChange={(next) => update({ text: next })}
          />
          <RaiseButton />
          <Button component={Link} to="/events/new" leftSection={<IconPlus />}>
            New event handler
          </Button>
        </>
      }
    >
      <Loaded query={useListeners()}>
        {(listeners) => (
          <Panel flush>
            <DataTable
              label="Event handlers"
              columns={COLUMNS}
              rows={listeners.filter(matches)}
              rowKey={listenerLink}
              link={listenerLink}
              empty={
                <Empty
                  icon={IconBroadcast}
                  title={text ? 'Nothing matches the filter' : 'No event handler yet'}
                >
                  {!text &&
                    'One runs on an operation such as Invoice.CREATE, on an event of your own, or on a schedule.'}
                </Empty>
              }
            />
          </Panel>
        )}
      </Loaded>
    </Page>
  );
}
