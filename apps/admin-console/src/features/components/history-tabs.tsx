import { Anchor, Box, Group, Text } from '@mantine/core';
import { IconHistory } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import type { Fact } from '#domain';
import { componentRoute } from '../../api/categories.js';
import { useHasRole } from '../../api/me.js';
import { useModel } from '../../api/model.js';
import { useGet } from '../../api/queries.js';
import { fieldNamed, fieldsOf, formatValues } from '../../fields/fields.js';
import { Pager } from '../../ui/data-table.js';
import { formatDateTime, humanize } from '../../ui/format.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Status } from '../../ui/status.js';
import { requestLink, type Runs } from '../runs/run.js';
import { RunsTable } from '../runs/runs-table.js';
import type { TabProps } from './files-tab.js';

const PAGE_SIZE = 25;

export function HistoryTab({ component }: TabProps): ReactNode {
  const model = useModel();
  const administrator = useHasRole('ADMIN');
  const [page, setPage] = useState(1);
  const start = (page - 1) * PAGE_SIZE;
  // The API gives no total, so one more than a page tells whether another follows.
  const facts = useGet<Fact[]>(`${componentRoute(component)}/facts`, {
    query: { start, max: PAGE_SIZE + 1 },
  });
  const fields = fieldsOf(model, component.category);

  const entry = (fact: Fact): ReactNode => (
    <Box component="li" key={fact.id} p="sm" display="block">
      <Group gap="xs">
        <Text fw={600}>{humanize(fact.action)}</Text>
        <Text c="dimmed">by {fact.user}</Text>
        {fact.handler && <Status tone="info">{fact.handler}</Status>}
        <Text size="xs" c="dimmed" ml="auto">
          {administrator ? (
            <Anchor component={Link} to={requestLink(fact)} c="dimmed" title="The runs of this request">
              {formatDateTime(fact.creationDate)}
            </Anchor>
          ) : (
            formatDateTime(fact.creationDate)
          )}
        </Text>
      </Group>
      {fact.description && <Text className="verbatim">{fact.description}</Text>}
      {fact.updatedFields.map(({ name, value }, at) => {
        const field = fieldNamed(model, fields, name);
        return (
          <Text key={at} size="xs" className="verbatim" lineClamp={4}>
            <Text span inherit c="dimmed">
              {field.label}{' '}
            </Text>
            {formatValues(field, value) || <em>removed</em>}
          </Text>
        );
      })}
    </Box>
  );
  return (
    <Loaded query={facts}>
      {(all) => (
        <div className="divided">
          {all.length === 0 ? (
            <Empty icon={IconHistory} title="No history" />
          ) : (
            <Box component="ol" m={0} p={0} className="divided">
              {all.slice(0, PAGE_SIZE).map(entry)}
            </Box>
          )}
          {(page > 1 || all.length > PAGE_SIZE) && (
            <Group p="sm" justify="space-between">
              <span>
                {page > 1 && (
                  <Anchor component="button" onClick={() => setPage(page - 1)}>
                    Earlier
                  </Anchor>
                )}
              </span>
              {all.length > PAGE_SIZE && (
                <Anchor component="button" onClick={() => setPage(page + 1)}>
                  Later
                </Anchor>
              )}
            </Group>
          )}
        </div>
      )}
    </Loaded>
  );
}

export function RunsTab({ component }: TabProps): ReactNode {
  const [page, setPage] = useState(1);
  const runs = useGet<Runs>('/handlers/runs', {
    query: { component: component.id, start: (page - 1) * PAGE_SIZE, max: PAGE_SIZE },
    live: true,
  });
  return (
    <Loaded query={runs}>
      {({ found, results }) => (
        <>
          <RunsTable brief runs={results} />
          <Pager page={page} size={PAGE_SIZE} found={found} onChange={setPage} />
        </>
      )}
    </Loaded>
  );
}
