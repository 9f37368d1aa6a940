import { Button, Group, SegmentedControl, Select, Text, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { isCategory, type Model, type ObjectType } from '#domain';
import { api, only, path } from '../../api/client.js';
import { optionsOf, useModel, type Option } from '../../api/model.js';
import { ComponentPicker } from '../../fields/component-picker.js';
import { FilterBuilder } from '../../fields/filter-builder.js';
import { fieldsOf } from '../../fields/fields.js';
import { allOf, completePart, type Clause } from '../../fields/filter.js';
import { humanize } from '../../ui/format.js';
import { ErrorAlert } from '../../ui/states.js';
import { TrialPanel } from '../../ui/trial-panel.js';
import type { TrialListeners } from '../runs/use-script-marks.js';
import type { HandlerDraft } from './registration.js';
import { TrialResults, type TrialReport } from './trial-results.js';

const MOST_TRIED = 100;
const TARGETS = [
  { value: 'search', label: 'A search' },
  { value: 'one', label: 'One component' },
];

function definitionRoute(objectType: ObjectType): string {
  return (
    objectType.toLowerCase().replaceAll('_', '') +
    (objectType === 'USER' || objectType === 'GROUP' ? 's' : '')
  );
}

function answersIn(model: Model): Option[] {
  const answers = model.classesOf('TASK').flatMap((taskClass) => taskClass.answers ?? []);
  return optionsOf(new Map(answers.map((answer) => [answer.id, answer])).values());
}

/** The handler's filter as a search. Where `Id` means something else, a search cannot test it. */
function asSearch({ filter, action, objectType }: HandlerDraft): Clause {
  const special =
    ['ANSWER', 'ASSIGN'].includes(action) || (objectType === 'FOLDER' && action.endsWith('_CONTENT'));
  const withoutId = (clause: Clause): Clause => ({
    ...clause,
    criteria: clause.criteria.filter(({ name }) => name.toLowerCase() !== 'id'),
    clauses: clause.clauses.map(withoutId),
  });
  return special ? withoutId(filter) : filter;
}

interface TryPanelProps extends TrialListeners {
  draft: HandlerDraft;
}

/** Runs the script as it is in the editor on stored data. The server keeps nothing of it. */
export function TryPanel({ draft, onTried, onReveal }: TryPanelProps): ReactNode {
  const model = useModel();
  const { id, script, phase, action, objectType } = draft;
  const category = isCategory(objectType) ? objectType : undefined;
  const [target, setTarget] = useState('search');
  const [chosen, setChosen] = useState<Option>();
  const [narrowing, setNarrowing] = useState<Clause>();
  const [answer, setAnswer] = useState<string | null>(null);
  const [definitionId, setDefinitionId] = useState('');
  const searching = category && (target === 'search' || action === 'SEARCH');
  const ready = searching ? true : category ? !!chosen : definitionId !== '';

  async function subject(): Promise<object> {
    if (searching)
      return {
        search: {
          filterClauses: [completePart(allOf([], [asSearch(draft), narrowing ?? allOf([])]))],
          max: MOST_TRIED,
        },
      };
    if (category) return { component: chosen?.value };
    return {
      component: only(await api.get<object[]>(path`/${definitionRoute(objectType)}/${definitionId}`)),
    };
  }
  const trial = useMutation({
    mutationFn: async () =>
      api.post<TrialReport>('/handlers/try', {
        script,
        phase,
        action,
        objectType,
        name: id || undefined,
        answer: answer ? { id: answer } : undefined,
        ...(await subject()),
      }),
    onSuccess: onTried,
  });

  return (
    <TrialPanel
      title="Try"
      note="Nothing is stored"
      verb="Run"
      disabled={!ready}
      running={trial.isPending}
      onRun={trial.mutate}
      inputs={
        <>
          {category && action !== 'SEARCH' && (
            <SegmentedControl
              size="xs"
              aria-label="Try on"
              data={TARGETS}
              value={target}
              onChange={setTarget}
            />
          )}
          {searching && (
            <Group gap={4} justify="space-between" wrap="nowrap" align="flex-start">
              <Text size="xs" c="dimmed">
                {action === 'SEARCH'
                  ? "The script sees a search with the handler's filter."
                  : `Runs on the newest ${MOST_TRIED} that match the handler's filter.`}
              </Text>
              <Button
                variant="subtle"
                size="compact-xs"
                onClick={() => setNarrowing(narrowing ? undefined : allOf([]))}
              >
                {narrowing ? 'Widen' : 'Narrow'}
              </Button>
            </Group>
          )}
          {searching && narrowing && (
            <FilterBuilder fields={fieldsOf(model, category)} value={narrowing} onChange={setNarrowing} />
          )}
          {category && !searching && (
            <ComponentPicker
              label={humanize(category)}
              category={category}
              value={chosen}
              onChange={setChosen}
            />
          )}
          {!category && (
            <TextInput
              label={`${humanize(objectType)} id`}
              value={definitionId}
              onChange={(event) => setDefinitionId(event.target.value)}
            />
          )}
          {action === 'ANSWER' && (
            <Select
              label="Answer"
              placeholder="The first of its class"
              data={answersIn(model)}
              value={answer}
              onChange={setAnswer}
            />
          )}
          <ErrorAlert error={trial.error} />
        </>
      }
    >
      {trial.data ? (
        <TrialResults report={trial.data} onReveal={onReveal} />
      ) : (
        <Text size="xs" c="dimmed" p="sm">
          Run the unsaved script to see what it would refuse, change and log.
        </Text>
      )}
    </TrialPanel>
  );
}
