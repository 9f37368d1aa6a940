import { Group, MultiSelect, TagsInput, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { ROLES, type User } from '#domain';
import { usePrincipals } from '../../api/people.js';
import { RowList } from '../../ui/row-list.js';
import { Status } from '../../ui/status.js';

type Shared = Pick<User, 'id' | 'groups' | 'profiles' | 'attributes'>;

/** What users and groups have in common: where they belong, and free attributes. */
export function MembershipInputs({
  value,
  patch,
}: {
  value: Shared;
  patch: (changes: Partial<Shared>) => void;
}): ReactNode {
  const { Groups, Teams } = usePrincipals();
  const { groups = [], profiles = [] } = value;
  return (
    <>
      <MultiSelect
        label="Groups"
        searchable
        data={[...new Set([...Groups, ...groups])].filter((id) => id !== value.id)}
        value={groups}
        onChange={(next) => patch({ groups: next })}
      />
      <MultiSelect
        label="Teams and roles"
        description="A group or a team may also list its own members."
        searchable
        data={[...new Set([...Teams, ...ROLES, ...profiles])]}
        value={profiles}
        onChange={(next) => patch({ profiles: next })}
      />
      <RowList
        title="Attributes"
        noun="attribute"
        rows={value.attributes}
        onChange={(attributes) => patch({ attributes })}
        blank={() => ({ name: '', values: [] as string[] })}
      >
        {({ name, values }, patchRow) => (
          <Group gap={6} grow align="flex-start">
            <TextInput
              aria-label="Attribute"
              placeholder="Name"
              required
              value={name}
              onChange={(event) => patchRow({ name: event.target.value })}
            />
            <TagsInput
              aria-label="Values"
              placeholder="Values"
              splitChars={[]}
              value={values}
              onChange={(next) => patchRow({ values: next })}
            />
          </Group>
        )}
      </RowList>
    </>
  );
}

const MOST_SHOWN = 8;

export function Names({ names = [] }: { names?: readonly string[] }): ReactNode {
  return (
    <Group gap={4}>
      {[...new Set(names)].slice(0, MOST_SHOWN).map((name) => (
        <Status key={name}>{name}</Status>
      ))}
      {names.length > MOST_SHOWN && `and ${names.length - MOST_SHOWN} more`}
    </Group>
  );
}
