import { SimpleGrid, TextInput } from '@mantine/core';
import { IconUsers } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { Group, User } from '#domain';
import { api, path } from '../../api/client.js';
import { useGet } from '../../api/queries.js';
import { PrincipalsInput } from '../../fields/principal-input.js';
import type { Column } from '../../ui/data-table.js';
import { DefinitionsPage, type FormProps } from '../../ui/definitions-page.js';
import { Loaded } from '../../ui/states.js';
import { IdInput } from '../model/naming-inputs.js';
import { MembershipInputs, Names } from './identity-inputs.js';

function GroupForm(props: FormProps<Group>): ReactNode {
  const { value, patch } = props;
  return (
    <>
      <SimpleGrid cols={2}>
        <IdInput {...props} />
        <TextInput
          label="Display name"
          value={value.displayName ?? ''}
          onChange={(event) => patch({ displayName: event.target.value || undefined })}
        />
      </SimpleGrid>
      <PrincipalsInput
        label="Members"
        kinds={['Users', 'Groups']}
        value={value.members ?? []}
        onChange={(members) => patch({ members })}
      />
      <MembershipInputs value={value} patch={patch} />
    </>
  );
}

export function Component(): ReactNode {
  const users = useGet<User[]>('/users').data ?? [];
  const joined = (id: string): string[] =>
    users.filter(({ groups }) => groups?.includes(id)).map((user) => user.id);
  const columns: Column<Group>[] = [
    { title: 'Id', cell: ({ id }) => id },
    { title: 'Name', cell: ({ displayName }) => displayName },
    {
      title: 'Members',
      wrap: true,
      cell: ({ id, members = [] }) => <Names names={[...members, ...joined(id)]} />,
    },
    { title: 'Teams and roles', wrap: true, cell: ({ profiles }) => <Names names={profiles} /> },
  ];
  return (
    <Loaded query={useGet<Group[]>('/groups')}>
      {(rows) => (
        <DefinitionsPage<Group>
          title="Groups"
          description="Sets of users and other groups, to name in ACLs and teams."
          noun="group"
          icon={IconUsers}
          base="/groups"
          rows={rows}
          columns={columns}
          blank={{ id: '' }}
          form={GroupForm}
          save={(group, isNew) => api.post(isNew ? '/groups' : path`/groups/${group.id}`, group)}
          remove={({ id }) => api.delete(path`/groups/${id}`)}
        />
      )}
    </Loaded>
  );
}
