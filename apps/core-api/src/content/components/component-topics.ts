import type { Component, Model, Reference } from '#domain';
import { topicsOfComponent } from '#search';
import type { NamedChange } from '../../engine/isolation/isolation.js';
import type { Operation } from '../../engine/operations/operation.js';

/** What is kept beside a component, and changes without it. */
type Part = 'children' | 'versions' | 'reservation';

export const partTopic = (part: Part, key: string): string => `${part} ${key}`;

export function changeOf(
  model: Model,
  before: Component | undefined,
  after: Component | undefined,
): NamedChange {
  const states = [before, after].filter((state) => state !== undefined);
  const topics = states.flatMap((state) => [referenceTopic(state), ...topicsOfComponent(model, state)]);
  return { topics, before, after };
}

/** A new text leaves the component as it is, so it does not concern those who read that by its id. */
export function textChangeOf(model: Model, document: Component): NamedChange {
  return { topics: topicsOfComponent(model, document), before: document, after: document };
}

export const referenceTopic = ({ category, id }: Reference): string => `${category} ${id}`;

export function notePartChanges(op: Operation, part: Part, keys: readonly string[]): void {
  for (const key of keys) op.noteChange({ topics: [partTopic(part, key)] });
}
