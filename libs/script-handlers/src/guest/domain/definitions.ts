// Classes, ACLs, users and the other objects that administrators define.
import type { ObjectType } from '#domain';
import {
  Bean,
  bean,
  beanOf,
  date,
  flag,
  fromJson,
  id,
  isAbsent,
  listOf,
  number,
  raw,
  text,
  type Codec,
} from './bean.js';
import { ComponentData } from './components.js';
import { ResultField, SearchRequest } from './search.js';

export class I18NLabel extends bean({ value: text, language: text }) {
  constructor(value?: unknown, language?: unknown) {
    super();
    this.setValue(value);
    this.setLanguage(language);
  }
}

const labels = listOf(beanOf(I18NLabel));

export class IdentifiableString extends bean({ id, value: text }) {
  constructor(stringId?: unknown, value?: unknown) {
    super();
    this.setId(stringId);
    this.setValue(value);
  }
}

export class Definition extends bean({ id, data: beanOf(ComponentData), displayNames: labels }) {}

export class AllowedValue extends bean({ symbolicName: text, displayNames: labels }) {}

export class TagClass extends bean(
  { type: text, pattern: text, searchable: flag, allowedValues: listOf(beanOf(AllowedValue)) },
  Definition,
) {}

export class TagReference extends bean({
  tagName: text,
  mandatory: flag,
  multivalued: flag,
  technical: flag,
  readonly: flag,
  order: number,
  pattern: text,
  defaultValue: raw,
  // As they are, since a class may hold anything under these keys.
  unique: raw,
  format: raw,
  minimum: raw,
  maximum: raw,
  minLength: raw,
  maxLength: raw,
}) {
  isUnique(): boolean {
    return this.unique === true;
  }
}

const names = listOf(raw);

/** A live list, unless the class holds something else under that key. */
const fieldNames: Codec<unknown> = {
  read: (value) => (isAbsent(value) || Array.isArray(value) ? names.read(value) : value),
  write: (value, original) =>
    Array.isArray(value)
      ? names.write(names.read(value), Array.isArray(original) ? original : undefined)
      : value,
};

export class ComponentClass extends bean(
  {
    category: text,
    descriptions: labels,
    tagReferences: listOf(beanOf(TagReference)),
    tagCategories: listOf(id),
    protect: fieldNames,
  },
  Definition,
) {}

export class DocumentClass extends bean({ versioningMode: text }, ComponentClass) {
  override category = 'DOCUMENT';
}

export class FolderClass extends bean({ children: listOf(raw) }, ComponentClass) {
  override category = 'FOLDER';
}

export class TaskClass extends bean(
  { workflow: id, answers: listOf(beanOf(Definition)), children: listOf(raw) },
  ComponentClass,
) {
  override category = 'TASK';
}

export class Search extends bean({ category: text, request: beanOf(SearchRequest) }, Definition) {}

export class VirtualFolderClass extends bean({ searches: listOf(raw) }, ComponentClass) {
  override category = 'VIRTUAL_FOLDER';
}

export class AccessControlEntry extends bean({
  principal: listOf(text),
  permission: listOf(text),
  grant: text,
}) {
  constructor(principals?: unknown, permissions?: unknown, grant?: unknown) {
    super();
    this.setPrincipal(principals);
    this.setPermission(permissions);
    this.setGrant(grant);
  }
}

export class AccessControlList extends bean({ id, name: text, entries: listOf(beanOf(AccessControlEntry)) }) {
  constructor(aclId?: unknown, name?: unknown, entries?: unknown) {
    super();
    this.setId(aclId);
    this.setName(name);
    this.setEntries(entries);
  }
}

export class IdentityAttribute extends bean({ name: text, values: listOf(text) }) {
  constructor(name?: unknown, values?: unknown) {
    super();
    this.setName(name);
    this.setValues(values);
  }
}

class Identity extends bean({
  id,
  displayName: text,
  mail: text,
  groups: listOf(id),
  profiles: listOf(id),
  attributes: listOf(beanOf(IdentityAttribute)),
}) {}

export class User extends bean(
  { firstname: text, lastname: text, password: text, credentialsExpired: flag },
  Identity,
) {}

export class Group extends bean({ members: listOf(id) }, Identity) {}

export class Fact extends bean({
  id,
  objectId: id,
  objectType: text,
  action: text,
  description: text,
  technical: flag,
  updatedFields: listOf(beanOf(ResultField)),
  user: text,
  requestId: text,
  creationDate: date,
}) {}

const CLASSES: Partial<Record<ObjectType, { prototype: Bean }>> = {
  DOCUMENT_CLASS: DocumentClass,
  FOLDER_CLASS: FolderClass,
  TASK_CLASS: TaskClass,
  VIRTUAL_FOLDER_CLASS: VirtualFolderClass,
  TAG_CLASS: TagClass,
  ACL: AccessControlList,
  STORED_SEARCH: Search,
  USER: User,
  GROUP: Group,
};

export function definitionCodec(type: ObjectType): Codec<Bean | null> {
  return beanOf<Bean>(Bean, (json) => fromJson(CLASSES[type] ?? Definition, json));
}
