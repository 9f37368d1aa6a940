import { CATEGORIES, type Category, isRecord } from '#domain';
import type { Body, Script } from '../project.js';
import { readProtect } from './constraints.js';
import type { Field, Keys } from './field.js';
import { readEventHandler } from './handlers.js';
import { descriptions, displayNames, type Entry, labelsIn, type Reading } from './reading.js';
import { readSearch } from './searches.js';
import type { InlineTags } from './tags.js';
import { type Validator, validatorScript, validatorsNamed } from './validators.js';

const DEFAULT_ACL = 'acl-readonly';

/** Reads a `.cls.yaml`. */
export class ClassReader {
  readonly scripts = new Map<string, Script>();
  private readonly handlers: Body[] = [];

  constructor(
    private readonly reading: Reading,
    private readonly entry: Entry,
    private readonly tags: InlineTags,
    private readonly validators: ReadonlyMap<string, Validator>,
  ) {}

  read(): Body {
    const { reading, entry } = this;
    const { keys } = entry;
    const category = categoryOf(reading, entry);
    const given = keys.take('data')?.value;
    const data = isRecord(given) ? given : {};
    const body = {
      category,
      data: { ...data, ACL: data.ACL ?? aclOf(reading, entry) },
      extends: this.name(keys.take('extends'), 'cls'),
      ...displayNames(keys),
      ...descriptions(keys),
      tagReferences: this.references(keys.take('tags', 'properties')) ?? keys.take('tagReferences')?.value,
      tagCategories: this.names(keys.take('tagCategories'), 'category'),
      versioningMode: keys.take('versioning', 'versioningMode')?.choice(['NONE', 'MANUAL', 'AUTO']),
      workflow: this.name(keys.take('workflow'), 'workflow'),
      children: this.children(keys.take('children', 'attachments'), category),
      answers: this.answers(keys.take('answers')),
      searches: keys
        .take('searches')
        ?.members('id', 'name')
        .map(({ name, keys: search }) => ({ id: name, ...readSearch(reading, entry, search) })),
      technical: keys.take('technical')?.flag(),
      active: keys.take('active')?.flag(),
      autoAssign: keys.take('autoAssign')?.flag(),
    };
    if (keys.has('tags', 'properties') && keys.has('tagReferences'))
      keys.take('tagReferences')?.fail('List the tags under "tags" or under "tagReferences", not both.');
    this.readHandlers(keys.take('handlers', 'eventHandlers'));
    keys.take('acl', 'ACL');
    return {
      ...body,
      handlers: this.handlers.length > 0 ? this.handlers : undefined,
      ...keys.rest('icon', 'type'),
      ...readProtect(keys),
    };
  }

  private name(field: Field | undefined, suffix: Entry['suffix']): string | undefined {
    return field && this.reading.resolve(this.entry, field.text(), suffix);
  }

  private names(field: Field | undefined, suffix: Entry['suffix']): unknown[] | undefined {
    return field?.items().map((item) => this.name(item, suffix));
  }

  private references(field: Field | undefined, validated = true): Body[] | undefined {
    return field?.members('name', 'tagName', 'id').map((member, order) => {
      const names = member.keys.take('validators', 'validator');
      if (!validated) names?.fail('Validators apply to the tags of a class. Give a reason a "pattern".');
      const validators = validatorsNamed(this.reading, this.entry, names, this.validators);
      const reference = this.tags.read(this.entry, member, order);
      for (const validator of validators) this.apply(validator, reference);
      return reference;
    });
  }

  /** What a tag reference can say by itself goes there, where forms and the typed API see it. */
  private apply(validator: Validator, reference: Body): void {
    const { id, mandatory, pattern, script, message } = validator;
    if (mandatory) reference.mandatory = true;
    if (!script && !pattern) return;
    if (!script && !message && reference.pattern === undefined) {
      reference.pattern = pattern;
      return;
    }
    const tag = String(reference.tagName);
    const name = `${tag}-${id}`;
    const generated = validatorScript(validator, tag);
    this.scripts.set(`.${name}`, generated);
    this.handlers.push({ name, events: ['CREATE', 'UPDATE'], mode: 'SYNC', script: generated.text });
  }

