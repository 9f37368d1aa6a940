import { Model, type Acl, type ComponentClass, type Scope, type TagClass, type Workflow } from '#domain';

export interface Definition {
  id: string;
}

/** Names one kind of row in the `definitions` table, and gives the type of its bodies. */
export interface Collection<T extends Definition> {
  readonly kind: string;
  /** Never set: it only carries the type. */
  readonly holds?: T;
}

export const TAG_CLASSES: Collection<TagClass> = { kind: 'tagclass' };
export const CLASSES: Collection<ComponentClass> = { kind: 'class' };
export const ACLS: Collection<Acl> = { kind: 'acl' };
export const WORKFLOWS: Collection<Workflow> = { kind: 'workflow' };
/** Holds one definition: the scope's own, with its teams. */
export const SCOPE: Collection<Scope> = { kind: 'scope' };

type Collections = ReadonlyMap<string, ReadonlyMap<string, Definition>>;

const modelOf = (config: ScopeConfig): Model =>
  new Model({
    tagClasses: config.all(TAG_CLASSES),
    classes: config.all(CLASSES),
    acls: config.all(ACLS),
    workflows: config.all(WORKFLOWS),
    languages: config.get(SCOPE, config.scope)?.languages,
  });

/** All of a scope's definitions at one revision. Never changed, so a request sees one whole state. */
export class ScopeConfig {
  private readonly views = new Map<unknown, unknown>();

  constructor(
    readonly scope: string,
    readonly revision: string,
    private readonly collections: Collections,
  ) {}

  get model(): Model {
    return this.view(modelOf);
  }

  get<T extends Definition>(collection: Collection<T>, id: string): T | undefined {
    return this.collections.get(collection.kind)?.get(id) as T | undefined;
  }

  /** In the order of their ids. */
  all<T extends Definition>(collection: Collection<T>): T[] {
    const definitions = [...(this.collections.get(collection.kind)?.values() ?? [])] as T[];
    return definitions.sort((a, b) => (a.id < b.id ? -1 : 1));
  }

  /** Something computed from the definitions, once for each revision. `derive` is its key. */
  view<T>(derive: (config: ScopeConfig) => T): T {
    if (!this.views.has(derive)) this.views.set(derive, derive(this));
    return this.views.get(derive) as T;
  }

  with<T extends Definition>(
    collection: Collection<T>,
    saved: readonly T[],
    removedIds: readonly string[],
    revision: string,
  ): ScopeConfig {
    const definitions = new Map(this.collections.get(collection.kind));
    for (const id of removedIds) definitions.delete(id);
    for (const definition of saved) definitions.set(definition.id, definition);
    return new ScopeConfig(this.scope, revision, new Map(this.collections).set(collection.kind, definitions));
  }
}
