import { Alert, Anchor, Button, Center, Group, Loader, Stack, Text, ThemeIcon } from '@mantine/core';
import { IconAlertCircle, IconHandStop, IconInbox, type Icon } from '@tabler/icons-react';
import type { UseQueryResult } from '@tanstack/react-query';
import { use, type ReactNode } from 'react';
import { Link } from 'react-router';
import { ApiError, path } from '../api/client.js';
import { MeContext } from '../api/me.js';

export function Loading(): ReactNode {
  return (
    <Center p="xl" flex={1} role="status" aria-label="Loading">
      <Loader size="sm" />
    </Center>
  );
}

interface EmptyProps {
  title: string;
  icon?: Icon;
  children?: ReactNode;
  action?: ReactNode;
}

export function Empty({ title, icon: Symbol = IconInbox, children, action }: EmptyProps): ReactNode {
  return (
    <Stack align="center" gap={6} px="md" py={40} ta="center">
      <ThemeIcon variant="default" size={36} c="dimmed" mb={4}>
        <Symbol />
      </ThemeIcon>
      <Text fw={600}>{title}</Text>
      {children && (
        <Text c="dimmed" maw={420}>
          {children}
        </Text>
      )}
      {action && <Group mt="xs">{action}</Group>}
    </Stack>
  );
}

/** A failure in the server's own words. For a handler's, administrators get a link to the run. */
export function ErrorAlert({ error, onRetry }: { error: Error | null; onRetry?: () => void }): ReactNode {
  const administrator = use(MeContext)?.roles.includes('ADMIN');
  if (!error) return null;
  const { status, details } = error instanceof ApiError ? error : new ApiError(0, {});
  const vetoed = status === 422;
  return (
    <Alert
      color="red"
      p="sm"
      flex="none"
      icon={vetoed ? <IconHandStop /> : <IconAlertCircle />}
      title={vetoed ? 'Refused by a rule' : undefined}
    >
      <Stack gap={4} align="flex-start">
        <Text className="verbatim">{error.message}</Text>
        {administrator && details.handler && details.requestId && (
          <Anchor
            component={Link}
            to={path`/runs/${details.requestId}`}
            target="_blank"
            underline="always"
            c="inherit"
          >
            See the run of {details.handler}
          </Anchor>
        )}
        {status >= 500 && details.requestId && <Text size="xs">Request {details.requestId}</Text>}
        {onRetry && (
          <Button variant="default" size="xs" onClick={onRetry}>
            Try again
          </Button>
        )}
      </Stack>
    </Alert>
  );
}

interface LoadedProps<T> {
  query: UseQueryResult<T>;
  children: (data: T) => ReactNode;
}

/** A query's data, or its loading or error state. A failed refresh leaves the data, and any form on it, in place. */
export function Loaded<T>({ query, children }: LoadedProps<T>): ReactNode {
  if (query.data !== undefined) return children(query.data);
  return query.error ? <ErrorAlert error={query.error} onRetry={() => void query.refetch()} /> : <Loading />;
}
