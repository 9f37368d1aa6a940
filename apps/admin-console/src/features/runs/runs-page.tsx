import { Autocomplete, Group, SegmentedControl, Switch } from '@mantine/core';
import { IconBolt } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useGet } from '../../api/queries.js';
import { Pager } from '../../ui/data-table.js';
import { Page, Panel } from '../../ui/page.js';
import { SearchBox } from '../../ui/search-box.js';
import { Loaded } from '../../ui/states.js';
import { useDebouncedDraft } from '../../ui/use-debounced-draft.js';
import { useUrlState } from '../../ui/use-url-state.js';
import { useHandlers } from '../handlers/handler.js';
import { OUTCOMES, type Runs } from './run.js';
import { RunsTable } from './runs-table.js';

const PAGE_SIZE = 50;
const OUTCOME_OPTIONS = [
  { value: '', label: 'All' },
  ...Object.entries(OUTCOMES).map(([value, { label }]) => ({ value, label })),
];

export function Component(): ReactNode {
  const { params, page, update } = useUrlState();
  const live = !params.has('paused');
  const filter = Object.fromEntries(
    ['handler', 'outcome', 'component', 'requestId'].map((name) => [name, params.get(name)?.trim()]),
  );
  const runs = useGet<Runs>('/handlers/runs', {
    query: { ...filter, start: (page - 1) * PAGE_SIZE, max: PAGE_SIZE },
    live: live && page === 1,
  });
  const [handler, setHandler] = useDebouncedDraft(params.get('handler') ?? '', (text) =>
    update({ handler: text }),
  );
  const handlerIds = useHandlers().data?.map(({ id }) => id);
  return (
    <Page
      title="Runs"
      description="Every time that a handler fired, newest first."
      actions={
        <Switch
          label="Live"
          mt={6}
          checked={live}
          onChange={() => update({ paused: live ? 'true' : null })}
        />
      }
    >
      <Group gap="xs">
        <SegmentedControl
          aria-label="Outcome"
          size="sm"
          data={OUTCOME_OPTIONS}
          value={params.get('outcome') ?? ''}
          onChange={(outcome) => update({ outcome })}
        />
        <Autocomplete
          aria-label="Handler"
          placeholder="Any handler"
          w={200}
          leftSection={<IconBolt />}
          clearable
          data={handlerIds}
          value={handler}
          onChange={setHandler}
        />
        <SearchBox
          placeholder="Component id"
          w={160}
          value={params.get('component')}
          onChange={(component) => update({ component })}
        />
        <SearchBox
          placeholder="Request id"
          w={160}
          value={params.get('requestId')}
          onChange={(requestId) => update({ requestId })}
        />
      </Group>
      <Loaded query={runs}>
        {({ found, results }) => (
          <Panel flush>
            <RunsTable runs={results} />
            <Pager page={page} size={PAGE_SIZE} found={found} onChange={(next) => update({ page: next })} />
          </Panel>
        )}
      </Loaded>
    </Page>
  );
}
