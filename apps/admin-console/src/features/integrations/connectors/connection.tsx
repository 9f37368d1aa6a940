import { Anchor, Button, Group, Paper, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Connector } from '#connectors';
import { api, path } from '../../../api/client.js';
import { useAction } from '../../../api/queries.js';
import { confirmAction } from '../../../ui/confirm.js';
import { formatDateTime } from '../../../ui/format.js';
import { ErrorAlert, Loaded } from '../../../ui/states.js';
import { Status } from '../../../ui/status.js';
import { CopyField } from '../parts/inputs.js';
import { needsConnecting, useConnectorStatus, type ConnectorStatus } from './connector.js';

export function ConnectionStatus({ status: { connected, error } }: { status: ConnectorStatus }): ReactNode {
  if (error) return <Status tone="bad">Renewal failed</Status>;
  return connected ? <Status tone="good">Connected</Status> : <Status tone="warning">Not connected</Status>;
}

function lifetimeOf({ expiresAt, refreshable }: ConnectorStatus): string {
  if (refreshable) return 'Its token renews itself.';
  return expiresAt ? `Until ${formatDateTime(expiresAt)}.` : '';
}

/** The token or session that a saved connector holds. */
export function Connection({
  connector: { id, auth },
  dirty,
}: {
  connector: Connector;
  dirty: boolean;
}): ReactNode {
  const route = path`/connectors/${id}/authorization`;
  const byHand = needsConnecting(auth);
  const connect = useAction(() => api.post<{ url: string }>(route), {
    onDone: ({ url }) => void open(url, '_blank', 'noopener'),
  });
  const disconnect = useAction(() => api.delete(route), {
    done: `Disconnected ${id}`,
    onDone: connect.reset,
  });
  const askToDisconnect = (): void =>
    confirmAction({
      title: `Disconnect ${id}?`,
      message: byHand ? 'Its calls fail until someone connects it again.' : 'Its next call signs in again.',
      verb: 'Disconnect',
      harmless: !byHand,
      onConfirm: disconnect.mutate,
    });

  return (
    <Paper withBorder p="sm" role="group" aria-label="Connection">
      <Loaded query={useConnectorStatus(id, true)}>
        {(status) => (
          <Stack gap="xs">
            <Group gap="xs" wrap="nowrap">
              {(byHand || status.connected || status.error) && <ConnectionStatus status={status} />}
              <Text size="xs" c="dimmed" flex={1}>
                {status.connected && lifetimeOf(status)}
                {!status.connected && !byHand && 'It signs in at its next call.'}
                {!status.connected && byHand && dirty && 'Save your changes first.'}
              </Text>
              {status.connected && (
                <Button size="xs" variant="default" loading={disconnect.isPending} onClick={askToDisconnect}>
                  Disconnect
                </Button>
              )}
              {byHand && (!status.connected || status.error) && (
                <Button
                  size="xs"
                  disabled={dirty}
                  loading={connect.isPending}
                  onClick={() => connect.mutate()}
                >
                  Connect
                </Button>
              )}
            </Group>
            {connect.data && !status.connected && (
              <Text size="xs" c="dimmed">
                Grant access in the new tab. If none opened,{' '}
                <Anchor href={connect.data.url} target="_blank" rel="noreferrer" underline="always">
                  go to the provider
                </Anchor>
                .
              </Text>
            )}
            {status.error && <ErrorAlert error={new Error(status.error)} />}
            {status.redirectUri && (
              <CopyField
                label="Redirect URI"
                description="Register it with the provider."
                value={status.redirectUri}
              />
            )}
          </Stack>
        )}
      </Loaded>
    </Paper>
  );
}
