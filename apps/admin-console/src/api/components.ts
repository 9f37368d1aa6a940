import type { Component, Reference, Status, Tag } from '#domain';
import { componentRoute } from './categories.js';
import { api, only } from './client.js';

export async function readComponent(reference: Reference): Promise<Component> {
  return only(await api.get<Component[]>(componentRoute(reference)));
}

/** The component carries the version that was read, so a change made since then is refused, not overwritten. */
export async function updateComponent(component: Component): Promise<Component> {
  return only(await api.post<Component[]>(componentRoute(component), [component]));
}

export function changeStatus(component: Component, status: Status): Promise<Component> {
  return updateComponent({ ...component, data: { ...component.data, status } });
}

/** The tags with one replaced in its place, or added. */
export function withTag(tags: readonly Tag[], name: string, value: string[]): Tag[] {
  if (!tags.some((tag) => tag.name === name)) return [...tags, { name, value, readOnly: false }];
  return tags.map((tag) => (tag.name === name ? { ...tag, value } : tag));
}

export function filesForm(files: readonly File[]): FormData {
  const form = new FormData();
  for (const file of files) form.append('file', file);
  return form;
}

/** The versions of a document, as the API lists them. */
export interface VersionSeries {
  versions: { Document: Component }[];
}

/** Takes a component out of the recovery bin. */
export function restoreComponent(component: Component): Promise<Component> {
  return changeStatus(component, 'NEW');
}
