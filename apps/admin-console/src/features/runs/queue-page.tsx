import { Anchor, Button, Group, SegmentedControl, Text } from '@mantine/core';
import { IconStack2, IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { api, path } from '../../api/client.js';
import { useAction, useGet } from '../../api/queries.js';
import { confirmAction } from '../../ui/confirm.js';
import { DataTable, Pager, type Column } from '../../ui/data-table.js';
import { IconButton } from '../../ui/icon-button.js';
import { Page, Panel } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Ago } from '../../ui/status.js';
import { useUrlState } from '../../ui/use-url-state.js';
import { ObjectName } from './run-parts.js';
import { requestLink, type Run } from './run.js';
import { useComponentNames } from './use-component-names.js';

interface Job {
  id: string;
  handler: string;
  objectType?: string;
  component?: string;
  requestId: string;
  attempts: number;
  error: Run['error'];
  createdAt: string;
  runAt: string;
}

const PAGE_SIZE = 50;
const STATES = [
  { value: 'waiting', label: 'Waiting', none: 'Nothing is waiting' },
  { value: 'processing', label: 'Running', none: 'Nothing is running' },
  { value: 'errors', label: 'Dead letters', none: 'No dead letters' },
] as const;
const NEVER_RUN = 'The work will never be done. This cannot be undone.';

function useJobCount(state: (typeof STATES)[number]['value']): number | undefined {
  return useGet<number>(`/jobs/${state}/count`, { live: true }).data;
}

export function Component(): ReactNode {
  const { params, page, update } = useUrlState();
  const state = STATES.find(({ value }) => value === params.get('state')) ?? STATES[0];
  const dead = state.value === 'errors';
  const counts = {
    waiting: useJobCount('waiting'),
    processing: useJobCount('processing'),
    errors: useJobCount('errors'),
  };
  const jobs = useGet<Job[]>(`/jobs/${state.value}`, {
    query: { start: (page - 1) * PAGE_SIZE, max: PAGE_SIZE },
    live: true,
  });
  const nameOf = useComponentNames(jobs.data ?? []);
  const retry = useAction((id: string) => api.post(path`/jobs/retry/${id}`), { done: 'Queued again' });
  const drop = useAction((route: string) => api.delete(route), { done: 'Dropped' });
  const askToDrop = (title: string, route: string): void =>
    confirmAction({ title, message: NEVER_RUN, verb: 'Drop', onConfirm: () => drop.mutate(route) });

  const actions: Column<Job> = {
    title: 'Actions',
    untitled: true,
    cell: ({ id }) => (
      <Group gap={4} justify="flex-end" wrap="nowrap">
        <Button
          size="compact-sm"
          variant="default"
          loading={retry.isPending && retry.variables === id}
          onClick={() => retry.mutate(id)}
        >
          Retry
        </Button>
        <IconButton
          label="Drop"
          icon={IconTrash}
          onClick={() => askToDrop('Drop this dead letter?', path`/jobs/errors/${id}`)}
        />
      </Group>
    ),
  };
  const columns: Column<Job>[] = [
    {
      title: 'Handler',
      cell: (job) => (
        <Anchor component={Link} to={requestLink(job)} fw={500}>
          {job.handler}
        </Anchor>
      ),
    },
    { title: 'On', wrap: true, cell: (job) => <ObjectName of={job} name={nameOf(job)} /> },
    { title: 'Last error', wrap: true, cell: ({ error }) => <Text lineClamp={3}>{error?.message}</Text> },
    { title: 'Attempts', align: 'right', cell: ({ attempts }) => attempts },
    { title: 'Queued', cell: ({ createdAt }) => <Ago date={createdAt} /> },
    dead ? actions : { title: 'Due', cell: ({ runAt }) => <Ago date={runAt} /> },
  ];

  return (
    <Page
      title="Queue"
      description="Work that follows a commit. What fails for good stays here as a dead letter."
    >
      <Group justify="space-between">
        <SegmentedControl
          aria-label="State"
          data={STATES.map(({ value, label }) => ({
            value,
            label: `${label} · ${counts[value]?.toLocaleString() ?? '…'}`,
          }))}
          value={state.value}
          onChange={(next) => update({ state: next })}
        />
        {dead && !!counts.errors && (
          <Button variant="default" onClick={() => askToDrop('Drop all dead letters?', '/jobs/errors')}>
            Drop all
          </Button>
        )}
      </Group>
      <Loaded query={jobs}>
        {(rows) => (
          <Panel flush>
            <DataTable
              label={state.label}
              columns={columns}
              rows={rows}
              rowKey={({ id }) => id}
              empty={<Empty icon={IconStack2} title={state.none} />}
            />
            <Pager
              page={page}
              size={PAGE_SIZE}
              found={counts[state.value] ?? 0}
              onChange={(next) => update({ page: next })}
            />
          </Panel>
        )}
      </Loaded>
    </Page>
  );
}
