import { Box, Button, Group, Paper, Stack, Text, Title } from '@mantine/core';
import { IconArrowDown, IconArrowUp, IconPlus, IconX } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { IconButton } from './icon-button.js';

interface RowListProps<T> {
  title?: string;
  description?: string;
  /** What one row is called, in lower case. */
  noun: string;
  rows: readonly T[] | undefined;
  onChange: (rows: T[]) => void;
  blank: () => T;
  /** Their order counts, so they can be moved. */
  ordered?: boolean;
  /** Each row has a border: for rows of several lines. */
  boxed?: boolean;
  /** Shown beside the button that adds a row. */
  actions?: ReactNode;
  /** `patch` keeps the keys that it is not given. */
  children: (row: T, patch: (changes: Partial<T>) => void, index: number) => ReactNode;
}

/** A list in a form, whose rows can be added, edited, moved and removed. */
export function RowList<T extends object>(props: RowListProps<T>): ReactNode {
  const { title, description, noun, rows = [], onChange, blank, ordered, boxed, actions, children } = props;
  const move = (from: number, to: number): void =>
    onChange(rows.toSpliced(from, 1).toSpliced(to, 0, rows[from] as T));
  return (
    <Stack gap={6}>
      {(title ?? description) && (
        <div>
          {title && <Title order={3}>{title}</Title>}
          {description && (
            <Text c="dimmed" size="xs">
              {description}
            </Text>
          )}
        </div>
      )}
      {rows.map((row, at) => (
        <Paper key={at} withBorder={boxed} p={boxed ? 'xs' : 0} role="group" aria-label={`${noun} ${at + 1}`}>
          <Group gap={6} wrap="nowrap" align="flex-start">
            <Box flex={1} miw={0}>
              {children(row, (changes) => onChange(rows.with(at, { ...row, ...changes })), at)}
            </Box>
            <Group gap={0} wrap="nowrap" mt={2}>
              {ordered && (
                <>
                  <IconButton
                    label="Move up"
                    icon={IconArrowUp}
                    bg="none"
                    disabled={at === 0}
                    onClick={() => move(at, at - 1)}
                  />
                  <IconButton
                    label="Move down"
                    icon={IconArrowDown}
                    bg="none"
                    disabled={at === rows.length - 1}
                    onClick={() => move(at, at + 1)}
                  />
                </>
              )}
              <IconButton
                label={`Remove ${noun}`}
                icon={IconX}
                onClick={() => onChange(rows.toSpliced(at, 1))}
              />
            </Group>
          </Group>
        </Paper>
      ))}
      <Group gap="xs">
        <Button
          variant="default"
          size="xs"
          leftSection={<IconPlus />}
          onClick={() => onChange([...rows, blank()])}
        >
          Add {noun}
        </Button>
        {actions}
      </Group>
    </Stack>
  );
}
