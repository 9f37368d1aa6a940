import { PERMISSIONS } from '#domain';
import type { Body } from '../project.js';
import type { Field } from './field.js';
import type { Entry, Reading } from './reading.js';

function permissionsIn(field: Field | undefined): string[] | undefined {
  const named = field?.items().map((item) => item.choice([...PERMISSIONS, 'ALL']));
  return named?.includes('ALL') ? [...PERMISSIONS] : named;
}

/** In order, since the first entry that names a user decides: `principal: [permissions]`, or FlowerDocs' entries. */
export function readAclEntries(entries: Field): Body[] {
  const allowing = (field: Field): Body =>
    typeof field.value === 'string' && /^(none|deny)$/i.test(field.value)
      ? { principal: [field.name], permission: [...PERMISSIONS], grant: 'DENY' }
      : { principal: [field.name], permission: permissionsIn(field), grant: 'ALLOW' };

  return entries.items().flatMap((item) => {
    const keys = item.keys();
    if (!keys.has('principal', 'principals')) return item.entries().map(allowing);
    return {
      principal: keys.need('principal', 'principals')?.texts(),
      permission: permissionsIn(keys.need('permission', 'permissions')),
      grant: keys.take('grant')?.choice(['ALLOW', 'DENY']) ?? 'ALLOW',
      ...keys.rest(),
    };
  });
}

export function readAcl(reading: Reading, entry: Entry): Body {
  const { keys } = entry;
  const entries = keys.take('entries');
  const rules = keys.take('rules')?.items();
  return {
    name: keys.take('label', 'name')?.text(),
    entries: entries && readAclEntries(entries),
    rules: rules?.map((item) => {
      const rule = item.keys();
      return {
        conditions: rule.take('when', 'conditions')?.texts(),
        aclId: reading.resolve(entry, rule.need('acl', 'aclId')?.text() ?? '', 'acl'),
        ...rule.rest('type'),
      };
    }),
    ...keys.rest('type'),
  };
}

export function readIdentity({ suffix, keys }: Entry): Body {
  keys
    .take('password')
    ?.fail('A password does not belong in a project. Set it through the API or the console.');
  const isUser = suffix === 'user';
  const body = {
    displayName: keys.take('label', 'name', 'displayName')?.text(),
    mail: keys.take('mail', 'email')?.text(),
    groups: keys.take('groups')?.texts(),
    profiles: keys.take('teams', 'profiles')?.texts(),
    attributes: keys.take('attributes')?.value,
    members: isUser ? undefined : keys.take('members')?.texts(),
    ...(isUser && {
      firstname: keys.take('firstname')?.text(),
      lastname: keys.take('lastname')?.text(),
      credentialsExpired: keys.take('credentialsExpired')?.flag(),
    }),
  };
  keys.refuseRest();
  return body;
}

export function readTeam({ keys }: Entry): Body {
  return {
    name: keys.take('label', 'name')?.text(),
    principals: keys.take('members', 'principals')?.texts(),
    ...keys.rest('properties'),
  };
}
