import { Group, Select, Stack, TagsInput, Text, TextInput } from '@mantine/core';
import { IconTag } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { ComponentClass, TagClass, TagType } from '#domain';
import { labelIn, labelOf, useModel } from '../../api/model.js';
import { choicesIn } from '../../fields/fields.js';
import type { Column } from '../../ui/data-table.js';
import { DefinitionsPage, type FormProps } from '../../ui/definitions-page.js';
import { RowList } from '../../ui/row-list.js';
import { Status } from '../../ui/status.js';
import { useDefinitionApi } from './definition-api.js';
import { IdAndLabel, LabelsInput } from './naming-inputs.js';
import { TYPE_LABELS, TYPE_OPTIONS } from './tag-types.js';

type Choice = NonNullable<TagClass['allowedValues']>[number];

const LISTS: TagType[] = ['CHOICELIST', 'ICON', 'FREELIST'];
const blankChoice = (): Choice => ({ symbolicName: '' });

function Choices({
  title,
  rows,
  onChange,
}: {
  title?: string;
  rows?: Choice[];
  onChange: (rows: Choice[]) => void;
}): ReactNode {
  return (
    <RowList title={title} noun="choice" ordered rows={rows} onChange={onChange} blank={blankChoice}>
      {(choice, patch) => (
        <Group gap={6} grow>
          <TextInput
            aria-label="Stored value"
            placeholder="Stored value"
            required
            value={choice.symbolicName}
            onChange={(event) => patch({ symbolicName: event.target.value })}
          />
          <LabelsInput
            aria-label="Label of the choice"
            placeholder="Label"
            value={choice.displayNames}
            onChange={(displayNames) => patch({ displayNames })}
          />
        </Group>
      )}
    </RowList>
  );
}

function TagClassForm(props: FormProps<TagClass>): ReactNode {
  const { value, patch } = props;
  const setChoices = (allowedValues: Choice[]): void => patch({ allowedValues });
  return (
    <>
      <IdAndLabel {...props} />
      <Group grow align="flex-start">
        <Select
          label="Type"
          allowDeselect={false}
          maxDropdownHeight={400}
          data={TYPE_OPTIONS}
          value={value.type}
          onChange={(type) => patch({ type: type as TagType })}
        />
        <TextInput
          label="Pattern"
          description={
            value.type === 'DATE'
              ? 'A display format, for other clients.'
              : 'A regular expression for the whole value.'
          }
          value={value.pattern ?? ''}
          onChange={(event) => patch({ pattern: event.target.value || undefined })}
        />
      </Group>
      {LISTS.includes(value.type) && (
        <Choices title="Choices" rows={value.allowedValues} onChange={setChoices} />
      )}
      {value.type === 'CONDITIONAL' && (
        <RowList
          title="Groups of choices"
          description="A group is on offer when one of its conditions holds."
          noun="group"
          boxed
          rows={value.allowedValues}
          onChange={setChoices}
          blank={(): Choice => ({ symbolicName: '', allowedValues: [] })}
        >
          {(group, patchGroup) => (
            <Stack gap={6}>
              <TextInput
                label="Name"
                required
                value={group.symbolicName}
                onChange={(event) => patchGroup({ symbolicName: event.target.value })}
              />
              <TagsInput
                label="Conditions"
                placeholder="${tags.Country}==FR"
                splitChars={[]}
                value={group.conditions ?? []}
                onChange={(conditions) => patchGroup({ conditions })}
              />
              <Choices
                rows={group.allowedValues}
                onChange={(allowedValues) => patchGroup({ allowedValues })}
              />
            </Stack>
          )}
        </RowList>
      )}
    </>
  );
}

export function Component(): ReactNode {
  const model = useModel();
  const usersOf = ({ id }: TagClass): ComponentClass[] =>
    [...model.classes.values()].filter((user) => model.tagReferences(user.id).has(id));
  const isTechnical = (tagClass: TagClass): number =>
    Number(usersOf(tagClass).some(({ technical }) => technical));
  const columns: Column<TagClass>[] = [
    { title: 'Id', cell: ({ id }) => id },
    { title: 'Label', cell: ({ displayNames }) => labelIn(displayNames) },
    { title: 'Type', cell: ({ type }) => <Status>{TYPE_LABELS[type]}</Status> },
    {
      title: 'Values',
      wrap: true,
      cell: ({ allowedValues, pattern }) => (
        <Text c="dimmed" lineClamp={1}>
          {pattern ??
            choicesIn(allowedValues)
              .map(({ label }) => label)
              .join(', ')}
        </Text>
      ),
    },
    {
      title: 'Used by',
      wrap: true,
      cell: (tagClass) => (
        <Text c="dimmed" lineClamp={1}>
          {usersOf(tagClass).map(labelOf).join(', ')}
        </Text>
      ),
    },
  ];
  return (
    <DefinitionsPage<TagClass>
      title="Tag classes"
      description="The typed fields that classes are made of."
      noun="tag class"
      icon={IconTag}
      base="/tag-classes"
      rows={[...model.tagClasses.values()].sort(
        (a, b) => isTechnical(a) - isTechnical(b) || a.id.localeCompare(b.id),
      )}
      columns={columns}
      blank={{ id: '', type: 'STRING' }}
      form={TagClassForm}
      {...useDefinitionApi<TagClass>(() => '/tagclass')}
    />
  );
}
