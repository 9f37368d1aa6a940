import { conflict, LIMITS, quote } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import { describe, isVisible } from '../components/component-access.js';
import type { StoredComponent } from '../components/components.repository.js';
import { binnedChildren, visibleChildren } from './children.repository.js';

/** Why a folder cannot be deleted, when its listing may be empty. `leaving` are the keys of what is deleted with it. */
export async function notEmpty(
  op: Operation,
  folder: StoredComponent,
  leaving: readonly string[],
): Promise<Error> {
  const refusal = (reason: string): Error =>
    conflict('F00119', `The folder ${quote(folder.component.id)} ${reason}`);
  const stays = ({ key }: StoredComponent): boolean => !leaving.includes(key);

  const { children } = await visibleChildren(op, folder.key, { start: 0, max: leaving.length + 1 });
  if (children.some(stays)) return refusal('has children. Remove them before deleting it.');

  const binned = await binnedChildren(op, folder.key, LIMITS.batchSize);
  const known = binned.find((child) => stays(child) && isVisible(op, child.component));
  if (!known) return refusal('has children that you may not read. Ask an administrator to remove them.');
  // A handler sees everything, and its error may reach a caller who does not.
  const child = op.run ? 'a child' : describe(known.component);
  return refusal(
    `still has ${child}, which is in the recovery bin. Remove it from the folder, or have it purged.`,
  );
}
