import type { z } from 'zod';
import type { AdministrationType, FieldCodes } from '#domain';
import type { SecretBox } from '../../platform/secret-box.js';
import type { Collection, Definition, ScopeConfig } from '../configuration/scope-config.js';
import type { Operation } from '../operations/operation.js';

/** What one kind of definition adds to the one way in which definitions are read and written. */
export interface DefinitionKind<T extends Definition> {
  /** Without one, no handler fires on it, and its facts name it by its noun and hold none of its values. */
  objectType?: AdministrationType;
  /** For messages: `tag class`. */
  noun: string;
  collection: Collection<T>;
  schema: z.ZodType<T>;
  codes: { absent: string; taken: string; empty?: string; fields?: FieldCodes };
  /** Where kinds share a collection: whether a definition is of this one. */
  owns?(definition: T): boolean;
  /** Without it, every user of the scope may read. */
  mayRead?(op: Operation, definition: T): boolean;
  /** The definition as it is to be stored, from what a caller gave. */
  complete?(op: Operation, given: T, old: T | undefined, box: SecretBox): T;
  /** The definition as this caller may see it, in replies. */
  present?(op: Operation, definition: T): T;
  /** Adds to the reply of an update over REST what the caller should know of its effects. */
  annotate?(op: Operation, saved: T[], before: ScopeConfig): Promise<T[]>;
  /** `next` is absent for a deletion, `old` for a creation. */
  authorize(op: Operation, next: T | undefined, old: T | undefined): void;
  /** Runs with the whole batch in `op.config`, so definitions may refer to each other. A throw undoes the batch. */
  saved?(op: Operation, definition: T, old: T | undefined): Promise<void> | void;
  /** Runs with the whole batch gone from `op.config`. Refuses what is still in use. */
  removed?(op: Operation, definition: T): Promise<void> | void;
  /** Components can come to use it, so no other operation may be under way while it is removed. */
  usedByComponents?: boolean;
  /** Runs last, on the change as a whole. */
  changed?(op: Operation, before: ScopeConfig): void;
}
