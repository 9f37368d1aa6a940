import { Anchor, Box, Group, Paper, Text, Title, type PaperProps } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { Link } from 'react-router';

interface PageProps {
  title: string;
  description?: ReactNode;
  /** The list that this page belongs to. */
  parent?: { label: string; to: string };
  /** Shown after the title. */
  badges?: ReactNode;
  actions?: ReactNode;
  /** Takes the window's height, for pages whose parts scroll by themselves. */
  fill?: boolean;
  children: ReactNode;
}

export function Page({ title, description, parent, badges, actions, fill, children }: PageProps): ReactNode {
  useDocumentTitle(`${title} · Sepal`);
  return (
    <div className="page" data-fill={fill}>
      <Group justify="space-between" align="flex-start" wrap="nowrap">
        <Box miw={0}>
          <Group gap="xs" wrap="nowrap" mih={32}>
            {parent && (
              <Text fz="xl" c="dimmed" flex="none">
                <Anchor component={Link} to={parent.to} c="dimmed" mr="xs">
                  {parent.label}
                </Anchor>
                /
              </Text>
            )}
            <Title order={1} lineClamp={1} title={title}>
              {title}
            </Title>
            {badges}
          </Group>
          {description && (
            <Text c="dimmed" component="div">
              {description}
            </Text>
          )}
        </Box>
        <Group gap="xs" wrap="nowrap" flex="none">
          {actions}
        </Group>
      </Group>
      {children}
    </div>
  );
}

interface PanelProps extends PaperProps {
  title?: string;
  actions?: ReactNode;
  /** No padding: for a table or an editor. */
  flush?: boolean;
  children: ReactNode;
}

/** A bordered part of a page. */
export function Panel({ title, actions, flush, children, ...paper }: PanelProps): ReactNode {
  return (
    <Paper withBorder miw={0} {...paper} style={{ overflow: 'clip' }}>
      {title && (
        <div className="panel-head">
          <Title order={2} size="h3" lineClamp={1}>
            {title}
          </Title>
          <Group gap="xs" wrap="nowrap">
            {actions}
          </Group>
        </div>
      )}
      {flush ? children : <Box p="sm">{children}</Box>}
    </Paper>
  );
}
