import type { AclEntry, Permission } from './acl.js';
import type { Category } from './components.js';
import { conditionHolds, parseCondition, type ConditionSubject } from './conditions.js';
import { refused } from './errors.js';
import { hasRole, isAdministrator, type Caller, type Role } from './identity.js';
import type { Model } from './model.js';
import { listOf } from './shape.js';
import { quote } from './text.js';

/** The first entry that names the caller decides everything. A DENY entry grants nothing. */
export function entriesGrant(entries: readonly AclEntry[], caller: Caller, permission: Permission): boolean {
  const deciding = entries.find((entry) =>
    listOf(entry.principal).some((principal) => principal === '*' || caller.authorities.includes(principal)),
  );
  return deciding?.grant === 'ALLOW' && listOf(deciding.permission).includes(permission);
}

/** `subject` is what a conditional ACL's rules look at. Without one, rules on tags or class do not hold. */
export function aclGrants(
  model: Model,
  aclId: string,
  caller: Caller,
  permission: Permission,
  subject?: ConditionSubject,
): boolean {
  if (isAdministrator(caller)) return true;
  const acl = model.acls.get(aclId);
  if (!acl?.rules?.length) return entriesGrant(acl?.entries ?? [], caller, permission);

  const rule = acl.rules.find(({ conditions = [] }) =>
    conditions
      .map(parseCondition)
      .every(
        (condition) =>
          (subject !== undefined || condition.on === 'authority') &&
          conditionHolds(condition, subject ?? { data: { classId: '' }, tags: [] }, caller.authorities),
      ),
  );
  return rule !== undefined && entriesGrant(model.acls.get(rule.aclId)?.entries ?? [], caller, permission);
}

export function mayOn(
  model: Model,
  caller: Caller,
  permission: Permission,
  component: ConditionSubject & { data: { ACL: string } },
): boolean {
  return aclGrants(model, component.data.ACL, caller, permission, component);
}

/** Refuses a caller who has none of the roles. */
export function requireRole(caller: Caller, roles: readonly Role[], doing: string, code = 'F00328'): void {
  if (roles.some((role) => hasRole(caller, role))) return;
  throw refused(code, `${quote(caller.id)} may not ${doing}. That takes the role ${roles.join(' or ')}.`);
}

/** The tags of a class on which the caller lacks a permission. Updating a tag takes reading it. */
export function tagsDenied(
  model: Model,
  caller: Caller,
  classId: string,
  permission: 'READ' | 'UPDATE',
): string[] {
  if (isAdministrator(caller)) return [];
  const denied: string[] = [];
  for (const { tagName, access } of model.tagReferences(classId).values()) {
    if (
      access?.length &&
      !(entriesGrant(access, caller, 'READ') && entriesGrant(access, caller, permission))
    ) {
      denied.push(tagName);
    }
  }
  return denied;
}

/** For each tag that the caller may not read everywhere in a category: the classes that hide it. */
export function hiddenTagClasses(model: Model, caller: Caller, category: Category): Map<string, string[]> {
  const hidden = new Map<string, string[]>();
  for (const { id } of model.classesOf(category)) {
    for (const tag of tagsDenied(model, caller, id, 'READ'))
      hidden.set(tag, [...(hidden.get(tag) ?? []), id]);
  }
  return hidden;
}

export function withoutHiddenTags<T extends ConditionSubject>(model: Model, caller: Caller, component: T): T {
  const hidden = tagsDenied(model, caller, component.data.classId, 'READ');
  return hidden.length === 0
    ? component
    : { ...component, tags: component.tags.filter(({ name }) => !hidden.includes(name)) };
}
