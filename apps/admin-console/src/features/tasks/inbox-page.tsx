import { Group, SegmentedControl } from '@mantine/core';
import type { ReactNode } from 'react';
import { useCaller } from '../../api/me.js';
import { useSearch, useSearchPage } from '../../api/search.js';
import { allOf, condition } from '../../fields/filter.js';
import { Pager } from '../../ui/data-table.js';
import { Page, Panel } from '../../ui/page.js';
import { SearchBox } from '../../ui/search-box.js';
import { Empty, Loaded } from '../../ui/states.js';
import { useUrlState } from '../../ui/use-url-state.js';
import { ResultsTable } from '../search/results-table.js';
import { stateOf } from '../search/search-state.js';

const PAGE_SIZE = 25;
const COLUMNS = ['name', 'classid', 'assignee', 'creationDate'];
const OPEN = condition('status', 'DIFFERENT', 'CLOSED', 'DRAFT');

export function Component(): ReactNode {
  const { authorities } = useCaller();
  const { params, page, update } = useUrlState();
  const { text, sort = { name: 'creationDate', ascending: true } } = stateOf(params);
  const views = {
    mine: allOf([OPEN, condition('assignee', 'EQUALS_TO', ...authorities)]),
    free: allOf([OPEN, condition('assignee', 'EMPTY')]),
    all: allOf([OPEN]),
  };
  const counts = {
    mine: useSearch('TASK', { filterClauses: [views.mine], max: 0 }).data?.found,
    free: useSearch('TASK', { filterClauses: [views.free], max: 0 }).data?.found,
    all: useSearch('TASK', { filterClauses: [views.all], max: 0 }).data?.found,
  };
  const labels = { mine: 'Mine', free: 'Unassigned', all: 'All open' };
  const names = ['mine', 'free', 'all'] as const;
  const view = names.find((name) => name === params.get('view')) ?? 'mine';
  const { page: tasks, count } = useSearchPage('TASK', {
    selectClause: { fields: COLUMNS },
    filterClauses: [views[view], allOf(text ? [condition('name', 'CONTAINS', text)] : [])],
    orderClauses: [sort],
    start: (page - 1) * PAGE_SIZE,
    max: PAGE_SIZE,
  });
  const empty = (
    <Empty title={view === 'mine' && !text ? 'Nothing is waiting for you' : 'No such tasks'}>
      {view === 'mine' && 'Tasks for you, your groups and your teams arrive here.'}
    </Empty>
  );

  return (
    <Page title="Inbox" description="Open tasks. Open one to answer or assign it.">
      <Group gap="xs">
        <SegmentedControl
          aria-label="Whose tasks"
          data={names.map((value) => ({
            value,
            label: `${labels[value]} · ${counts[value]?.toLocaleString() ?? '…'}`,
          }))}
          value={view}
          onChange={(next) => update({ view: next })}
        />
        <SearchBox
          placeholder="Search names"
          value={params.get('text')}
          onChange={(next) => update({ text: next })}
        />
      </Group>
      <Loaded query={tasks}>
        {({ results }) => (
          <Panel flush>
            <ResultsTable
              category="TASK"
              rows={results}
              columns={COLUMNS}
              sort={sort}
              onSort={(next) => update({ sort: next })}
              empty={empty}
            />
            <Pager page={page} size={PAGE_SIZE} {...count} onChange={(next) => update({ page: next })} />
          </Panel>
        )}
      </Loaded>
    </Page>
  );
}
