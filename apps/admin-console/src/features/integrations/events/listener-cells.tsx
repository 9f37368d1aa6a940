import { Anchor, Group, Switch, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { queryString } from '../../../api/client.js';
import { useAction } from '../../../api/queries.js';
import type { Column } from '../../../ui/data-table.js';
import { Status } from '../../../ui/status.js';
import { setEnabled, type Listener } from './listener.js';

export function KindBadge({
  of: { classId, dynamic },
}: {
  of: { classId?: string; dynamic?: boolean };
}): ReactNode {
  if (classId) return <Status>Class</Status>;
  return dynamic && <Status>Dynamic</Status>;
}

export function Schedule({ of: { schedule, timeZone = 'UTC' } }: { of: Listener }): ReactNode {
  return (
    schedule && (
      <div>
        <span className="mono">{schedule}</span>{' '}
        <Text span size="xs" c="dimmed">
          {timeZone}
        </Text>
      </div>
    )
  );
}

function EnabledSwitch({ listener: { id, enabled, classId } }: { listener: Listener }): ReactNode {
  const toggle = useAction((on: boolean) => setEnabled(id, on));
  if (classId) return <Text c="dimmed">Always</Text>;
  return (
    <Switch
      aria-label={`${id} is on`}
      checked={toggle.isPending ? toggle.variables : enabled}
      onChange={() => !toggle.isPending && toggle.mutate(!enabled)}
    />
  );
}

function countColumn(title: string, key: 'runs' | 'vetoed' | 'failed', color?: string): Column<Listener> {
  const outcome = key === 'runs' ? undefined : key.toUpperCase();
  return {
    title,
    width: 64,
    align: 'right',
    cell: ({ id, [key]: count }) =>
      count === 0 ? (
        <Text c="dimmed">–</Text>
      ) : (
        <Anchor component={Link} to={`/runs${queryString({ handler: id, outcome })}`} c={color}>
          {count.toLocaleString()}
        </Anchor>
      ),
  };
}

export const NAME_COLUMN: Column<Listener> = {
  title: 'Handler',
  cell: (listener) => (
    <Group component="span" gap="xs" wrap="nowrap">
      <Text span inherit truncate title={listener.id} c={listener.enabled ? undefined : 'dimmed'}>
        {listener.id}
      </Text>
      <KindBadge of={listener} />
    </Group>
  ),
};

export const STATE_COLUMNS: Column<Listener>[] = [
  countColumn('Runs', 'runs'),
  countColumn('Vetoed', 'vetoed', 'var(--sepal-warning)'),
  countColumn('Failed', 'failed', 'var(--mantine-color-error)'),
  { title: 'On', width: 72, cell: (listener) => <EnabledSwitch listener={listener} /> },
];
