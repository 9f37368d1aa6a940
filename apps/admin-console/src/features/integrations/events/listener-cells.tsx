import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Column } from '../../../ui/data-table.js';
import { LiveSwitch } from '../../../ui/live-switch.js';
import { Status } from '../../../ui/status.js';
import { COUNT_COLUMNS } from '../../runs/run-links.js';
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
  ...COUNT_COLUMNS,
  {
    title: 'On',
    width: 72,
    cell: ({ id, enabled, classId }) =>
      classId ? (
        <Text c="dimmed">Always</Text>
      ) : (
        <LiveSwitch name={id} on={enabled} save={(on) => setEnabled(id, on)} />
      ),
  },
];
