import { Button, Checkbox, Group, Select, SimpleGrid, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { listOf, type AclEntry, type Permission } from '#domain';
import { PrincipalsInput } from '../../fields/principal-input.js';
import { humanize } from '../../ui/format.js';
import { RowList } from '../../ui/row-list.js';

const GRANTS = [
  { value: 'ALLOW', label: 'Allow' },
  { value: 'DENY', label: 'Deny' },
];
const READING: Permission[] = ['READ', 'READ_CONTENT', 'DOWNLOAD_CONTENT', 'READ_HISTORY'];
const FEW = 3;

interface AclEntriesProps {
  title: string;
  description: string;
  noun: string;
  permissions: readonly Permission[];
  entries: AclEntry[] | undefined;
  onChange: (entries: AclEntry[]) => void;
}

export function AclEntries({ permissions, entries, ...list }: AclEntriesProps): ReactNode {
  return (
    <RowList
      {...list}
      boxed
      ordered
      rows={entries}
      blank={(): AclEntry => ({ principal: [], permission: ['READ'], grant: 'ALLOW' })}
    >
      {(entry, patch) => {
        const [principals, granted] = [listOf(entry.principal), listOf(entry.permission)];
        const preset = (label: string, permission: readonly Permission[]): ReactNode => (
          <Button variant="subtle" size="compact-xs" onClick={() => patch({ permission: [...permission] })}>
            {label}
          </Button>
        );
        return (
          <Stack gap="xs">
            <Group gap={6} wrap="nowrap" align="flex-start">
              <Select
                aria-label="Grant"
                w={88}
                allowDeselect={false}
                data={GRANTS}
                value={entry.grant}
                onChange={(grant) => patch({ grant: grant === 'DENY' ? 'DENY' : 'ALLOW' })}
              />
              <PrincipalsInput
                aria-label="Who"
                placeholder={principals.length > 0 ? undefined : 'Users, groups, teams or *'}
                flex={1}
                everyone
                required={principals.length === 0}
                value={principals}
                onChange={(principal) => patch({ principal })}
              />
            </Group>
            {entry.grant === 'DENY' ? (
              <Text size="xs" c="dimmed">
                They get no permission, whatever follows.
              </Text>
            ) : (
              <SimpleGrid cols={FEW} spacing={6} verticalSpacing={6}>
                {permissions.map((one) => (
                  <Checkbox
                    key={one}
                    size="xs"
                    label={humanize(one)}
                    checked={granted.includes(one)}
                    onChange={({ target }) =>
                      patch({
                        permission: target.checked
                          ? [...granted, one]
                          : granted.filter((other) => other !== one),
                      })
                    }
                  />
                ))}
              </SimpleGrid>
            )}
            {entry.grant === 'ALLOW' && permissions.length > FEW && (
              <Group gap={4}>
                {preset('Reading only', READING)}
                {preset('Everything', permissions)}
              </Group>
            )}
          </Stack>
        );
      }}
    </RowList>
  );
}
