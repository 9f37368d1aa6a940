import { Box, Group, Pagination, Table, Text, UnstyledButton, VisuallyHidden } from '@mantine/core';
import { IconArrowDown, IconArrowUp } from '@tabler/icons-react';
import type { MouseEvent, ReactNode } from 'react';
import { Link, useNavigate } from 'react-router';

export interface Column<Row> {
  title: string;
  cell: (row: Row) => ReactNode;
  /** The title is for screen readers only. */
  untitled?: boolean;
  align?: 'right';
  width?: number | string;
  wrap?: boolean;
  onSort?: () => void;
  sorted?: 'ascending' | 'descending';
}

interface DataTableProps<Row> {
  label: string;
  columns: Column<Row>[];
  rows: readonly Row[];
  rowKey: (row: Row) => string;
  /** Where a row leads. Its first cell becomes the link. */
  link?: (row: Row) => string;
  /** Shown under a row's link. */
  detail?: (row: Row) => ReactNode;
  /** Shown in place of a table without rows. */
  empty?: ReactNode;
  /** Columns keep their widths whatever the rows hold. */
  fixed?: boolean;
}

function Heading<Row>({ column }: { column: Column<Row> }): ReactNode {
  const { title, untitled, onSort, sorted } = column;
  if (untitled) return <VisuallyHidden>{title}</VisuallyHidden>;
  if (!onSort) return title;
  return (
    <UnstyledButton
      onClick={onSort}
      fz="inherit"
      display="inline-flex"
      style={{ alignItems: 'center', gap: 2 }}
    >
      {title}
      {sorted && (sorted === 'ascending' ? <IconArrowUp /> : <IconArrowDown />)}
    </UnstyledButton>
  );
}

/** Put it in a `<Panel flush>`. */
export function DataTable<Row>({
  label,
  columns,
  rows,
  rowKey,
  link,
  detail,
  empty,
  fixed,
}: DataTableProps<Row>): ReactNode {
  const navigate = useNavigate();
  if (rows.length === 0 && empty) return empty;

  function open({ target, currentTarget }: MouseEvent, row: Row): void {
    const clicked = target as Element;
    // React also bubbles clicks from the menus and dialogs that a cell has opened.
    if (!currentTarget.contains(clicked) || clicked.closest('a, button, input, label')) return;
    if (link && !getSelection()?.toString()) void navigate(link(row));
  }

  return (
    <Box pos="relative" style={{ overflowX: 'auto' }} tabIndex={link ? undefined : 0}>
      <Table
        className="data-table"
        aria-label={label}
        horizontalSpacing="sm"
        verticalSpacing={7}
        layout={fixed ? 'fixed' : undefined}
      >
        <Table.Thead>
          <Table.Tr>
            {columns.map((column, at) => (
              <Table.Th key={at} ta={column.align} w={column.width} aria-sort={column.sorted}>
                <Heading column={column} />
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.map((row) => (
            <Table.Tr key={rowKey(row)} data-opens={link && true} onClick={(event) => open(event, row)}>
              {columns.map(({ cell, align, wrap }, at) => (
                <Table.Td key={at} ta={align} data-wrap={wrap}>
                  {at === 0 && link ? (
                    <Text component={Link} to={link(row)} fw={500}>
                      {cell(row)}
                    </Text>
                  ) : (
                    cell(row)
                  )}
                  {at === 0 && detail?.(row)}
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Box>
  );
}

interface PagerProps {
  /** From 1. */
  page: number;
  size: number;
  found: number;
  /** There are more than `found`, which are still being counted. */
  more?: boolean;
  onChange: (page: number) => void;
}

export function Pager({ page, size, found, more, onChange }: PagerProps): ReactNode {
  if (found === 0) return null;
  const [first, last] = [Math.min(found, (page - 1) * size + 1), Math.min(found, page * size)];
  return (
    <Group justify="space-between" px="sm" mih={40} style={{ borderTop: '1px solid var(--sepal-line)' }}>
      <Text c="dimmed" size="xs">
        {first.toLocaleString()}–{last.toLocaleString()} of {more && 'more than '}
        {found.toLocaleString()}
      </Text>
      {(found > size || page > 1) && (
        <Pagination
          size="sm"
          total={Math.ceil(found / size)}
          value={page}
          onChange={onChange}
          getControlProps={(control) => ({ 'aria-label': `Go to the ${control} page` })}
        />
      )}
    </Group>
  );
}
