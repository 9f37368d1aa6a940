import { Anchor, Group, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { ACTIONS, isCategory } from '#domain';
import { api } from '../../../api/client.js';
import { useModel } from '../../../api/model.js';
import { useGet } from '../../../api/queries.js';
import { formatDuration } from '../../../ui/format.js';
import { ErrorAlert } from '../../../ui/states.js';
import { useDraft } from '../../../ui/use-draft.js';
import { Outcome, RunDetails } from '../../runs/run-parts.js';
import { nested, type Run, type Runs } from '../../runs/run.js';
import { useComponentNames } from '../../runs/use-component-names.js';
import { TrialPanel } from '../parts/trial-panel.js';
import { EventInputs, eventOf, type EventDraft } from './event-inputs.js';
import { categoryOfClass, listenerId, type ListenerDraft } from './listener.js';

/** The event that a handler gets on its cron schedule. */
const CRON_EVENT = 'schedule';

/** The handler's first event, on the target of its last run or else on the kind of target that it implies. */
function useLikelyEvent(draft: ListenerDraft, isNew: boolean): EventDraft {
  const { events = [], classId, schedule } = draft;
  const model = useModel();
  const [first = schedule ? CRON_EVENT : ''] = events;
  const name = classId && ACTIONS.some((action) => action === first) ? `${classId}.${first}` : first;
  const query = { handler: listenerId(draft), max: 1 };
  const runs = useGet<Runs>('/handlers/runs', { query, enabled: !isNew }).data?.results ?? [];
  const nameOf = useComponentNames(runs);

  const [last] = runs;
  const label = last && nameOf(last);
  if (label && last.component && last.objectType && isCategory(last.objectType))
    return { name, category: last.objectType, target: { value: last.component, label } };
  const targetClass = classId ?? name.slice(0, Math.max(0, name.lastIndexOf('.')));
  return { name, category: categoryOfClass(model, targetClass) };
}

interface EventTrialProps {
  draft: ListenerDraft;
  isNew: boolean;
  onProblem: (problem: Run['error']) => void;
  onReveal: (line: number) => void;
}

/** Runs the script as it is in the editor on an event. The server keeps nothing of it. */
export function EventTrial({ draft, isNew, onProblem, onReveal }: EventTrialProps): ReactNode {
  const { id, script, module, classId, events = [] } = draft;
  const { value, patch } = useDraft(useLikelyEvent(draft, isNew));
  const trial = useMutation({
    mutationFn: async () =>
      api.post<{ runs: Run[] }>('/events/try', {
        script,
        module,
        id: id ? listenerId(draft) : undefined,
        classHandler: classId !== undefined,
        event: eventOf(value),
      }),
    onSuccess: ({ runs }) =>
      onProblem(runs.find(({ parent, outcome }) => !parent && outcome === 'FAILED')?.error ?? null),
  });
  const lineButton = (line: number): ReactNode => (
    <Anchor component="button" type="button" onClick={() => onReveal(line)}>
      Line {line}
    </Anchor>
  );

  return (
    <TrialPanel
      title="Try"
      note="Nothing is stored"
      verb="Run"
      running={trial.isPending}
      onRun={trial.mutate}
      inputs={
        <>
          <EventInputs value={value} patch={patch} names={events} classId={classId} />
          <ErrorAlert error={trial.error} />
        </>
      }
    >
      {!trial.data && (
        <Text size="xs" c="dimmed" p="sm">
          Run the unsaved script to see what it would change, call and log.
        </Text>
      )}
      {nested(trial.data?.runs ?? []).map(({ run, depth }) => (
        <Stack key={run.id} gap={4} px="sm" py="xs" pl={12 + Math.min(depth, 3) * 14}>
          <Group gap="xs" wrap="nowrap">
            <Text fw={500} truncate flex={1}>
              {depth > 0 ? `↳ ${run.handler}` : run.action}
            </Text>
            <Text size="xs" c="dimmed">
              {formatDuration(run.durationMs)}
            </Text>
            <Outcome run={run} />
          </Group>
          <RunDetails run={run} lineLink={depth > 0 ? (line) => `Line ${line}` : lineButton} />
        </Stack>
      ))}
    </TrialPanel>
  );
}
