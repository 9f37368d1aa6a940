import { MultiSelect, Select } from '@mantine/core';
import { IconRoute } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { Workflow } from '#domain';
import { classLabel, labelIn, optionsOf, useModel } from '../../api/model.js';
import type { Column } from '../../ui/data-table.js';
import { DefinitionsPage, type FormProps } from '../../ui/definitions-page.js';
import { useDefinitionApi } from './definition-api.js';
import { IdAndLabel } from './naming-inputs.js';

function WorkflowForm(props: FormProps<Workflow>): ReactNode {
  const { value, patch } = props;
  const { taskClasses = [] } = value;
  const classes = optionsOf(useModel().classesOf('TASK'));
  return (
    <>
      <IdAndLabel {...props} />
      <MultiSelect
        label="Steps"
        description="Each is a task class. A handler on an answer moves the task to its next step."
        searchable
        data={classes}
        value={taskClasses}
        onChange={(next) => patch({ taskClasses: next })}
      />
      <Select
        label="First step"
        clearable
        data={classes}
        value={value.startTaskClass ?? null}
        onChange={(start) =>
          patch({
            startTaskClass: start ?? undefined,
            taskClasses: [...new Set([...taskClasses, ...(start ? [start] : [])])],
          })
        }
      />
    </>
  );
}

export function Component(): ReactNode {
  const model = useModel();
  const columns: Column<Workflow>[] = [
    { title: 'Id', cell: ({ id }) => id },
    { title: 'Label', cell: ({ displayNames }) => labelIn(displayNames) },
    {
      title: 'First step',
      cell: ({ startTaskClass }) => startTaskClass && classLabel(model, startTaskClass),
    },
    {
      title: 'Steps',
      wrap: true,
      cell: ({ taskClasses = [] }) => taskClasses.map((id) => classLabel(model, id)).join(', '),
    },
  ];
  return (
    <DefinitionsPage<Workflow>
      title="Workflows"
      description="The task classes that make up a process."
      noun="workflow"
      icon={IconRoute}
      base="/workflows"
      rows={[...model.workflows.values()]}
      columns={columns}
      blank={{ id: '' }}
      form={WorkflowForm}
      {...useDefinitionApi<Workflow>(() => '/workflow')}
    />
  );
}
