import { Box, Group, Select, Stack, Text } from '@mantine/core';
import { IconFolder, IconFolderSearch, IconX } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import { referenceTo, type Category, type Component, type Reference } from '#domain';
import type { SearchResponse } from '#search';
import { CATEGORY_INFO, CATEGORY_OPTIONS, componentLink, componentRoute } from '../../api/categories.js';
import { api } from '../../api/client.js';
import { classLabel, labelOf, useModel, type Labels } from '../../api/model.js';
import { useAction, useGet } from '../../api/queries.js';
import { ComponentPicker } from '../../fields/component-picker.js';
import { DataTable, Pager, type Column } from '../../ui/data-table.js';
import { IconButton } from '../../ui/icon-button.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Ago, Status } from '../../ui/status.js';
import { ResultsTable } from '../search/results-table.js';
import type { TabProps } from './files-tab.js';

const PAGE_SIZE = 20;
const SEARCH_PAGE_SIZE = 10;

function ChildName({ child }: { child: Component }): ReactNode {
  const { icon: Symbol } = CATEGORY_INFO[child.category];
  return (
    <Group component="span" gap={6} wrap="nowrap">
      <Symbol />
      <Text span inherit truncate>
        {child.name || child.id}
      </Text>
    </Group>
  );
}

export function ChildrenTab({ component, may }: TabProps): ReactNode {
  const model = useModel();
  const route = `${componentRoute(component)}/children`;
  const [page, setPage] = useState(1);
  const [category, setCategory] = useState<Category>('DOCUMENT');
  const children = useGet<{ found: number; results: Component[] }>(route, {
    query: { start: (page - 1) * PAGE_SIZE, max: PAGE_SIZE },
  });
  const add = useAction((id: string) => api.put(route, [{ category, id }]), { done: 'Added to the folder' });
  const remove = useAction((child: Reference) => api.delete(route, [referenceTo(child)]), {
    done: 'Taken out of the folder',
  });
  const columns: Column<Component>[] = [
    { title: 'Name', cell: (child) => <ChildName child={child} /> },
    { title: 'Class', width: '22%', cell: ({ data }) => classLabel(model, data.classId) },
    { title: 'Updated', width: '24%', cell: ({ data }) => <Ago date={data.lastUpdateDate} /> },
    {
      title: 'Actions',
      untitled: true,
      width: 48,
      cell: (child) =>
        may('UPDATE') && (
          <IconButton
            label="Take out of the folder"
            icon={IconX}
            size="sm"
            display="block"
            onClick={() => remove.mutate(child)}
          />
        ),
    },
  ];
  return (
    <div className="divided">
      <Loaded query={children}>
        {({ found, results }) => (
          <div>
            <DataTable
              label="Content"
              fixed
              columns={columns}
              rows={results}
              rowKey={componentLink}
              link={componentLink}
              empty={<Empty icon={IconFolder} title="This folder is empty" />}
            />
            <Pager page={page} size={PAGE_SIZE} found={found} onChange={setPage} />
          </div>
        )}
      </Loaded>
      {may('UPDATE') && (
        <Group p="sm" gap="xs">
          <Select
            aria-label="Category to add"
            w={140}
            allowDeselect={false}
            data={CATEGORY_OPTIONS}
            value={category}
            onChange={(next) => setCategory(next as Category)}
          />
          <Box flex={1}>
            <ComponentPicker
              key={add.submittedAt}
              bare
              label="Add to the folder"
              category={category}
              onChange={({ value }) => add.mutate(value)}
            />
          </Box>
        </Group>
      )}
    </div>
  );
}

interface FolderSearch extends SearchResponse {
  id: string;
  category: Category;
  displayNames?: Labels;
}

export function SearchesTab({ component }: TabProps): ReactNode {
  const route = `${componentRoute(component)}/content`;
  const content = useGet<{ searches: FolderSearch[] }>(route, { query: { max: SEARCH_PAGE_SIZE } });
  return (
    <Loaded query={content}>
      {({ searches }) => (
        <div className="divided">
          {searches.length === 0 && (
            <Empty icon={IconFolderSearch} title="No content">
              A virtual folder holds what the searches of its class find, and this class has none.
            </Empty>
          )}
          {searches.map((search) => (
            <SearchSection key={search.id} route={route} first={search} />
          ))}
        </div>
      )}
    </Loaded>
  );
}

function SearchSection({ route, first }: { route: string; first: FolderSearch }): ReactNode {
  const [page, setPage] = useState(1);
  const query = { search: first.id, start: (page - 1) * SEARCH_PAGE_SIZE, max: SEARCH_PAGE_SIZE };
  const later = useGet<{ searches: FolderSearch[] }>(route, { query, enabled: page > 1 }).data?.searches[0];
  const { category, found, results, buckets = [] } = page > 1 && later ? later : first;
  const columns = [...new Set(results.flatMap(({ fields }) => fields.map(({ name }) => name)))];
  return (
    <Stack gap={0} component="section" aria-label={labelOf(first)}>
      <Group gap="xs" p="sm">
        <Text fw={600}>{labelOf(first)}</Text>
        <Text c="dimmed" mr="auto">
          {found === 0 ? 'None' : found.toLocaleString()}
        </Text>
        {buckets.slice(0, 6).map(({ name, count }) => (
          <Status key={name}>
            {name} · {count.toLocaleString()}
          </Status>
        ))}
      </Group>
      {found > 0 && (
        <ResultsTable
          category={category}
          rows={results}
          columns={columns.length > 0 ? columns : ['id']}
          empty={null}
        />
      )}
      {found > SEARCH_PAGE_SIZE && (
        <Pager page={page} size={SEARCH_PAGE_SIZE} found={found} onChange={setPage} />
      )}
    </Stack>
  );
}
