import { type Component, isAdministrator, tagsDenied, withoutHiddenTags } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import { attachedTo, sightOf } from './sight.js';

/** Whether the caller may read a tag in a component's history or last answer, which may date from another class. */
export function readableInPast({ model, caller }: Operation, component: Component): (tag: string) => boolean {
  const deniedBy = (classId: string): string[] => tagsDenied(model, caller, classId, 'READ');
  const hiddenAnywhere = new Set(model.classesOf(component.category).flatMap(({ id }) => deniedBy(id)));
  const hidden = deniedBy(component.data.classId);
  const declared = model.tagReferences(component.data.classId);
  return (tag) => (declared.has(tag) ? !hidden.includes(tag) : !hiddenAnywhere.has(tag));
}

/** Components as this caller may see them: without the tags and the attachments that they may not read. */
export async function shown(op: Operation, components: readonly Component[]): Promise<Component[]> {
  if (isAdministrator(op.caller)) return [...components];
  const sight = await sightOf(op, components.flatMap(attachedTo));
  return components.map((component) => {
    const visible = { ...withoutHiddenTags(op.model, op.caller, component) };
    const { answer, attachments } = component;
    if (answer?.tags) {
      const readable = readableInPast(op, component);
      visible.answer = { ...answer, tags: answer.tags.filter(({ name }) => readable(name)) };
    }
    if (attachments) {
      visible.attachments = attachments.map((attachment) => {
        const { category = 'DOCUMENT', componentIds } = attachment;
        return {
          ...attachment,
          componentIds: componentIds.filter((id) => sight({ category, id }) === 'visible'),
        };
      });
    }
    return visible;
  });
}
