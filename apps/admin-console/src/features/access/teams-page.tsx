import { Autocomplete, Group, SimpleGrid, TextInput } from '@mantine/core';
import { IconUsersGroup } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { isRole, ROLES, type Scope, type Team } from '#domain';
import { api, only, path } from '../../api/client.js';
import { useMe } from '../../api/me.js';
import { useScope } from '../../api/people.js';
import { PrincipalsInput } from '../../fields/principal-input.js';
import type { Column } from '../../ui/data-table.js';
import { DefinitionsPage, type FormProps } from '../../ui/definitions-page.js';
import { RowList } from '../../ui/row-list.js';
import { Loaded } from '../../ui/states.js';
import { Status } from '../../ui/status.js';
import { IdInput } from '../model/naming-inputs.js';
import { Names } from './identity-inputs.js';

type Property = NonNullable<Team['properties']>[number];

const COLUMNS: Column<Team>[] = [
  { title: 'Id', cell: ({ id }) => id },
  { title: 'Name', cell: ({ name }) => name },
  {
    title: 'Kind',
    cell: ({ id }) => (isRole(id) ? <Status tone="info">Role</Status> : <Status>Team</Status>),
  },
  { title: 'Members', wrap: true, cell: ({ principals }) => <Names names={principals} /> },
];

function TeamForm(props: FormProps<Team>): ReactNode {
  const { value, patch, isNew } = props;
  return (
    <>
      <SimpleGrid cols={2}>
        {isNew ? (
          <Autocomplete
            label="Id"
            description="Any name, or that of a role."
            required
            data={[...ROLES]}
            value={value.id}
            onChange={(id) => patch({ id })}
          />
        ) : (
          <IdInput {...props} />
        )}
        <TextInput
          label="Name"
          value={value.name ?? ''}
          onChange={(event) => patch({ name: event.target.value || undefined })}
        />
      </SimpleGrid>
      <PrincipalsInput
        label="Members"
        kinds={['Users', 'Groups']}
        value={value.principals ?? []}
        onChange={(principals) => patch({ principals })}
      />
      <RowList
        title="Properties"
        noun="property"
        rows={value.properties}
        onChange={(properties) => patch({ properties })}
        blank={(): Property => ({ name: '' })}
      >
        {(property, patchRow) => (
          <Group gap={6} grow>
            <TextInput
              aria-label="Property"
              placeholder="Name"
              required
              value={property.name}
              onChange={(event) => patchRow({ name: event.target.value })}
            />
            <TextInput
              aria-label="Value"
              placeholder="Value"
              value={property.value ?? ''}
              onChange={(event) => patchRow({ value: event.target.value })}
            />
          </Group>
        )}
      </RowList>
    </>
  );
}

export function Component(): ReactNode {
  const route = path`/scope/${useMe().scope}`;

  /** Teams are saved with their whole scope, so it is read afresh: another's change to it is kept. */
  async function changeTeams(change: (teams: Team[]) => Team[]): Promise<void> {
    const scope = only(await api.get<Scope[]>(route));
    await api.post(route, [
      { ...scope, people: { ...scope.people, profiles: change(scope.people?.profiles ?? []) } },
    ]);
  }
  function withTeam(teams: Team[], team: Team, isNew: boolean): Team[] {
    const at = teams.findIndex(({ id }) => id === team.id);
    if (isNew && at >= 0) throw new Error(`The team "${team.id}" already exists. Choose another id.`);
    return at < 0 ? [...teams, team] : teams.with(at, team);
  }

  return (
    <Loaded query={useScope()}>
      {([scope]) => (
        <DefinitionsPage<Team>
          title="Teams"
          description="Users and groups that share a job. A team named after a role gives that role."
          noun="team"
          icon={IconUsersGroup}
          base="/teams"
          rows={scope?.people?.profiles ?? []}
          columns={COLUMNS}
          blank={{ id: '' }}
          form={TeamForm}
          save={(team, isNew) => changeTeams((teams) => withTeam(teams, team, isNew))}
          remove={(team) => changeTeams((teams) => teams.filter(({ id }) => id !== team.id))}
        />
      )}
    </Loaded>
  );
}
