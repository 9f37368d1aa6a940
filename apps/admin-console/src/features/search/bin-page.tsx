import { Button, Group, SegmentedControl } from '@mantine/core';
import { IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { CATEGORIES } from '#domain';
import type { SearchRow } from '#search';
import { CATEGORY_INFO, componentRoute } from '../../api/categories.js';
import { api } from '../../api/client.js';
import { readComponent, restoreComponent } from '../../api/components.js';
import { useAction } from '../../api/queries.js';
import { fieldOf, useSearchPage } from '../../api/search.js';
import { allOf, condition } from '../../fields/filter.js';
import { confirmAction } from '../../ui/confirm.js';
import { Pager } from '../../ui/data-table.js';
import { IconButton } from '../../ui/icon-button.js';
import { Page, Panel } from '../../ui/page.js';
import { SearchBox } from '../../ui/search-box.js';
import { Empty, Loaded } from '../../ui/states.js';
import { useUrlState } from '../../ui/use-url-state.js';
import { ResultsTable } from './results-table.js';

const PAGE_SIZE = 25;
const COLUMNS = ['name', 'classid', 'owner', 'lastUpdateDate'];
const TABS = CATEGORIES.map((value) => ({ value, label: CATEGORY_INFO[value].plural }));

export function Component(): ReactNode {
  const { params, page, update } = useUrlState();
  const category = CATEGORIES.find((known) => known === params.get('category')) ?? 'DOCUMENT';
  const text = params.get('text')?.trim();
  const request = {
    selectClause: { fields: COLUMNS },
    filterClauses: text ? [allOf([condition('name', 'CONTAINS', text)])] : [],
    orderClauses: [{ name: 'lastUpdateDate', ascending: false }],
    start: (page - 1) * PAGE_SIZE,
    max: PAGE_SIZE,
  };
  const { page: binned, count } = useSearchPage(category, request, { inBin: true });
  const restore = useAction(async (id: string) => restoreComponent(await readComponent({ category, id })), {
    done: 'Restored',
  });
  const purge = useAction((id: string) => api.delete(componentRoute({ category, id })), {
    done: 'Deleted for good',
  });

  const actions = (row: SearchRow): ReactNode => (
    <Group gap={4} justify="flex-end" wrap="nowrap">
      <Button size="compact-sm" variant="default" onClick={() => restore.mutate(row.id)}>
        Restore
      </Button>
      <IconButton
        label="Delete for good"
        icon={IconTrash}
        onClick={() =>
          confirmAction({
            title: `Delete ${fieldOf(row, 'name') ?? row.id} for good?`,
            message: 'This cannot be undone.',
            onConfirm: () => purge.mutate(row.id),
          })
        }
      />
    </Group>
  );

  return (
    <Page
      title="Recovery bin"
      description="What was removed stays here, out of every search, until it is restored or deleted for good."
    >
      <Group gap="xs">
        <SegmentedControl
          aria-label="Category"
          data={TABS}
          value={category}
          onChange={(next) => update({ category: next })}
        />
        <SearchBox
          placeholder="Search names"
          value={params.get('text')}
          onChange={(next) => update({ text: next })}
        />
      </Group>
      <Loaded query={binned}>
        {({ results }) => (
          <Panel flush>
            <ResultsTable
              category={category}
              rows={results}
              columns={COLUMNS}
              actions={actions}
              empty={
                <Empty
                  icon={IconTrash}
                  title={`No ${CATEGORY_INFO[category].plural.toLowerCase()} in the bin`}
                />
              }
            />
            <Pager page={page} size={PAGE_SIZE} {...count} onChange={(next) => update({ page: next })} />
          </Panel>
        )}
      </Loaded>
    </Page>
  );
}
