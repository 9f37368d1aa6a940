import { Checkbox, Group, MultiSelect, Select, Stack, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Category, ChildDefinition, ComponentClass } from '#domain';
import { CATEGORY_OPTIONS } from '../../api/categories.js';
import { optionsOf, useModel } from '../../api/model.js';
import { fieldNamed, fieldsOf } from '../../fields/fields.js';
import { FilterBuilder } from '../../fields/filter-builder.js';
import { filterOf } from '../../fields/filter.js';
import type { FormProps } from '../../ui/definitions-page.js';
import { RowList } from '../../ui/row-list.js';
import type { Request } from '../search/search-state.js';
import { LabelsInput } from './naming-inputs.js';
import { TagReferences } from './tag-references.js';

type Props = FormProps<ComponentClass>;
type Answer = NonNullable<ComponentClass['answers']>[number];
type Search = NonNullable<ComponentClass['searches']>[number];

const NEEDS = [
  { value: 'NO', label: 'Optional' },
  { value: 'NOW', label: 'Required' },
  { value: 'LATER', label: 'Required to answer' },
];

function needOf({ required = false }: ChildDefinition): string {
  if (required === false || required === 'NO') return 'NO';
  return required === 'LATER' || required === 'DEFERRED' ? 'LATER' : 'NOW';
}

function CategorySelect({
  value = 'DOCUMENT',
  onChange,
}: {
  value?: Category;
  onChange: (category: Category) => void;
}): ReactNode {
  return (
    <Select
      aria-label="Category"
      allowDeselect={false}
      data={CATEGORY_OPTIONS}
      value={value}
      onChange={(next) => onChange(next as Category)}
    />
  );
}

function Naming({
  row,
  patch,
}: {
  row: Answer | Search | ChildDefinition;
  patch: (changes: Pick<Partial<Answer>, 'id' | 'displayNames'>) => void;
}): ReactNode {
  return (
    <Group gap={6} grow>
      <TextInput
        aria-label="Id"
        placeholder="Id"
        required
        value={row.id}
        onChange={(event) => patch({ id: event.target.value })}
      />
      <LabelsInput
        aria-label="Label"
        placeholder="Label"
        value={row.displayNames}
        onChange={(displayNames) => patch({ displayNames })}
      />
    </Group>
  );
}

export function FolderSection({ value, patch }: Props): ReactNode {
  const model = useModel();
  return (
    <RowList
      title="What it may hold"
      noun="kind of child"
      rows={value.children}
      onChange={(children) => patch({ children })}
      blank={(): ChildDefinition => ({ category: 'DOCUMENT', id: '*' })}
    >
      {(child, patchChild) => (
        <Group gap={6} grow>
          <CategorySelect value={child.category} onChange={(category) => patchChild({ category, id: '*' })} />
          <Select
            aria-label="Class"
            searchable
            allowDeselect={false}
            data={[
              { value: '*', label: 'Any class' },
              ...optionsOf(model.classesOf(child.category ?? 'DOCUMENT')),
            ]}
            value={child.id}
            onChange={(id) => id && patchChild({ id })}
          />
        </Group>
      )}
    </RowList>
  );
}

export function TaskSection({ value, patch }: Props): ReactNode {
  const model = useModel();
  return (
    <>
      <RowList
        title="Answers"
        description="What the assignee can decide. A reason is a tag that is asked for with the answer."
        noun="answer"
        boxed
        ordered
        rows={value.answers}
        onChange={(answers) => patch({ answers })}
        blank={(): Answer => ({ id: '' })}
      >
        {(answer, patchAnswer) => (
          <Stack gap={6}>
            <Naming row={answer} patch={patchAnswer} />
            <TagReferences
              ofAnswer
              noun="reason"
              rows={answer.reasons}
              onChange={(reasons) => patchAnswer({ reasons })}
            />
          </Stack>
        )}
      </RowList>
      <RowList
        title="Attachments"
        noun="attachment"
        boxed
        rows={value.children}
        onChange={(children) => patch({ children })}
        blank={(): ChildDefinition => ({ id: '', category: 'DOCUMENT' })}
      >
        {(slot, patchSlot) => (
          <Stack gap={6}>
            <Naming row={slot} patch={patchSlot} />
            <Group gap={6} grow>
              <CategorySelect
                value={slot.category}
                onChange={(category) => patchSlot({ category, classId: undefined })}
              />
              <Select
                aria-label="Class"
                placeholder="Any class"
                searchable
                clearable
                data={optionsOf(model.classesOf(slot.category ?? 'DOCUMENT'))}
                value={slot.classId ?? null}
                onChange={(classId) => patchSlot({ classId: classId ?? undefined })}
              />
              <Select
                aria-label="Need"
                allowDeselect={false}
                data={NEEDS}
                value={needOf(slot)}
                onChange={(need) => patchSlot({ required: need === 'NOW' ? true : (need ?? 'NO') })}
              />
            </Group>
            <Group>
              <Checkbox
                size="xs"
                label="Several"
                checked={slot.multivalued ?? false}
                onChange={(event) => patchSlot({ multivalued: event.target.checked })}
              />
              <Checkbox
                size="xs"
                label="Read-only"
                checked={slot.readonly ?? false}
                onChange={(event) => patchSlot({ readonly: event.target.checked })}
              />
            </Group>
          </Stack>
        )}
      </RowList>
    </>
  );
}

export function VirtualFolderSection({ value, patch }: Props): ReactNode {
  const model = useModel();
  return (
    <RowList
      title="Searches"
      description="The folder holds what these find. A value may be ${tags.X}, the folder's own tag, or ${user.id}."
      noun="search"
      boxed
      ordered
      rows={value.searches}
      onChange={(searches) => patch({ searches })}
      blank={(): Search => ({ id: '', category: 'DOCUMENT', request: {} })}
    >
      {(search, patchSearch) => {
        const request = (search.request ?? {}) as Request;
        const fields = fieldsOf(model, search.category ?? 'DOCUMENT');
        const columns = request.selectClause?.fields ?? [];
        const offered = [...new Set([...fields.map(({ name }) => name), ...columns])].map((name) => ({
          value: name,
          label: fieldNamed(model, fields, name).label,
        }));
        // A variable can stand for a value of any type, so tags take free text here.
        const loose = fields.map((field) =>
          field.system || !field.choices ? field : { ...field, type: 'FREELIST' as const },
        );
        return (
          <Stack gap={6}>
            <Naming row={search} patch={patchSearch} />
            <Group gap={6} align="flex-start" wrap="nowrap">
              <CategorySelect value={search.category} onChange={(category) => patchSearch({ category })} />
              <MultiSelect
                aria-label="Columns"
                placeholder={columns.length > 0 ? undefined : 'Default columns'}
                flex={1}
                data={offered}
                value={columns}
                onChange={(names) =>
                  patchSearch({ request: { ...request, selectClause: { fields: names } } })
                }
              />
            </Group>
            <FilterBuilder
              fields={loose}
              value={filterOf(request)}
              onChange={(filter) => patchSearch({ request: { ...request, filterClauses: [filter] } })}
            />
          </Stack>
        );
      }}
    </RowList>
  );
}
