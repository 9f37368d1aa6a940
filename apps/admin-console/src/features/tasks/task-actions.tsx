import { Button, Group, Modal, Paper, Text } from '@mantine/core';
import { IconUser } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { byId, type Component, type ComponentClass, type Tag } from '#domain';
import { componentRoute } from '../../api/categories.js';
import { api, path } from '../../api/client.js';
import { useCaller, useHasRole } from '../../api/me.js';
import { labelOf, useModel } from '../../api/model.js';
import { useAction } from '../../api/queries.js';
import { PrincipalInput } from '../../fields/principal-input.js';
import { TagInputs } from '../../fields/tag-inputs.js';
import { ActionForm } from '../../ui/form.js';
import type { TabProps } from '../components/files-tab.js';

type AnswerDefinition = NonNullable<ComponentClass['answers']>[number];

function assign(task: Component, assignee: string): Promise<unknown> {
  const route = `${componentRoute(task)}/assignee`;
  return assignee ? api.put(route + path`/${assignee}`) : api.delete(route);
}

/** Who holds a task, and the answers that the user can give. */
export function TaskActions({ component: task, may }: TabProps): ReactNode {
  const model = useModel();
  const caller = useCaller();
  const administrator = useHasRole('ADMIN');
  const [answering, setAnswering] = useState<AnswerDefinition>();
  const [assigning, setAssigning] = useState(false);
  const take = useAction(() => assign(task, caller.id), { done: 'The task is yours' });

  const { assignee, answer } = task;
  const answers = [
    ...byId(
      model
        .lineage(task.data.classId)
        .toReversed()
        .flatMap((taskClass) => taskClass.answers ?? []),
    ).values(),
  ];
  const held = assignee !== undefined && caller.authorities.includes(assignee);
  const mayAnswer = may('APPLY_ANSWER') && (administrator || held || (!assignee && may('APPROPRIATE')));
  const mayTake =
    assignee !== caller.id && may(assignee && !held ? 'APPROPRIATE_ALREADY_ASSIGNED' : 'APPROPRIATE');

  return (
    <Paper withBorder p="xs" pl="sm" bg="var(--sepal-surface)">
      <Group gap="xs" mih={32}>
        <IconUser />
        <Text>
          {assignee ? (
            <>
              Assigned to <b>{assignee}</b>
            </>
          ) : (
            'Not assigned'
          )}
        </Text>
        {mayTake && (
          <Button variant="subtle" size="compact-sm" loading={take.isPending} onClick={() => take.mutate()}>
            Take it
          </Button>
        )}
        {may('ASSIGN') && (
          <Button variant="subtle" size="compact-sm" onClick={() => setAssigning(true)}>
            Assign
          </Button>
        )}
        <Text c="dimmed" ml="auto">
          {answer &&
            `Last answer: ${labelOf(answers.find(({ id }) => id === answer.id) ?? { id: answer.id })}`}
        </Text>
        {mayAnswer &&
          answers.map((offered, at) => (
            <Button
              key={offered.id}
              variant={at === 0 ? 'filled' : 'default'}
              onClick={() => setAnswering(offered)}
            >
              {labelOf(offered)}
            </Button>
          ))}
      </Group>
      {answering && <AnswerDialog task={task} answer={answering} onClose={() => setAnswering(undefined)} />}
      {assigning && <AssignDialog task={task} onClose={() => setAssigning(false)} />}
    </Paper>
  );
}

interface DialogProps {
  task: Component;
  onClose: () => void;
}

function AnswerDialog({ task, answer, onClose }: DialogProps & { answer: AnswerDefinition }): ReactNode {
  const navigate = useNavigate();
  const [tags, setTags] = useState<Tag[]>([]);
  // Its next step may be one that this user cannot read.
  const send = useAction(() => api.put(`${componentRoute(task)}/answer`, { id: answer.id, tags }), {
    inline: true,
    leaves: true,
    done: `Answered: ${labelOf(answer)}`,
    onDone() {
      onClose();
      void navigate('/inbox');
    },
  });
  return (
    <Modal opened onClose={onClose} title={`Answer: ${labelOf(answer)}`}>
      <ActionForm action={send} verb="Send the answer" onClose={onClose}>
        <Text c="dimmed">{task.name}</Text>
        <TagInputs
          classId={task.data.classId}
          references={answer.reasons ?? []}
          tags={tags}
          error={send.error}
          onChange={setTags}
        />
      </ActionForm>
    </Modal>
  );
}

function AssignDialog({ task, onClose }: DialogProps): ReactNode {
  const [assignee, setAssignee] = useState('');
  const send = useAction(() => assign(task, assignee.trim()), {
    inline: true,
    done: 'Assigned',
    onDone: onClose,
  });
  return (
    <Modal opened onClose={onClose} title="Assign the task">
      <ActionForm action={send} verb="Assign" onClose={onClose}>
        <PrincipalInput
          label="Assignee"
          description="A user, a group or a team. Leave it empty for nobody."
          value={assignee}
          onChange={setAssignee}
        />
      </ActionForm>
    </Modal>
  );
}
