import { Select } from '@mantine/core';
import { IconTags } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { TagCategory } from '#domain';
import { labelIn, useModel } from '../../api/model.js';
import { useGet } from '../../api/queries.js';
import type { Column } from '../../ui/data-table.js';
import { DefinitionsPage, type FormProps } from '../../ui/definitions-page.js';
import { RowList } from '../../ui/row-list.js';
import { Loaded } from '../../ui/states.js';
import { useDefinitionApi } from './definition-api.js';
import { IdAndLabel } from './naming-inputs.js';

type Entry = NonNullable<TagCategory['tags']>[number];

/** Clients write an entry as an id, or as an object that holds one. */
function idOf(entry: Entry): string {
  return typeof entry === 'string' ? entry : entry.value;
}

const COLUMNS: Column<TagCategory>[] = [
  { title: 'Id', cell: ({ id }) => id },
  { title: 'Label', cell: ({ displayNames }) => labelIn(displayNames) },
  { title: 'Tags', wrap: true, cell: ({ tags = [] }) => tags.map(idOf).join(', ') },
];

function TagCategoryForm(props: FormProps<TagCategory>): ReactNode {
  const {
    value: { tags = [] },
    patch,
  } = props;
  const offered = [...new Set([...useModel().tagClasses.keys(), ...tags.map(idOf)])].filter(Boolean).sort();
  return (
    <>
      <IdAndLabel {...props} />
      <RowList
        title="Tags"
        noun="tag"
        ordered
        rows={tags.map((entry) => ({ entry }))}
        onChange={(rows) => patch({ tags: rows.map(({ entry }) => entry) })}
        blank={() => ({ entry: '' })}
      >
        {({ entry }, patchRow) => (
          <Select
            aria-label="Tag class"
            placeholder="Choose a tag class"
            required
            searchable
            allowDeselect={false}
            data={offered}
            value={idOf(entry) || null}
            onChange={(id) =>
              id && patchRow({ entry: typeof entry === 'string' ? id : { ...entry, value: id } })
            }
          />
        )}
      </RowList>
    </>
  );
}

export function Component(): ReactNode {
  const writes = useDefinitionApi<TagCategory>(() => '/tagcategory');
  return (
    <Loaded query={useGet<TagCategory[]>('/tagcategory')}>
      {(rows) => (
        <DefinitionsPage<TagCategory>
          title="Tag categories"
          description="Blocks of tags, for the forms of other clients."
          noun="tag category"
          icon={IconTags}
          base="/tag-categories"
          rows={rows}
          columns={COLUMNS}
          blank={{ id: '' }}
          form={TagCategoryForm}
          {...writes}
        />
      )}
    </Loaded>
  );
}
