import {
  absent,
  aclGrants,
  type Category,
  type Component,
  conflict,
  hasRole,
  isAdministrator,
  isRegistration,
  mayOn,
  nounOf,
  type Permission,
  quote,
  type Reference,
  refused,
  requireRole,
} from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import { referenceTopic } from './component-topics.js';
import { findByIds, type StoredComponent } from './components.repository.js';

const REFUSAL_CODES: Partial<Record<Permission, string>> = {
  UPDATE: 'F00308',
  DELETE: 'F00309',
  READ_CONTENT: 'F00702',
  UPDATE_CONTENT: 'F00325',
  DELETE_CONTENT: 'F00325',
  APPLY_ANSWER: 'F00412',
  ASSIGN: 'F00420',
  APPROPRIATE: 'F00421',
  APPROPRIATE_ALREADY_ASSIGNED: 'F00422',
};

/** For messages: `the document "lease-42"`. */
export function describe({ category, id }: Reference): string {
  return `the ${nounOf(category)} ${quote(id)}`;
}

export function isBinned(component: Component): boolean {
  return component.data.status === 'DELETED';
}

export function isVisible({ model, caller }: Operation, component: Component): boolean {
  if (isRegistration(component)) return isAdministrator(caller);
  return (
    mayOn(model, caller, 'READ', component) || (isBinned(component) && hasRole(caller, 'RECOVERYBIN_MANAGER'))
  );
}

export function noSuchComponent({ category, id }: Reference): Error {
  return absent(
    category === 'TASK' ? 'T00103' : 'F00012',
    `There is no ${nounOf(category)} ${quote(id)}, or you may not read it.`,
  );
}

export type Finder = typeof findByIds;

/** The components in the order of `ids`. One that the caller may not read is as absent as one that is not there. */
export async function loadVisible(
  op: Operation,
  category: Category,
  ids: readonly string[],
  find: Finder = findByIds,
): Promise<StoredComponent[]> {
  const read = await op.noteRead(ids.map((id) => referenceTopic({ category, id })));
  const found = new Map((await find(op, category, ids)).map((stored) => [stored.component.id, stored]));
  if (read) read.found = found.size > 0;
  return ids.map((id) => {
    const stored = found.get(id);
    if (!stored || !isVisible(op, stored.component)) throw noSuchComponent({ category, id });
    return stored;
  });
}

export async function loadOne(
  op: Operation,
  { category, id }: Reference,
  find?: Finder,
): Promise<StoredComponent> {
  const [stored] = (await loadVisible(op, category, [id], find)) as [StoredComponent];
  return stored;
}

/** References of any categories, in their order. */
export async function loadReferenced(
  op: Operation,
  references: readonly Reference[],
  find?: Finder,
): Promise<StoredComponent[]> {
  const loaded = new Map<string, StoredComponent>();
  for (const category of [...new Set(references.map((reference) => reference.category))].sort()) {
    const ids = references.filter((reference) => reference.category === category).map(({ id }) => id);
    for (const stored of await loadVisible(op, category, ids, find))
      loaded.set(`${category} ${stored.component.id}`, stored);
  }
  return references.flatMap(({ category, id }) => loaded.get(`${category} ${id}`) ?? []);
}

export function requirePermission(
  op: Operation,
  permission: Permission,
  component: Component,
  code = REFUSAL_CODES[permission],
): void {
  if (mayOn(op.model, op.caller, permission, component)) return;
  const reason = `${quote(op.user)} lacks ${permission} on ${describe(component)}. Grant it in the ACL ${quote(component.data.ACL)}.`;
  throw refused(code ?? 'F00000', reason);
}

/** Creating is governed by the class's ACL. */
export function requireCreation(op: Operation, category: Category, classId: string, code = 'F00306'): void {
  if (isRegistration({ data: { classId } })) requireRole(op.caller, ['ADMIN'], 'register handlers', code);
  const { ACL } = op.model.classFor(category, classId).data;
  if (aclGrants(op.model, ACL, op.caller, 'CREATE')) return;
  throw refused(
    code,
    `${quote(op.user)} lacks CREATE on the class ${quote(classId)}. Grant it in the ACL ${quote(ACL)}.`,
  );
}

export function requireBinManager(op: Operation, doing: string): void {
  requireRole(op.caller, ['RECOVERYBIN_MANAGER'], doing);
}

/** Refuses to change a component that is closed or in the recovery bin. */
export function requireOpen(component: Component): void {
  if (component.data.status === 'CLOSED')
    throw conflict('F01601', `No change can be made to ${describe(component)}: it is closed.`);
  if (isBinned(component))
    throw conflict(
      'F00000',
      `No change can be made to ${describe(component)} in the recovery bin. Restore it first.`,
    );
}
