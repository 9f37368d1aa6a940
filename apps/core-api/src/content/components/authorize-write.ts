import { isDeepStrictEqual } from 'node:util';
import {
  changesBetween,
  conflict,
  isAdministrator,
  mayOn,
  PERMISSIONS,
  quote,
  refused,
  tagsDenied,
  tagValues,
  type Component,
  type ComponentInput,
  type Permission,
} from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import {
  describe,
  isBinned,
  requireBinManager,
  requireCreation,
  requireOpen,
  requirePermission,
} from './component-access.js';

/** What nobody gains by moving a component to another ACL. CREATE concerns classes only. */
const GUARDED = PERMISSIONS.filter((permission) => permission !== 'CREATE');

export function authorizeCreate(op: Operation, created: Component): void {
  requireCreation(op, created.category, created.data.classId);
  if (isBinned(created)) requirePermission(op, 'DELETE', created);
}

/** Moving a component to the bin, or out of it, has its own rights. Anything else in the same update needs UPDATE. */
export function authorizeUpdate(op: Operation, old: Component, next: Component): void {
  const onlyStatus = (): boolean =>
    changesBetween(old, { ...next, data: { ...next.data, status: old.data.status } }).length === 0;
  if (isBinned(old)) requireBinManager(op, 'restore or change what is in the recovery bin');
  else if (isBinned(next)) requirePermission(op, 'DELETE', old);
  if (isBinned(old) === isBinned(next) || !onlyStatus()) requirePermission(op, 'UPDATE', old);

  const may = (permission: Permission, component: Component): boolean =>
    mayOn(op.model, op.caller, permission, component);
  const gained =
    next.data.ACL === old.data.ACL
      ? undefined
      : GUARDED.find((permission) => may(permission, next) && !may(permission, old));
  if (gained) {
    const reason = `The ACL ${quote(next.data.ACL)} would give ${quote(op.user)} ${gained} on ${describe(old)}. Ask someone who has that to change the ACL.`;
    throw refused('F00308', reason, { field: 'data.ACL' });
  }

  // Nobody could ever mend or remove a component that was closed by mistake, were it not for this.
  const reopening = next.data.status !== 'CLOSED' && isAdministrator(op.caller) && onlyStatus();
  if (old.data.status === 'CLOSED' && !reopening) requireOpen(old);
  if (next.data.classId !== old.data.classId) requireCreation(op, next.category, next.data.classId, 'F00308');
}

export function authorizeDelete(op: Operation, targets: Component): void {
  if (isBinned(targets)) requireBinManager(op, 'purge the recovery bin');
  else requirePermission(op, 'DELETE', targets);
  if (targets.data.status === 'CLOSED')
    throw conflict('F00309', `No one may delete ${describe(targets)}: it is closed.`);
}

/** The input with the tags that the caller may not update as they are stored. Refuses an attempt to set one. */
export function keepProtectedTags(op: Operation, input: ComponentInput, old?: Component): ComponentInput {
  const denied = (classId: string | undefined, permission: 'READ' | 'UPDATE'): string[] =>
    classId === undefined ? [] : tagsDenied(op.model, op.caller, classId, permission);
  const [oldClass, newClass] = [old?.data.classId, input.data.classId];
  const locked = new Set([...denied(oldClass, 'UPDATE'), ...denied(newClass, 'UPDATE')]);
  if (locked.size === 0) return input;

  const stored = old ?? { tags: [] };
  const hidden = denied(oldClass, 'READ');
  for (const name of locked) {
    const given = tagValues(input, name);
    // A right guess at a hidden value must not be told from a wrong one.
    const changed =
      given.length > 0 && (hidden.includes(name) || !isDeepStrictEqual(given, tagValues(stored, name)));
    const revealed = hidden.includes(name) && !denied(newClass, 'READ').includes(name);
    if (changed || revealed) {
      const remedy = changed ? 'Leave it out.' : 'So the class, which protects it, cannot be changed.';
      throw refused(
        old ? 'F00308' : 'F00306',
        `${quote(op.user)} may not set the tag ${quote(name)}. ${remedy}`,
        { field: name },
      );
    }
  }
  const open = input.tags.filter(({ name }) => !locked.has(name));
  return { ...input, tags: [...open, ...stored.tags.filter(({ name }) => locked.has(name))] };
}
