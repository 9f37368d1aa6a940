// Helpers that work on a component in memory.
import { asComponent, Task } from './domain/components.js';
import { Id } from './domain/id.js';
import { Tag, Tags, tagsCodec } from './domain/tags.js';
import { wrongArgument } from './exceptions.js';
import { listFrom, listOfArguments, type List } from './java/list.js';
import { log } from './logging.js';
import { show } from './text.js';

/** The live tags of a component or an answer, or those tags themselves. */
function tagsOf(holder: unknown): Tags {
  if (holder instanceof Tags) return tagsCodec.read(holder);
  if (typeof holder !== 'object' || holder === null || Array.isArray(holder))
    throw wrongArgument('a component', holder);
  const owner = holder as { tags?: unknown };
  return (owner.tags = tagsCodec.read(owner.tags));
}

function findTag(holder: unknown, name: unknown): Tag | null {
  return tagsOf(holder).find((tag) => tag.name === String(name)) ?? null;
}

function findOrAddTag(holder: unknown, name: unknown): Tag {
  const found = findTag(holder, name);
  if (found) return found;
  const tag = new Tag([], name);
  tagsOf(holder).add(tag);
  return tag;
}

function setValues(holder: unknown, name: unknown, values: unknown): void {
  findOrAddTag(holder, name).setValue(listFrom(values));
}

function addValues(holder: unknown, name: unknown, values: unknown): void {
  findOrAddTag(holder, name).getValue().addAll(values);
}

export const RuleUtil = {
  getClassId: (component: unknown): string => asComponent(component).getData().getClassId()?.value ?? '',
  setClassId: (component: unknown, classId: unknown): void => asComponent(component).setClassId(classId),
  getStatus: (component: unknown): string | null => asComponent(component).getData().getStatus(),
  setStatus: (component: unknown, status: unknown): void =>
    asComponent(component).getData().setStatus(status),

  getTag: findTag,
  hasTag: (holder: unknown, name: unknown): boolean => findTag(holder, name) !== null,
  getTagValue: (holder: unknown, name: unknown): string | null =>
    findTag(holder, name)?.getValue()[0] ?? null,
  getTagValues: (holder: unknown, name: unknown): List<string> | null =>
    findTag(holder, name)?.getValue() ?? null,
  setTagValue: setValues,
  setTagValues: setValues,
  addTagValue: addValues,
  addTagValues: addValues,
  removeTag: (holder: unknown, name: unknown): boolean =>
    tagsOf(holder).removeIf((tag) => tag.name === String(name)),
  setTagReadOnly: (holder: unknown, name: unknown, on: unknown): void =>
    findTag(holder, name)?.setReadOnly(on),

  getAnswerId: (task: unknown): string | null =>
    (task instanceof Task && task.getAnswer()?.getId()?.value) || null,
  log: (message: unknown): void => log('INFO', `[Drools] ${show(message)}`),
};

/** Lists of Ids, from strings, Ids or components. */
const idsOf = (...values: unknown[]): Id[] => listOfArguments(values).map((value) => new Id(value));

export const Ids = {
  of: idsOf,
  from: idsOf,
  toStrings: (...values: unknown[]): string[] => idsOf(...values).map(({ value }) => value),
};
