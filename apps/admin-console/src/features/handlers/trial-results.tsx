import { Anchor, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { countOf, formatDuration } from '../../ui/format.js';
import { Status } from '../../ui/status.js';
import { Outcome, RunDetails } from '../runs/run-parts.js';
import { nested, type NestedRun, type Run } from '../runs/run.js';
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
          <Stack
            key={run.id}
            gap={4}
            px="sm"
            py="xs"
            pl={12 + Math.min(depth, 3) * 14}
            tabIndex={depth === 0 ? 0 : undefined}
          >
            <Group gap="xs" wrap="nowrap">
              <Text fw={500} truncate flex={1}>
                {depth > 0 ? `↳ ${run.handler}` : (nameOf(run) ?? run.component ?? 'The search')}
              </Text>
              <Text size="xs" c="dimmed">
                {formatDuration(run.durationMs)}
              </Text>
              <Outcome run={run} />
            </Group>
            <RunDetails
              run={run}
              lineLink={(line) =>
                depth > 0 ? (
                  `Line ${line}`
                ) : (
                  <Anchor component="button" type="button" onClick={() => onReveal(line)}>
                    Line {line}
                  </Anchor>
                )
              }
            />
          </Stack>
        ))}
    </div>
  );
}
