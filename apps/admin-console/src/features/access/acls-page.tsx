import { Group, SegmentedControl, Select, Stack, TagsInput, Text, TextInput } from '@mantine/core';
import { IconShieldLock } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import { listOf, PERMISSIONS, type Acl } from '#domain';
import { labelOf, useModel } from '../../api/model.js';
import type { Column } from '../../ui/data-table.js';
import { DefinitionsPage, type FormProps } from '../../ui/definitions-page.js';
import { countOf } from '../../ui/format.js';
import { RowList } from '../../ui/row-list.js';
import { Status } from '../../ui/status.js';
import { useDefinitionApi } from '../model/definition-api.js';
import { IdInput } from '../model/naming-inputs.js';
import { AclEntries } from './acl-entries.js';

type Rule = NonNullable<Acl['rules']>[number];

function AclForm(props: FormProps<Acl>): ReactNode {
  const { value, patch } = props;
  const plain = [...useModel().acls.values()].filter(({ id, rules }) => !rules?.length && id !== value.id);
  const conditional = value.rules !== undefined && (value.rules.length > 0 || !value.entries);
  // What the other kind held comes back if the user switches again.
  const [aside, setAside] = useState<Pick<Acl, 'entries' | 'rules'>>({});
  function switchKind(): void {
    setAside(value);
    patch(
      conditional
        ? { entries: aside.entries ?? [], rules: undefined }
        : { entries: undefined, rules: aside.rules ?? [] },
    );
  }
  return (
    <>
      <Group grow align="flex-start">
        <IdInput {...props} />
        <TextInput
          label="Name"
          value={value.name ?? ''}
          onChange={(event) => patch({ name: event.target.value || undefined })}
        />
      </Group>
      <SegmentedControl
        aria-label="Kind"
        size="xs"
        w="fit-content"
        data={['Plain', 'Conditional']}
        value={conditional ? 'Conditional' : 'Plain'}
        onChange={switchKind}
      />
      {conditional ? (
        <RowList
          title="Rules"
          description="The first rule whose conditions all hold chooses the ACL that applies."
          noun="rule"
          boxed
          ordered
          rows={value.rules}
          onChange={(rules) => patch({ rules })}
          blank={(): Rule => ({ conditions: [], aclId: '' })}
        >
          {(rule, patchRule) => (
            <Stack gap={6}>
              <TagsInput
                label="When"
                placeholder="Always"
                description={
                  '${tags.X}==value, ${data.classid}==Class or ${user.authorities}.contains("name")'
                }
                splitChars={[]}
                value={rule.conditions ?? []}
                onChange={(conditions) => patchRule({ conditions })}
              />
              <Select
                label="Apply"
                required
                searchable
                data={plain.map(({ id }) => id)}
                value={rule.aclId || null}
                onChange={(aclId) => patchRule({ aclId: aclId ?? '' })}
              />
            </Stack>
          )}
        </RowList>
      ) : (
        <AclEntries
          title="Entries"
          description="The first entry that names a user decides all that they may do. Administrators pass every ACL."
          noun="entry"
          permissions={PERMISSIONS}
          entries={value.entries}
          onChange={(entries) => patch({ entries })}
        />
      )}
    </>
  );
}

function Summary({ acl: { entries = [], rules = [] } }: { acl: Acl }): ReactNode {
  if (rules.length > 0) return <Status tone="info">Conditional, {countOf(rules.length, 'rule')}</Status>;
  return (
    <Group gap={4}>
      {entries.flatMap(({ principal, grant }, at) =>
        listOf(principal).map((name) => (
          <Status key={`${at} ${name}`} tone={grant === 'DENY' ? 'bad' : 'neutral'}>
            {grant === 'DENY' && 'not '}
            {name === '*' ? 'Everyone' : name}
          </Status>
        )),
      )}
    </Group>
  );
}

export function Component(): ReactNode {
  const { acls, classes } = useModel();
  const columns: Column<Acl>[] = [
    { title: 'Id', cell: ({ id }) => id },
    { title: 'Name', wrap: true, cell: ({ name }) => name },
    { title: 'Who', wrap: true, cell: (acl) => <Summary acl={acl} /> },
    {
      title: 'Classes',
      wrap: true,
      cell: ({ id }) => (
        <Text c="dimmed" lineClamp={1}>
          {[...classes.values()]
            .filter(({ data }) => data.ACL === id)
            .map(labelOf)
            .join(', ')}
        </Text>
      ),
    },
  ];
  return (
    <DefinitionsPage<Acl>
      title="ACLs"
      description="Who may do what with a component."
      noun="ACL"
      icon={IconShieldLock}
      base="/acls"
      width={760}
      rows={[...acls.values()].sort((a, b) => a.id.localeCompare(b.id))}
      columns={columns}
      blank={{ id: '', entries: [{ principal: [], permission: ['READ'], grant: 'ALLOW' }] }}
      form={AclForm}
      {...useDefinitionApi<Acl>(() => '/acl')}
    />
  );
}
