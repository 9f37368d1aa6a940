import { Anchor, Button, Text } from '@mantine/core';
import { IconActivity } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Column } from '../../ui/data-table.js';
import { runsLink } from './run.js';

export function RunsButton({ handler }: { handler: string }): ReactNode {
  return (
    <Button variant="default" component={Link} to={runsLink(handler)} leftSection={<IconActivity />}>
      Runs
    </Button>
  );
}

type Count = 'runs' | 'vetoed' | 'failed';
type Counted = Record<Count, number> & { id: string };

function countColumn(title: string, key: Count, color?: string): Column<Counted> {
  const outcome = key === 'runs' ? undefined : key.toUpperCase();
  return {
    title,
    width: 68,
    align: 'right',
    cell: ({ id, [key]: count }) =>
      count === 0 ? (
        <Text c="dimmed">–</Text>
      ) : (
        <Anchor component={Link} to={runsLink(id, outcome)} c={color}>
          {count.toLocaleString()}
        </Anchor>
      ),
  };
}

/** A handler's counts, each of which leads to those runs. */
export const COUNT_COLUMNS = [
  countColumn('Runs', 'runs'),
  countColumn('Vetoed', 'vetoed', 'var(--sepal-warning)'),
  countColumn('Failed', 'failed', 'var(--mantine-color-error)'),
];
