import type { Category } from '#domain';
import { host } from '../bridge.js';
import { isCategory } from '../enums.js';
import { wrongArgument } from '../exceptions.js';
import type { List } from '../java/list.js';
import {
  always,
  bean,
  beanOf,
  date,
  flag,
  fromJson,
  id,
  listOf,
  number,
  required,
  text,
  type Codec,
} from './bean.js';
import { DocumentFile, filesOf } from './files.js';
import { idText } from './id.js';
import { tagsCodec } from './tags.js';

export class ComponentData extends bean({
  classId: id,
  ACL: id,
  owner: text,
  status: text,
  version: number,
  creationDate: date,
  lastUpdateDate: date,
  creationUser: text,
  lastUpdateUser: text,
}) {}

export class ComponentReference extends bean({ id, category: text }) {
  constructor(componentId?: unknown, category?: unknown) {
    super();
    this.setId(componentId);
    this.setCategory(category);
  }
}

export class Attachment extends bean({ id, category: text, componentIds: listOf(id), order: number }) {}

export class Answer extends bean({ id }) {
  constructor(answerId?: unknown) {
    super();
    this.setId(answerId);
  }

  /** A value that the caller sent with the answer for handlers to read. */
  getParameter(name: string): unknown {
    return Object.hasOwn(this, name) ? Reflect.get(this, name) : null;
  }
}

export class ReasonedAnswer extends bean({ tags: tagsCodec }, Answer) {
  constructor(answerId?: unknown) {
    super();
    this.setId(answerId);
  }
}

/** Every answer that is read has `getTags()`, with or without reasons. */
export const answerCodec = beanOf<Pick<Answer, keyof Answer>>(Answer, (json) =>
  typeof json === 'object' && 'id' in json ? fromJson(ReasonedAnswer, json) : new Answer(json),
);

export class Component extends bean({
  id,
  name: text,
  category: text,
  data: always(ComponentData),
  tags: tagsCodec,
}) {
  get classId(): unknown {
    return this.getData().getClassId();
  }

  set classId(classId: unknown) {
    this.getData().setClassId(classId);
  }

  getClassId(): unknown {
    return this.classId;
  }

  setClassId(classId: unknown): void {
    this.classId = classId;
  }
}

export class Document extends bean(
  { files: listOf(beanOf(DocumentFile)), currentVersion: flag, versionLabel: text, versionSeriesId: id },
  Component,
) {
  override category = 'DOCUMENT';
}

export class Folder extends Component {
  override category = 'FOLDER';

  getChildren(): List<ComponentReference> {
    return listOf(beanOf(ComponentReference)).read(
      this.id === null ? [] : host('getChildren', idText(this.id)),
    );
  }
}

export class VirtualFolder extends Component {
  override category = 'VIRTUAL_FOLDER';
}

export class Task extends bean(
  {
    workflow: id,
    assignee: text,
    participants: listOf(id),
    attachments: listOf(beanOf(Attachment)),
    answer: answerCodec,
  },
  Component,
) {
  override category = 'TASK';
}

export class VersionSeries extends bean({ id, versions: listOf(componentCodec('DOCUMENT')) }) {}

export class Reservation extends bean({
  reference: beanOf(ComponentReference),
  user: id,
  creationDate: date,
  expirationDate: date,
}) {}

export function classOf(category: Category): typeof Component {
  return { DOCUMENT: Document, FOLDER: Folder, TASK: Task, VIRTUAL_FOLDER: VirtualFolder }[category];
}

export function componentCodec(category: Category): Codec<Component | null> {
  return beanOf<Component>(Component, (json) => {
    const component = fromJson<Component>(classOf(category), json);
    component.category ??= category;
    if (component instanceof Document) filesOf(json.id, component.files);
    return component;
  });
}

/** The category of a component or a reference, or a category itself. */
export function categoryOf(value: unknown): Category {
  const category = isCategory(value) ? value : (value as { category?: unknown } | null)?.category;
  if (isCategory(category)) return category;
  throw wrongArgument('a document, a folder, a task or a virtual folder', value);
}

/** A component, or plain JSON in a component's shape. */
export function asComponent(value: unknown): Component {
  return value instanceof Component
    ? value
    : required(componentCodec(categoryOf(value)), value, 'a component');
}

export function referenceOf(value: unknown): { id: string; category: Category } {
  return { category: categoryOf(value), id: idText(value) };
}
