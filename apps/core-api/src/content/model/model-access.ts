import { conflict, quote, requireRole, type SepalError } from '#domain';
import type { Definition } from '../../engine/configuration/scope-config.js';
import type { Operation } from '../../engine/operations/operation.js';

/** Functional administrators build the model. Only administrators delete from it. */
export function authorizeModelChange(op: Operation, next: Definition | undefined): void {
  if (next) requireRole(op.caller, ['ADMIN', 'FUNCTIONAL_ADMIN'], 'change the model');
  else requireRole(op.caller, ['ADMIN'], 'delete from the model', 'F00329');
}

/** `user` says what still uses the definition, if anything does. */
export function refuseIfUsed(noun: string, id: string, user: string | undefined): void {
  if (user) throw inUse(noun, id, user);
}

export function inUse(noun: string, id: string, user: string): SepalError {
  return conflict(
    'F00000',
    `The ${noun} ${quote(id)} is in use by ${user}, so it cannot be deleted. Change or delete that first.`,
  );
}

export function named(noun: string, definition: Definition | undefined): string | undefined {
  return definition && `the ${noun} ${quote(definition.id)}`;
}
