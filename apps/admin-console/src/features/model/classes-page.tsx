import { Checkbox, MultiSelect, Select, SimpleGrid, Text } from '@mantine/core';
import { IconCategory } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import { useParams } from 'react-router';
import {
  CATEGORIES,
  constraintsIn,
  type Category,
  type ComponentClass,
  type TagCategory,
  type Violation,
} from '#domain';
import { CATEGORY_INFO, CATEGORY_OPTIONS } from '../../api/categories.js';
import { labelIn, optionsOf, useModel } from '../../api/model.js';
import { useGet } from '../../api/queries.js';
import type { Column } from '../../ui/data-table.js';
import { DefinitionsPage, type FormProps } from '../../ui/definitions-page.js';
import { Status } from '../../ui/status.js';
import { FolderSection, TaskSection, VirtualFolderSection } from './class-sections.js';
import { useDefinitionApi } from './definition-api.js';
import { IdInput, LabelsInput } from './naming-inputs.js';
import { ProtectInput } from './protect-input.js';
import { TagReferences } from './tag-references.js';
import { ViolationsCheck, ViolationsDialog } from './violations.js';

const VERSIONING = [
  { value: 'NONE', label: 'None are kept' },
  { value: 'MANUAL', label: 'When a user asks' },
  { value: 'AUTO', label: 'Whenever the files change' },
];

function ClassForm(props: FormProps<ComponentClass>): ReactNode {
  const { value, patch, isNew } = props;
  const { category, tagCategories = [] } = value;
  const definedCategories = useGet<TagCategory[]>('/tagcategory').data ?? [];
  const model = useModel();
  const parents = model
    .classesOf(category)
    .filter(
      ({ id, technical }) =>
        (!technical || id === value.extends) &&
        !model.lineage(id).some((ancestor) => ancestor.id === value.id),
    );
  const inherited = [...model.tagReferences(value.extends ?? '').keys()];
  const constrained = [...model.tagReferences(value.id).keys()].some((tag) =>
    Object.values(constraintsIn(model, value.id, tag)).some((limit) => limit !== false),
  );
  const ownToCategory = {
    extends: undefined,
    versioningMode: undefined,
    children: undefined,
    answers: undefined,
    searches: undefined,
    workflow: undefined,
    autoAssign: undefined,
  };
  return (
    <>
      <SimpleGrid cols={2} verticalSpacing="sm">
        <IdInput {...props} />
        <LabelsInput
          label="Label"
          value={value.displayNames}
          onChange={(displayNames) => patch({ displayNames })}
        />
        <Select
          label="Category"
          readOnly={!isNew}
          variant={isNew ? 'default' : 'filled'}
          allowDeselect={false}
          data={CATEGORY_OPTIONS}
          value={category}
          onChange={(next) => patch({ ...ownToCategory, category: next as Category })}
        />
        <Select
          label="Extends"
          placeholder="No other class"
          searchable
          clearable
          data={optionsOf(parents)}
          value={value.extends ?? null}
          onChange={(parent) => patch({ extends: parent ?? undefined })}
        />
        <Select
          label="ACL"
          description="Says who may create, and is given to what they create."
          searchable
          allowDeselect={false}
          data={[...model.acls.keys()].sort()}
          value={value.data.ACL}
          onChange={(ACL) => ACL && patch({ data: { ...value.data, ACL } })}
        />
        {category === 'DOCUMENT' && (
          <Select
            label="Versions"
            placeholder={value.extends ? 'As in the class that it extends' : 'None are kept'}
            data={VERSIONING}
            value={value.versioningMode ?? null}
            onChange={(mode) =>
              patch({ versioningMode: (mode ?? undefined) as ComponentClass['versioningMode'] })
            }
          />
        )}
        {category === 'TASK' && (
          <Select
            label="Workflow"
            placeholder="None"
            clearable
            data={optionsOf(model.workflows.values())}
            value={value.workflow ?? null}
            onChange={(workflow) => patch({ workflow: workflow ?? undefined })}
          />
        )}
      </SimpleGrid>
      <Checkbox
        size="xs"
        label="Technical: not offered in forms"
        checked={value.technical ?? false}
        onChange={(event) => patch({ technical: event.target.checked })}
      />
      <ProtectInput {...props} />
      <TagReferences
        title="Tags"
        description={inherited.length > 0 ? `It also inherits ${inherited.join(', ')}.` : undefined}
        noun="tag"
        defines
        rows={value.tagReferences}
        onChange={(tagReferences) => patch({ tagReferences })}
      />
      {!isNew && constrained && <ViolationsCheck classId={value.id} />}
      <MultiSelect
        label="Tag categories"
        description="How other clients group the tags in a form."
        searchable
        data={[...new Set([...definedCategories.map(({ id }) => id), ...tagCategories])]}
        value={tagCategories}
        onChange={(next) => patch({ tagCategories: next })}
      />
      {category === 'FOLDER' && <FolderSection {...props} />}
      {category === 'TASK' && <TaskSection {...props} />}
      {category === 'VIRTUAL_FOLDER' && <VirtualFolderSection {...props} />}
    </>
  );
}

export function Component(): ReactNode {
  const model = useModel();
  const { save, remove } = useDefinitionApi<ComponentClass>(
    ({ category }) => CATEGORY_INFO[category].classRoute,
  );
  const [violations, setViolations] = useState<Violation[]>();
  async function saveAndReport(value: ComponentClass, isNew: boolean): Promise<void> {
    const [saved] = (await save(value, isNew)) as { constraintViolations?: Violation[] }[];
    setViolations(saved?.constraintViolations);
  }
  const editing = useParams().mode !== undefined;
  const rank = ({ technical, category }: ComponentClass): number =>
    technical ? CATEGORIES.length : CATEGORIES.indexOf(category);
  const columns: Column<ComponentClass>[] = [
    { title: 'Id', cell: ({ id }) => id },
    { title: 'Label', cell: ({ displayNames }) => labelIn(displayNames) },
    {
      title: 'Category',
      cell: ({ category, technical }) => (
        <Status tone={technical ? 'neutral' : 'info'}>
          {technical ? 'Technical' : CATEGORY_INFO[category].singular}
        </Status>
      ),
    },
    {
      title: 'Tags',
      wrap: true,
      cell: ({ id }) => (
        <Text c="dimmed" lineClamp={1}>
          {[...model.tagReferences(id).keys()].join(', ')}
        </Text>
      ),
    },
    { title: 'ACL', cell: ({ data }) => data.ACL },
  ];
  return (
    <>
      <DefinitionsPage<ComponentClass>
        title="Classes"
        description="The kinds of components, and the tags of each."
        noun="class"
        icon={IconCategory}
        base="/classes"
        width={780}
        rows={[...model.classes.values()].sort((a, b) => rank(a) - rank(b) || a.id.localeCompare(b.id))}
        columns={columns}
        blank={{ id: '', category: 'DOCUMENT', data: { ACL: 'acl-readonly' } }}
        form={ClassForm}
        save={saveAndReport}
        remove={remove}
      />
      {violations && !editing && (
        <ViolationsDialog violations={violations} onClose={() => setViolations(undefined)} />
      )}
    </>
  );
}
