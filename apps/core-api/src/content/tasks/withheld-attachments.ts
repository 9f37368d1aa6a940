import { type Attachment, type Component, invalid, isAdministrator, quote } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import { noSuchComponent } from '../components/component-access.js';
import { attachedTo, sightOf } from '../components/sight.js';
import { slotsOf } from './attachments.js';

/** The attachments of an update, with those put back that its caller was not shown. */
export async function keepWithheldAttachments(
  op: Operation,
  old: Component,
  classId: string,
  given: Attachment[],
): Promise<Attachment[]> {
  if (isAdministrator(op.caller)) return given;
  const sight = await sightOf(op, attachedTo(old));
  const kept = [...given];
  for (const [position, stored] of (old.attachments ?? []).entries()) {
    const { id: slot, category = 'DOCUMENT', componentIds: held } = stored;
    const withheld = held.filter((id) => sight({ category, id }) !== 'visible');
    if (withheld.length === 0) continue;

    const at = kept.findIndex(({ id }) => id === slot);
    const sent = kept[at] ?? { ...stored, componentIds: [] };
    const sameCategory = sent.category === stored.category;
    const hidden = held.filter((id) => sight({ category, id }) === 'hidden');
    // A right guess at a hidden id must be refused just as a wrong one is.
    const added = sent.componentIds.filter(
      (id) => !sameCategory || !held.includes(id) || hidden.includes(id),
    );
    if (added.length > 0 && !(sameCategory && slotsOf(op, classId).get(slot)?.multivalued)) {
      // What has been deleted gives way.
      if (hidden.length === 0) continue;
      const reason = `The slot ${quote(slot)} is taken by a component that you may not read. Ask someone who may read it to replace it.`;
      throw invalid('F00417', reason, { field: 'attachments' });
    }
    const guessed = added.find((id) => hidden.includes(id));
    if (guessed !== undefined) throw noSuchComponent({ category, id: guessed });

    const componentIds = [...sent.componentIds];
    for (const id of withheld) if (!componentIds.includes(id)) componentIds.splice(held.indexOf(id), 0, id);
    if (at < 0) kept.splice(position, 0, { ...sent, componentIds });
    else kept[at] = { ...sent, category, componentIds };
  }
  return kept;
}
