import { Button, Group } from '@mantine/core';
import { IconPlug, IconPlus } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Connector } from '#connectors';
import { useGet } from '../../../api/queries.js';
import { DataTable, type Column } from '../../../ui/data-table.js';
import { Page, Panel } from '../../../ui/page.js';
import { Empty, Loaded } from '../../../ui/states.js';
import { connectorLink } from '../links.js';
import { ConnectionStatus } from './connection.js';
import { AUTH_TYPES, needsConnecting, useConnectorStatus } from './connector.js';

function AccountStatus({ id }: { id: string }): ReactNode {
  const { data } = useConnectorStatus(id);
  return data && <ConnectionStatus status={data} />;
}

const webhooksOf = ({ methods }: Connector): number =>
  methods.filter(({ type }) => type === 'WEBHOOK').length;

const COLUMNS: Column<Connector>[] = [
  { title: 'Connector', cell: ({ id, name = id }) => name },
  { title: 'Base URL', wrap: true, cell: ({ baseUrl }) => baseUrl },
  {
    title: 'Authentication',
    cell: ({ id, auth }) => (
      <Group gap="xs" wrap="nowrap">
        {AUTH_TYPES[auth.type]}
        {needsConnecting(auth) && <AccountStatus id={id} />}
      </Group>
    ),
  },
  { title: 'Methods', align: 'right', cell: (connector) => connector.methods.length - webhooksOf(connector) },
  { title: 'Webhooks', align: 'right', cell: webhooksOf },
];

export function Component(): ReactNode {
  return (
    <Page
      title="Connectors"
      description="Other systems that handlers call, and that send webhooks here."
      actions={
        <Button component={Link} to="/connectors/new" leftSection={<IconPlus />}>
          New connector
        </Button>
      }
    >
      <Loaded query={useGet<Connector[]>('/connectors')}>
        {(connectors) => (
          <Panel flush>
            <DataTable
              label="Connectors"
              columns={COLUMNS}
              rows={connectors}
              rowKey={({ id }) => id}
              link={({ id }) => connectorLink(id)}
              empty={
                <Empty icon={IconPlug} title="No connector yet">
                  Describe an API once, with its authentication and methods. Scripts then use
                  api.connectors.call.
                </Empty>
              }
            />
          </Panel>
        )}
      </Loaded>
    </Page>
  );
}
