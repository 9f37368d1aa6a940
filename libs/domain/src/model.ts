import type { Acl } from './acl.js';
import type { ComponentClass, TagClass, TagReference, Workflow } from './classes.js';
import { nounOf, type Category } from './components.js';
import { invalid } from './errors.js';
import { quote, suggestion } from './text.js';

export interface ModelParts {
  tagClasses?: Iterable<TagClass>;
  classes?: Iterable<ComponentClass>;
  acls?: Iterable<Acl>;
  workflows?: Iterable<Workflow>;
}

export function byId<T extends { id: string }>(items: Iterable<T> = []): Map<string, T> {
  return new Map([...items].map((item) => [item.id, item]));
}

/** A scope's classes, ACLs and workflows at one moment. Never changed: a new model replaces it. */
export class Model {
  readonly tagClasses: ReadonlyMap<string, TagClass>;
  /** The classes of all four categories, which share one space of ids. */
  readonly classes: ReadonlyMap<string, ComponentClass>;
  readonly acls: ReadonlyMap<string, Acl>;
  readonly workflows: ReadonlyMap<string, Workflow>;
  private readonly references = new Map<string, ReadonlyMap<string, TagReference>>();

  constructor(parts: ModelParts) {
    this.tagClasses = byId(parts.tagClasses);
    this.classes = byId(parts.classes);
    this.acls = byId(parts.acls);
    this.workflows = byId(parts.workflows);
    for (const id of this.classes.keys()) {
      const inherited = this.lineage(id)
        .toReversed()
        .flatMap((ancestor) => ancestor.tagReferences ?? []);
      this.references.set(id, new Map(inherited.map((reference) => [reference.tagName, reference])));
    }
  }

  /** A class, then the classes that it extends, nearest first. */
  lineage(classId: string): ComponentClass[] {
    const line: ComponentClass[] = [];
    let next = this.classes.get(classId);
    while (next && !line.includes(next)) {
      line.push(next);
      next = next.extends === undefined ? undefined : this.classes.get(next.extends);
    }
    return line;
  }

  /** A class's tag references by tag name, inherited ones included. */
  tagReferences(classId: string): ReadonlyMap<string, TagReference> {
    return this.references.get(classId) ?? new Map();
  }

  classesOf(category: Category): ComponentClass[] {
    return [...this.classes.values()].filter((candidate) => candidate.category === category);
  }

  /** The class that a component of this category names. */
  classFor(category: Category, classId: string): ComponentClass {
    const found = this.classes.get(classId);
    if (found?.category === category) return found;
    const details = { field: 'data.classId' };
    if (found) {
      const reason = `${quote(classId)} is a ${nounOf(found.category)} class. A ${nounOf(category)} needs a ${nounOf(category)} class.`;
      throw invalid('F00016', reason, details);
    }
    const known = this.classesOf(category).map(({ id }) => id);
    throw invalid(
      'F00009',
      `There is no ${nounOf(category)} class ${quote(classId)}.${suggestion(classId, known)}`,
      details,
    );
  }
}
