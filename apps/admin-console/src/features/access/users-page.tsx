import { Button, Checkbox, Group, PasswordInput, SimpleGrid, TextInput } from '@mantine/core';
import { IconUser } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { User } from '#domain';
import { api, path } from '../../api/client.js';
import { useHasRole } from '../../api/me.js';
import { useAction, useGet } from '../../api/queries.js';
import type { Column } from '../../ui/data-table.js';
import { DefinitionsPage, type FormProps } from '../../ui/definitions-page.js';
import { Loaded } from '../../ui/states.js';
import { IdInput } from '../model/naming-inputs.js';
import { MembershipInputs, Names } from './identity-inputs.js';

type Account = User & { password?: string };

function UserForm(props: FormProps<Account>): ReactNode {
  const { value, patch, isNew } = props;
  const mayUnlock = useHasRole('SYSTEM_ADMIN') && !isNew;
  const unlock = useAction(() => api.post(path`/unlock/${value.id}`), { done: 'The account is unlocked' });
  const text = (key: 'displayName' | 'firstname' | 'lastname' | 'mail', label: string): ReactNode => (
    <TextInput
      label={label}
      autoComplete="off"
      value={value[key] ?? ''}
      onChange={(event) => patch({ [key]: event.target.value || undefined })}
    />
  );
  return (
    <>
      <SimpleGrid cols={2} verticalSpacing="sm">
        <IdInput {...props} />
        {text('displayName', 'Display name')}
        {text('firstname', 'First name')}
        {text('lastname', 'Last name')}
        {text('mail', 'Email')}
        <PasswordInput
          label={isNew ? 'Password' : 'New password'}
          placeholder={isNew ? 'Needed to sign in' : 'Unchanged'}
          autoComplete="new-password"
          value={value.password ?? ''}
          onChange={(event) => patch({ password: event.target.value || undefined })}
        />
      </SimpleGrid>
      <Group justify="space-between">
        <Checkbox
          size="xs"
          label="The password has expired"
          checked={value.credentialsExpired ?? false}
          onChange={(event) => patch({ credentialsExpired: event.target.checked })}
        />
        {mayUnlock && (
          <Button
            variant="subtle"
            size="compact-xs"
            loading={unlock.isPending}
            onClick={() => unlock.mutate()}
          >
            Lift a lock-out
          </Button>
        )}
      </Group>
      <MembershipInputs value={value} patch={patch} />
    </>
  );
}

export function Component(): ReactNode {
  const users = useGet<User[]>('/users');
  // The list shows inherited memberships too. The form must not save those as the user's own.
  const resolved = new Map(
    useGet<User[]>('/users', { query: { resolveAuthorities: true } }).data?.map((user) => [user.id, user]),
  );
  const columns: Column<Account>[] = [
    { title: 'Id', cell: ({ id }) => id },
    {
      title: 'Name',
      cell: ({ displayName, firstname, lastname }) => displayName ?? [firstname, lastname].join(' '),
    },
    { title: 'Email', cell: ({ mail }) => mail },
    { title: 'Groups', wrap: true, cell: ({ id }) => <Names names={resolved.get(id)?.groups} /> },
    { title: 'Teams and roles', wrap: true, cell: ({ id }) => <Names names={resolved.get(id)?.profiles} /> },
  ];
  return (
    <Loaded query={users}>
      {(rows) => (
        <DefinitionsPage<Account>
          title="Users"
          description="Who can sign in to this scope."
          noun="user"
          icon={IconUser}
          base="/users"
          rows={rows}
          columns={columns}
          blank={{ id: '' }}
          form={UserForm}
          save={(user, isNew) => api.post(isNew ? '/users' : path`/users/${user.id}`, user)}
          remove={({ id }) => api.delete(path`/users/${id}`)}
        />
      )}
    </Loaded>
  );
}
