import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { countOf } from '../../ui/format.js';
import { Status } from '../../ui/status.js';
import { nested, type NestedRun, type Run } from '../runs/run.js';
import { TrialRun } from '../runs/trial-run.js';
import { useComponentNames } from '../runs/use-component-names.js';

export interface TrialReport {
  found: number;
  total: number;
  vetoed: number;
  failed: number;
  changed: number;
  runs: Run[];
}

/** Failures first, then vetoes, then changes: what the author must look at. */
function urgencyOf({ outcome, changes }: Run): number {
  return outcome === 'FAILED'
    ? 3
    : outcome === 'VETOED'
      ? 2
      : Math.min(1, changes.fields.length + changes.writes.length);
}

export function TrialResults({
  report,
  onReveal,
}: {
  report: TrialReport;
  onReveal: (line: number) => void;
}): ReactNode {
  const { found, total, vetoed, failed, changed, runs } = report;
  const nameOf = useComponentNames(runs);
  if (total === 0)
    return (
      <Text c="dimmed" p="sm">
        Nothing matches, so the script did not run. Create a component to try it on, or widen the filter.
      </Text>
    );

  const trees: NestedRun[][] = [];
  for (const item of nested(runs)) {
    if (item.depth === 0) trees.push([item]);
    else trees.at(-1)?.push(item);
  }
  const urgency = ([root]: NestedRun[]): number => (root ? urgencyOf(root.run) : 0);

  return (
    <div className="divided">
      <Group gap={6} p="sm" bg="var(--sepal-surface)">
        <Text fw={600} w="100%">
          {countOf(total, 'run')}
          {found > total && `, of ${found.toLocaleString()} matches`}
        </Text>
        {failed > 0 && <Status tone="bad">{failed} failed</Status>}
        <Status tone={vetoed > 0 ? 'warning' : 'neutral'}>{vetoed} vetoed</Status>
        <Status tone={changed > 0 ? 'info' : 'neutral'}>{changed} changed</Status>
      </Group>
      {trees
        .toSorted((a, b) => urgency(b) - urgency(a))
        .flat()
        .map(({ run, depth }) => (
          <TrialRun
            key={run.id}
            run={run}
            depth={depth}
            subject={nameOf(run) ?? run.component ?? 'The search'}
            onReveal={onReveal}
          />
        ))}
    </div>
  );
}
