import { isRole } from '#domain';
import type { ItemKind, Span } from '#projects';
import { BASE_ACLS, BASE_CLASSES, REGISTRATION_TAGS } from '../../content/model/base-objects.js';
import type { Collection, Definition, ScopeConfig } from '../../engine/configuration/scope-config.js';

export interface ScriptOrigin extends Span {
  /** What the sandbox calls the script. */
  name: string;
  /** Of its text, so that a script edited since is not taken for the project's. */
  checksum: string;
}

/** What a project, known by its name, last deployed. Only that is its to remove. */
export interface Deployment extends Definition {
  dependencies: string[];
  items: Partial<Record<ItemKind, string[]>>;
  /** Its registrations that import another project's libraries first, or no project's. */
  borrowers?: { id: string; module?: string }[];
  scripts?: ScriptOrigin[];
}

export const DEPLOYMENTS: Collection<Deployment> = { kind: 'deployment' };

const BASE_OBJECTS: Partial<Record<ItemKind, readonly Definition[]>> = {
  acl: BASE_ACLS,
  tag: REGISTRATION_TAGS,
  class: BASE_CLASSES,
};

/** As every scope starts with it. */
export function baseObject(kind: ItemKind, id: string): Definition | undefined {
  return BASE_OBJECTS[kind]?.find((base) => base.id === id);
}

/** What a project may change but never takes away with it. */
export function isPermanent(kind: ItemKind, id: string): boolean {
  if (kind === 'team') return isRole(id);
  return kind === 'scope' || (kind === 'user' && id === 'admin') || baseObject(kind, id) !== undefined;
}

/** The projects that deploy an item. */
export function holdersOf(config: ScopeConfig, kind: ItemKind, id: string): string[] {
  return config.all(DEPLOYMENTS).flatMap((project) => (project.items[kind]?.includes(id) ? project.id : []));
}

/** Whose libraries a registration imports first. Its document has no tag for that. */
export function moduleOfRegistration(config: ScopeConfig, id: string): string | undefined {
  const holder = config.all(DEPLOYMENTS).find(({ items }) => items.registration?.includes(id));
  const borrower = holder?.borrowers?.find((one) => one.id === id);
  return borrower ? borrower.module : holder?.id;
}
