import { isDeepStrictEqual } from 'node:util';
import { type Component, withoutHiddenTags } from '#domain';
import type { Operation } from '../../../engine/operations/operation.js';
import { masksBetween } from './masks.js';
import { findMasks, type MasksByKey, mayBeMasked, saveMasks } from './masks.repository.js';

export interface Reading {
  key: string;
  stored: Component;
  /** As the READ handlers left it. */
  object: Component;
}

/** Notes what the caller is shown, so that an update can tell it from a new value without running a handler. */
export async function rememberMasks(op: Operation, all: readonly Reading[]): Promise<void> {
  const readings = all.filter(({ stored }) => mayBeMasked(op, stored.category));
  if (readings.length === 0) return;
  const known = await findMasks(
    op,
    readings.map(({ key }) => key),
  );
  const visible = (component: Component): Component => withoutHiddenTags(op.model, op.caller, component);
  const changed: MasksByKey = new Map();
  for (const { key, stored, object } of readings) {
    const earlier = known.get(key) ?? {};
    const masks = masksBetween(op.model, visible(stored), visible(object), earlier);
    if (!isDeepStrictEqual(masks, earlier)) changed.set(key, masks);
  }
  await saveMasks(op, changed);
}
