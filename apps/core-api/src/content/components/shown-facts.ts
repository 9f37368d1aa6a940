import {
  type Attachment,
  attachmentSchema,
  CATEGORIES,
  type Component,
  type Fact,
  isAdministrator,
  type Reference,
  VALUE_SEPARATOR,
} from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import { readableInPast } from './shown.js';
import { attachedTo, type Sight, sightOf } from './sight.js';

type Field = Fact['updatedFields'][number];

const BETWEEN_ATTACHMENTS = new RegExp(`(?<=\\})${VALUE_SEPARATOR}(?=\\{")`);

/** A component's facts without the tags, the children and the attachments that the caller may not read. */
export async function shownFacts(op: Operation, component: Component, facts: Fact[]): Promise<Fact[]> {
  if (isAdministrator(op.caller)) return facts;
  const readable = readableInPast(op, component);
  const named = facts.flatMap((fact) =>
    fact.updatedFields.flatMap((field) => [
      ...(childrenIn(fact, field) ?? []).flatMap(bearersOf),
      ...attachedTo({ attachments: attachmentsIn(fact, field) }),
    ]),
  );
  const sight = await sightOf(op, named);
  return facts.map((fact) => ({
    ...fact,
    updatedFields: fact.updatedFields
      .filter(({ name }) => readable(name))
      .flatMap((field) => shownField(fact, field, sight)),
  }));
}

function shownField(fact: Fact, field: Field, sight: Sight): Field[] {
  const values =
    childrenIn(fact, field)?.filter((id) => {
      const bearers = bearersOf(id).map(sight);
      return bearers.includes('visible') && !bearers.includes('hidden');
    }) ??
    attachmentsIn(fact, field)?.map(({ category = 'DOCUMENT', componentIds, id: slot, order }) => {
      const visible = componentIds.filter((id) => sight({ category, id }) === 'visible');
      return JSON.stringify({ category, componentIds: visible, id: slot, order });
    });
  if (!values) return [field];
  return values.length > 0 ? [{ ...field, value: values.join(VALUE_SEPARATOR) }] : [];
}

/** A fact names a child without its category, so the id may be that of a component of any. */
function bearersOf(id: string): Reference[] {
  return CATEGORIES.map((category) => ({ category, id }));
}

function childrenIn({ action }: Fact, { name, value }: Field): string[] | undefined {
  const isContent = action === 'ADD_CONTENT' || action === 'DELETE_CONTENT';
  return isContent && name === 'children' ? value.split(VALUE_SEPARATOR) : undefined;
}

function attachmentsIn({ objectType }: Fact, { name, value }: Field): Attachment[] | undefined {
  if (objectType !== 'TASK' || name !== 'attachments' || !value.startsWith('{"')) return undefined;
  return value.split(BETWEEN_ATTACHMENTS).flatMap((text) => {
    try {
      return attachmentSchema.parse(JSON.parse(text));
    } catch {
      // A long value was cut short when the fact was stored.
      return [];
    }
  });
}
