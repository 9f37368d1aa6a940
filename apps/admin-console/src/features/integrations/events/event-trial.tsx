import { Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { ACTIONS, isCategory } from '#domain';
import { api } from '../../../api/client.js';
import { useModel } from '../../../api/model.js';
import { useGet } from '../../../api/queries.js';
import { ErrorAlert } from '../../../ui/states.js';
import { TrialPanel } from '../../../ui/trial-panel.js';
import { useDraft } from '../../../ui/use-draft.js';
import { nested, type Run, type Runs } from '../../runs/run.js';
import { TrialRun } from '../../runs/trial-run.js';
import { useComponentNames } from '../../runs/use-component-names.js';
import type { TrialListeners } from '../../runs/use-script-marks.js';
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

interface EventTrialProps extends TrialListeners {
  draft: ListenerDraft;
  isNew: boolean;
}

/** Runs the script as it is in the editor on an event. The server keeps nothing of it. */
export function EventTrial({ draft, isNew, onTried, onReveal }: EventTrialProps): ReactNode {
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
    onSuccess: onTried,
  });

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
        <TrialRun key={run.id} run={run} depth={depth} subject={run.action} onReveal={onReveal} />
      ))}
    </TrialPanel>
  );
}
