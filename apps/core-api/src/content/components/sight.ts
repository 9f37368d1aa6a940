import type { Component, Reference } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import { isVisible } from './component-access.js';
import { referenceTopic } from './component-topics.js';
import { findByIds } from './components.repository.js';

/** What a component that another one names is to the caller. Replies must not tell `hidden` from `gone`. */
export type Sight = (reference: Reference) => 'visible' | 'hidden' | 'gone';

export async function sightOf(op: Operation, references: readonly Reference[]): Promise<Sight> {
  const known = new Map<string, 'visible' | 'hidden'>();
  for (const category of new Set(references.map((reference) => reference.category))) {
    const ids = new Set(
      references.filter((reference) => reference.category === category).map(({ id }) => id),
    );
    for (const { component } of await findByIds(op, category, [...ids]))
      known.set(referenceTopic(component), isVisible(op, component) ? 'visible' : 'hidden');
  }
  return (reference) => known.get(referenceTopic(reference)) ?? 'gone';
}

export function attachedTo({ attachments = [] }: Pick<Component, 'attachments'>): Reference[] {
  return attachments.flatMap(({ category = 'DOCUMENT', componentIds }) =>
    componentIds.map((id) => ({ category, id })),
  );
}
