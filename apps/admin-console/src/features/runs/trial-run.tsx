import { Anchor, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatDuration } from '../../ui/format.js';
import { Outcome, RunDetails } from './run-parts.js';
import type { NestedRun } from './run.js';

interface TrialRunProps extends NestedRun {
  /** What the script was tried on. A run that it caused shows its own handler instead. */
  subject: string;
  onReveal: (line: number) => void;
}

export function TrialRun({ run, depth, subject, onReveal }: TrialRunProps): ReactNode {
  const caused = depth > 0;
  const lineLink = (line: number): ReactNode =>
    caused ? (
      `Line ${line}`
    ) : (
      <Anchor component="button" type="button" onClick={() => onReveal(line)}>
        Line {line}
      </Anchor>
    );
  return (
    <Stack gap={4} px="sm" py="xs" pl={12 + Math.min(depth, 3) * 14} tabIndex={caused ? undefined : 0}>
      <Group gap="xs" wrap="nowrap">
        <Text fw={500} truncate flex={1}>
          {caused ? `↳ ${run.handler}` : subject}
        </Text>
        <Text size="xs" c="dimmed">
          {formatDuration(run.durationMs)}
        </Text>
        <Outcome run={run} />
      </Group>
      <RunDetails run={run} lineLink={lineLink} />
    </Stack>
  );
}
