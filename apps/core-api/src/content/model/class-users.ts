import { type ComponentClass, quote } from '#domain';
import { type ScopeConfig, WORKFLOWS } from '../../engine/configuration/scope-config.js';
import type { Operation } from '../../engine/operations/operation.js';
import type { Transaction } from '../../engine/operations/transaction.js';
import { CLASS_RULES } from './class-rules.js';
import { named } from './model-access.js';

const postponing = new WeakSet<Transaction>();

/** For writes that remove, one by one, classes that may name each other. The caller asks `definitionUsing` at the end. */
export function withClassUsersUnchecked<T>({ transaction }: Operation, work: () => Promise<T>): Promise<T> {
  postponing.add(transaction);
  return work().finally(() => postponing.delete(transaction));
}

export function isCheckPostponed({ transaction }: Operation): boolean {
  return postponing.has(transaction);
}

/**
 * A definition that cannot do without a class that has gone, or has left its category.
 * A folder's allowed children and dynamic handlers can: their mention of it only stops matching.
 */
export function definitionUsing(
  { config, transaction }: Operation,
  gone: ComponentClass,
): string | undefined {
  if (postponing.has(transaction)) return undefined;
  return (
    workflowUsing(config, gone) ??
    slotUsing(config, gone) ??
    [...CLASS_RULES].map((rule) => rule.using(config, gone)).find(Boolean)
  );
}

/** It could not be saved again, nor deployed from an export. */
function workflowUsing(config: ScopeConfig, { id }: ComponentClass): string | undefined {
  return named(
    'workflow',
    config
      .all(WORKFLOWS)
      .find(({ startTaskClass, taskClasses }) => startTaskClass === id || taskClasses?.includes(id)),
  );
}

/** It could never be filled. If it is required, no such task could be made. */
function slotUsing(config: ScopeConfig, { id }: ComponentClass): string | undefined {
  const successor = config.model.classes.get(id);
  for (const task of config.model.classesOf('TASK')) {
    const slot = task.children?.find(
      ({ classId, category }) =>
        classId === id && !(successor && (category ?? successor.category) === successor.category),
    );
    if (slot) return `the attachment slot ${quote(slot.id)} of the class ${quote(task.id)}`;
  }
  return undefined;
}
