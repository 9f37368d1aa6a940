import { isDeepStrictEqual } from 'node:util';
import { type ClassHandler, type ComponentClass, isAdministrator, requireRole } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';

/** A class as this caller may see it. */
export function withoutHiddenHandlers(op: Operation, definition: ComponentClass): ComponentClass {
  if (!definition.handlers || isAdministrator(op.caller)) return definition;
  const shown = { ...definition };
  delete shown.handlers;
  return shown;
}

/** Handlers act as administrators. Anyone else can neither give them nor, by leaving them out, remove them. */
export function keepClassHandlers(
  op: Operation,
  given: ComponentClass,
  old?: ComponentClass,
): ComponentClass {
  if (isAdministrator(op.caller)) return given;
  if (given.handlers?.length) requireRole(op.caller, ['ADMIN'], "change a class's handlers");
  const inherited = (parent?: string): ClassHandler[] =>
    op.model.lineage(parent ?? '').flatMap(({ handlers = [] }) => handlers);
  if (old && !isDeepStrictEqual(inherited(old.extends), inherited(given.extends)))
    requireRole(op.caller, ['ADMIN'], 'change which handlers a class inherits');
  return old?.handlers ? { ...given, handlers: old.handlers } : given;
}
