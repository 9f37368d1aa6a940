import { type Acl, aclSchema, invalid, parseCondition, quote } from '#domain';
import { ACLS, CLASSES, SCOPE } from '../../engine/configuration/scope-config.js';
import type { DefinitionKind } from '../../engine/definitions/definition-kind.js';
import { describe } from '../components/component-access.js';
import { findOneUsing } from '../components/components.repository.js';
import { authorizeModelChange, named, refuseIfUsed } from './model-access.js';

export const ACL_KIND: DefinitionKind<Acl> = {
  objectType: 'ACL',
  noun: 'ACL',
  collection: ACLS,
  schema: aclSchema,
  codes: {
    absent: 'T01002',
    taken: 'T00108',
    empty: 'F00301',
    fields: { 'entries.grant': 'F00319', 'entries.principal': 'F00320', 'entries.permission': 'F00321' },
  },
  usedByComponents: true,
  authorize: authorizeModelChange,

  saved({ config }, { id, entries = [], rules = [] }) {
    if (entries.length === 0 && rules.length === 0)
      throw invalid('F00318', `The ACL ${quote(id)} has no entries. Give it at least one.`, {
        field: 'entries',
      });
    if (entries.length > 0 && rules.length > 0)
      throw invalid('F00000', `The ACL ${quote(id)} has both entries and rules. Keep one or the other.`);
    for (const { conditions = [] } of rules) conditions.forEach(parseCondition);

    // All of them, since this one may be the plain ACL that another's rule names.
    for (const acl of config.all(ACLS)) {
      const broken = acl.rules?.find(({ aclId }) => !config.get(ACLS, aclId)?.entries?.length);
      if (broken)
        throw invalid(
          'F00322',
          `A rule of the ACL ${quote(acl.id)} names ${quote(broken.aclId)}, which must be an ACL with entries.`,
          { field: 'rules' },
        );
    }
  },

  async removed(op, { id }) {
    const { config } = op;
    const user =
      named(
        'class',
        config.all(CLASSES).find(({ data }) => data.ACL === id),
      ) ??
      named(
        'ACL',
        config.all(ACLS).find(({ rules }) => rules?.some(({ aclId }) => aclId === id)),
      ) ??
      named(
        'scope',
        config.all(SCOPE).find(({ data }) => data?.ACL === id),
      );
    refuseIfUsed('ACL', id, user);
    const component = await findOneUsing(op, 'acl', id);
    refuseIfUsed('ACL', id, component && describe(component));
  },
};
