import { type ComponentInput, type Component, tagValues, withoutHiddenTags } from '#domain';
import type { Operation } from '../../../engine/operations/operation.js';
import type { StoredComponent } from '../components.repository.js';
import { ReadSubject } from '../read-subject.js';
import { digestOf, type Masks, masksBetween, NAME_FIELD, tagOf, withFieldsOf } from './masks.js';
import { findMasks, type MasksByKey, mayBeMasked, saveMasks } from './masks.repository.js';

/** In one update, the fields that come back as READ handlers showed them, and so stay as they are stored. */
export class PostedMasks {
  private readonly posted = new Map<string, { input: ComponentInput; fields: string[] }>();
  private readonly outdated: MasksByKey = new Map();

  constructor(private readonly op: Operation) {}

  /** The input with the stored values in place of their masks. */
  async unmasked(input: ComponentInput, { key, component }: StoredComponent): Promise<ComponentInput> {
    const { model, caller } = this.op;
    if (!mayBeMasked(this.op, component.category)) return input;
    const masks = await this.masksOf(key);
    const stored = withoutHiddenTags(model, caller, component);

    const fields: string[] = [];
    const lasting: Masks = {};
    for (const [field, mask] of Object.entries(masks)) {
      const sent = digestOf(model, input, field);
      const isMask = mask.shown.includes(sent) && !this.goesWithClass(field, input, stored);
      if (isMask) fields.push(field);
      // Whoever sets a value has seen it, and may go on to clear it.
      if (isMask || sent === digestOf(model, stored, field)) lasting[field] = mask;
    }
    if (Object.keys(lasting).length < Object.keys(masks).length) this.outdated.set(key, lasting);
    this.posted.set(component.id, { input, fields });
    return withFieldsOf(input, stored, fields);
  }

  /** Ends the update. Its reply has the masks as they were sent, and not the values behind them. */
  async reply(updated: readonly Component[]): Promise<Component[]> {
    await saveMasks(this.op, this.outdated);
    return updated.map((component) => {
      const posted = this.posted.get(component.id);
      return posted ? withFieldsOf(component, posted.input, posted.fields) : component;
    });
  }

  private async masksOf(key: string): Promise<Masks> {
    const { op } = this;
    const masks = (await findMasks(op, [key])).get(key);
    // A READ handler is given its component as the handlers before it left that.
    const subject = op.run?.subject;
    const given = subject instanceof ReadSubject && subject.key === key;
    return { ...(given && masksBetween(op.model, subject.stored, subject.object)), ...masks };
  }

  /** A tag that was left out, and that the new class does not have. */
  private goesWithClass(field: string, input: ComponentInput, stored: Component): boolean {
    const { classId } = input.data;
    if (field === NAME_FIELD || classId === stored.data.classId) return false;
    return (
      tagValues(input, tagOf(field)).length === 0 && !this.op.model.tagReferences(classId).has(tagOf(field))
    );
  }
}
