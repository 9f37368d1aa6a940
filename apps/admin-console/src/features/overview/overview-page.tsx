import { Anchor, Box, Paper, SegmentedControl, SimpleGrid, Text } from '@mantine/core';
import { IconCircleCheck } from '@tabler/icons-react';
import { lazy, Suspense, type ReactNode } from 'react';
import { Link, Navigate } from 'react-router';
import { useHasRole } from '../../api/me.js';
import { useGet } from '../../api/queries.js';
import { Page, Panel } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { useUrlState } from '../../ui/use-url-state.js';
import type { Runs } from '../runs/run.js';
import { RunsTable } from '../runs/runs-table.js';
import { FirstSteps } from './first-steps.js';

const ActivityChart = lazy(() => import('./activity-chart.js'));

type Measure = 'operations' | 'runs' | 'vetoed' | 'failed' | 'queueDepth';
type Point = Record<Measure, number> & { time: string };

const RANGES = [
  { value: 'hour', label: '1 hour', stepMinutes: 1, points: 60 },
  { value: 'day', label: '24 hours', stepMinutes: 30, points: 48 },
  { value: 'week', label: '7 days', stepMinutes: 180, points: 56 },
] as const;
const CHARTS = [
  { title: 'Operations', series: [{ name: 'operations', label: 'Operations', color: 'sepal.5' }] },
  { title: 'Handler runs', series: [{ name: 'runs', label: 'Runs', color: 'blue.5' }] },
  {
    title: 'Vetoes and failures',
    series: [
      { name: 'vetoed', label: 'Vetoes', color: 'yellow.6' },
      { name: 'failed', label: 'Failures', color: 'red.5' },
    ],
  },
  { title: 'Queue depth', series: [{ name: 'queueDepth', label: 'Most jobs waiting', color: 'violet.4' }] },
];
const MOST_PROBLEMS = 6;

function Figure({
  label,
  value,
  to,
  alarming,
}: {
  label: string;
  value?: number;
  to: string;
  alarming?: boolean;
}): ReactNode {
  return (
    <Paper withBorder p="sm" component={Link} to={to} c="inherit" className="figure">
      <Text size="xs" c="dimmed">
        {label}
      </Text>
      <Text fz={22} fw={600} c={alarming && value ? 'var(--mantine-color-error)' : undefined}>
        {value?.toLocaleString() ?? '…'}
      </Text>
    </Paper>
  );
}

function LatestProblems(): ReactNode {
  const vetoed = useGet<Runs>('/handlers/runs', { query: { outcome: 'VETOED', max: MOST_PROBLEMS } });
  const failed = useGet<Runs>('/handlers/runs', { query: { outcome: 'FAILED', max: MOST_PROBLEMS } });
  return (
    <Panel
      title="Latest vetoes and failures"
      flush
      actions={
        <Anchor component={Link} to="/runs">
          All runs
        </Anchor>
      }
    >
      <Loaded query={vetoed}>
        {({ results }) => (
          <RunsTable
            runs={[...results, ...(failed.data?.results ?? [])]
              .sort((a, b) => b.startedAt.localeCompare(a.startedAt))
              .slice(0, MOST_PROBLEMS)}
            empty={<Empty icon={IconCircleCheck} title="No handler has refused or failed" />}
          />
        )}
      </Loaded>
    </Panel>
  );
}

function Overview(): ReactNode {
  const { params, update } = useUrlState();
  const {
    value: range,
    stepMinutes,
    points,
  } = RANGES.find(({ value }) => value === params.get('range')) ?? RANGES[0];
  const activity = useGet<Point[]>('/handlers/activity', {
    query: { stepMinutes, points },
    live: range === 'hour',
  });
  const deadLetters = useGet<number>('/jobs/errors/count', { live: true }).data;
  const total = (measure: Measure): number | undefined =>
    activity.data?.reduce((sum, point) => sum + point[measure], 0);
  return (
    <Page
      title="Overview"
      actions={
        <SegmentedControl
          aria-label="Period"
          size="xs"
          data={RANGES.map(({ value, label }) => ({ value, label }))}
          value={range}
          onChange={(next) => update({ range: next })}
        />
      }
    >
      <FirstSteps />
      <SimpleGrid cols={5}>
        <Figure label="Operations" value={total('operations')} to="/documents" />
        <Figure label="Handler runs" value={total('runs')} to="/runs" />
        <Figure label="Vetoes" value={total('vetoed')} to="/runs?outcome=VETOED" />
        <Figure label="Failures" value={total('failed')} to="/runs?outcome=FAILED" alarming />
        <Figure label="Dead letters now" value={deadLetters} to="/queue?state=errors" alarming />
      </SimpleGrid>
      <Loaded query={activity}>
        {(data) => (
          <SimpleGrid cols={2}>
            {CHARTS.map((chart) => (
              <Panel key={chart.title} title={chart.title}>
                <Suspense fallback={<Box h={150} />}>
                  <ActivityChart {...chart} points={data} days={range === 'week'} />
                </Suspense>
              </Panel>
            ))}
          </SimpleGrid>
        )}
      </Loaded>
      <LatestProblems />
    </Page>
  );
}

export function Component(): ReactNode {
  return useHasRole('ADMIN') ? <Overview /> : <Navigate to="/inbox" replace />;
}
