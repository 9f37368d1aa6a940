import { isDeepStrictEqual } from 'node:util';
import type { Component } from './components.js';

type Fields = Record<string, unknown>;

function mergeFields<T extends object>(base: T, theirs: T, ours: T): T {
  const [was, other, own] = [base, theirs, ours] as unknown as [Fields, Fields, Fields];
  const merged = [...new Set([...Object.keys(own), ...Object.keys(other)])]
    .map((key) => [key, isDeepStrictEqual(own[key], was[key]) ? other[key] : own[key]])
    .filter(([, value]) => value !== undefined);
  return Object.fromEntries(merged) as T;
}

/** Two edits of `base` as one, field by field and tag by tag. Where both changed the same thing, `ours` wins. */
export function mergeComponents(base: Component, theirs: Component, ours: Component): Component {
  // The prefix keeps a tag's name from meaning anything to a JavaScript object.
  const tagsOf = ({ tags }: Component): Record<string, Component['tags'][number]> =>
    Object.fromEntries(tags.map((tag) => [`tag ${tag.name}`, tag]));
  return {
    ...mergeFields(base, theirs, ours),
    data: mergeFields(base.data, theirs.data, ours.data),
    tags: Object.values(mergeFields(tagsOf(base), tagsOf(theirs), tagsOf(ours))),
  };
}
