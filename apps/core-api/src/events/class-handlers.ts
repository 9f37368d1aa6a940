import { isDeepStrictEqual } from 'node:util';
import {
  firstRepeated,
  invalid,
  isAdministrator,
  quote,
  requireRole,
  type ClassHandler,
  type ComponentClass,
} from '#domain';
import type { Operation } from '../operations/operation.js';
import { checkScript } from '../scripts/linking.js';
import { requirePossibleEvent } from './event-names.js';

/** What the run log calls it. */
export function classHandlerId(classId: string, { name }: ClassHandler): string {
  return `${classId}.${name}`;
}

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

export function checkClassHandlers(op: Operation, { id, handlers = [] }: ComponentClass): void {
  const repeated = firstRepeated(handlers.map(({ name }) => name));
  if (repeated !== undefined) {
    throw invalid('F00000', `The class ${quote(id)} has two handlers named ${quote(repeated)}. Rename one.`, {
      field: 'handlers',
    });
  }
  for (const name of handlers.flatMap(({ events }) => events)) requirePossibleEvent(op.model, name);
  for (const handler of handlers)
    checkScript(op.config, {
      name: classHandlerId(id, handler),
      source: handler.script,
      module: handler.module,
    });
}
