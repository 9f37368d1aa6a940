/* eslint-disable no-var, @typescript-eslint/no-empty-object-type */
interface I18NLabel extends Bean<{ value: string; language: string }> {}

interface IdentifiableString extends Bean<{ id: Id; value: string }> {}
/** A string with an id. */
declare var IdentifiableString: Class<IdentifiableString, [id?: IdLike, value?: string]>;

/** A class or another definition. Keys of its JSON that are not listed are plain properties. */
interface Definition extends Bean<{ id: Id; data: ComponentData; displayNames: List<I18NLabel> }> {}

interface TagClass
  extends
    Definition,
    Bean<{
      type: Constant<TagTypeName>;
      pattern: string;
      searchable: boolean;
      allowedValues: List<Bean<{ symbolicName: string; displayNames: List<I18NLabel> }>>;
    }> {}

interface TagReference extends Bean<{
  tagName: TagName;
  mandatory: boolean;
  multivalued: boolean;
  technical: boolean;
  readonly: boolean;
  order: number;
  pattern: string;
  defaultValue: string;
  /** Within the class and its subclasses. */
  unique: boolean;
  format: 'email' | 'url' | 'uuid' | 'iban';
  /** A number, or an ISO 8601 date. */
  minimum: number | string;
  maximum: number | string;
  minLength: number;
  maxLength: number;
}> {}

interface ComponentClass
  extends
    Definition,
    Bean<{
      category: Category;
      descriptions: List<I18NLabel>;
      tagReferences: List<TagReference>;
      tagCategories: List<Id>;
      /** The fields that only administrators and handlers set: `ACL`, `owner` and `creationDate`. */
      protect: List<string>;
    }> {}

/** A class whose category is known only when the script runs. */
interface AnyComponentClass
  extends
    ComponentClass,
    Bean<{
      /** Of a document class. */
      versioningMode: string;
      /** Of a folder class, the allowed children; of a task class, the attachment slots. As JSON. */
      children: List<any>;
      /** Of a task class. */
      workflow: Id;
      /** Of a task class. */
      answers: List<Definition>;
      /** Of a virtual folder class, as JSON. */
      searches: List<any>;
    }> {}

interface AccessControlEntry extends Bean<{
  principal: List<string>;
  permission: List<string>;
  grant: Constant<'ALLOW' | 'DENY'>;
}> {}

interface AccessControlList extends Bean<{ id: Id; name: string; entries: List<AccessControlEntry> }> {}

interface Identity extends Bean<{
  id: Id;
  displayName: string;
  mail: string;
  groups: List<Id>;
  /** Teams. A role is the team of that name. */
  profiles: List<Id>;
  attributes: List<Bean<{ name: string; values: List<string> }>>;
}> {}

interface User
  extends
    Identity,
    Bean<{
      firstname: string;
      lastname: string;
      /** Can be written, and is never read back. */
      password: string;
      credentialsExpired: boolean;
    }> {}
/** Someone who signs in. */
declare var User: Class<User>;

interface Group extends Identity, Bean<{ members: List<Id> }> {}
/** A group of users and of other groups. */
declare var Group: Class<Group>;

interface Fact extends Bean<{
  id: Id;
  objectId: Id;
  objectType: ObjectType;
  action: Action;
  description: string;
  technical: boolean;
  updatedFields: List<ResultField>;
  user: string;
  requestId: string;
  creationDate: Date;
}> {}
/** An entry of an object's history. */
declare var Fact: Class<Fact>;

interface FactBuilder {
  type(type: ObjectType): this;
  /** Any text. */
  action(action: Action): this;
  description(description: string): this;
  technical(technical?: boolean): this;
  /** Adds an updated field. */
  field(name: FieldName, value: Value): this;
  /** The fact, in memory. Store it with `util.createFact`. */
  build(): Fact;
}
/** Builds a fact. `with` takes both the id and the type from a component. */
declare var FactBuilder: { objectId(id: IdLike): FactBuilder; with(component: Component): FactBuilder };