  private readHandlers(field: Field | undefined): void {
    const members = field?.isList
      ? field.items().map((item, at) => {
          const keys = item.keys();
          return { name: keys.take('name', 'id')?.text() ?? `handler-${at + 1}`, keys };
        })
      : (field?.members() ?? []);
    for (const { name, keys } of members) {
      const script = this.reading.script(keys);
      if (script) this.scripts.set(`.${name}`, script);
      this.handlers.push({
        name,
        ...readEventHandler(this.reading, this.entry, keys, script),
        description: undefined,
      });
    }
  }

  /** A folder's allowed classes, or a task's attachment slots. */
  private children(field: Field | undefined, category: Category): Body[] | undefined {
    const isSlot = category === 'TASK';
    return field?.members('id', 'name').map(({ name, keys, short }) => {
      const classId = isSlot
        ? this.name(short ?? keys.take('class', 'classId'), 'cls')
        : this.reading.resolve(this.entry, name, 'cls');
      const child = this.reading.find(this.entry, classId ?? '', 'cls');
      return {
        ...(isSlot ? { id: name, classId } : { id: classId }),
        category:
          (keys.take('category') ?? (isSlot ? undefined : short))?.choice(CATEGORIES) ??
          (child ? categoryOf(this.reading, child) : 'DOCUMENT'),
        ...displayNames(keys),
        multivalued: keys.take('multivalued', 'multiple')?.flag(),
        required: keys.take('required', 'mandatory')?.value,
        ...keys.rest('readonly', 'technical', 'order', 'classId', 'Tags'),
      };
    });
  }

  private answers(field: Field | undefined): Body[] | undefined {
    return field?.members('id', 'name').map(({ name, keys, short }) => ({
      id: name,
      ...(short ? { displayNames: labelsIn(short) } : displayNames(keys)),
      reasons: this.references(keys.take('reasons'), false),
      ...keys.rest('type'),
    }));
  }
}

/** A class, then those of the project that it extends. */
function lineage(reading: Reading, entry: Entry): Entry[] {
  const line: Entry[] = [];
  for (let next: Entry | undefined = entry; next && !line.includes(next);) {
    line.push(next);
    next = reading.find(next, next.keys.take('extends')?.text() ?? '', 'cls');
  }
  return line;
}

function aclOf(reading: Reading, entry: Entry): string {
  const holder = lineage(reading, entry).find(({ keys }) => keys.take('acl', 'ACL'));
  return holder ? reading.resolve(holder, holder.keys.take('acl', 'ACL')?.text() ?? '', 'acl') : DEFAULT_ACL;
}

export function categoryOf(reading: Reading, entry: Entry): Category {
  const stated = (keys: Keys): Category | undefined =>
    keys.take('category')?.choice(CATEGORIES) ??
    (keys.has('answers') ? 'TASK' : keys.has('searches') ? 'VIRTUAL_FOLDER' : undefined);
  return (
    lineage(reading, entry)
      .map(({ keys }) => stated(keys))
      .find(Boolean) ?? 'DOCUMENT'
  );
}

export function readWorkflow(reading: Reading, entry: Entry): Body {
  const { keys } = entry;
  const classId = (field: Field): string => reading.resolve(entry, field.text(), 'cls');
  const steps = keys.take('steps')?.items().map(classId);
  const start = keys.take('start', 'startTaskClass');
  return {
    ...displayNames(keys),
    startTaskClass: start ? classId(start) : steps?.[0],
    taskClasses: steps ?? keys.take('taskClasses')?.items().map(classId),
    ...keys.rest(),
  };
}
