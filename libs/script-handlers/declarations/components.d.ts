/* eslint-disable no-var, @typescript-eslint/no-empty-object-type */
/** A named list of values on a component. */
interface Tag extends Bean<{
  name: TagName;
  /** The values, as text. The list is live. */
  value: List<string>;
  readOnly: boolean;
}> {}
/** A named list of values on a component. The values come first. */
declare var Tag: Class<Tag, [values?: Many<Value>, name?: TagName, readOnly?: boolean]>;

/** A component's tags: a live list, which is also its own `getTags()`. */
interface Tags extends List<Tag> {
  tags: List<Tag>;
  getTags(): List<Tag>;
  setTags(tags: Many<Tag>): void;
}
/** A component's tags. */
declare var Tags: Class<Tags, [tags?: Many<Tag>]>;

interface ComponentData extends Bean<{
  classId: Id;
  ACL: Id;
  owner: string;
  status: Status;
  /** Starts at 1 and rises with each write. An update with a stale one throws `T00107`. */
  version: number;
  creationDate: Date;
  lastUpdateDate: Date;
  creationUser: string;
  lastUpdateUser: string;
}> {
  setClassId: (classId: ClassName | Id | null) => void;
  setACL: (acl: AclName | Id | null) => void;
}
/** The class, ACL, owner, status and dates of a component. */
declare var ComponentData: Class<ComponentData>;

/** A document, a folder, a task or a virtual folder. */
interface Component extends Bean<{
  id: Id;
  name: string;
  category: Category;
  data: ComponentData;
  tags: Tags;
  /** The same as `data.classId`. */
  classId: Id;
}> {
  setClassId: (classId: ClassName | Id | null) => void;
}

interface Document
  extends
    Component,
    Bean<{
      files: List<DocumentFile>;
      currentVersion: boolean;
      versionLabel: string;
      versionSeriesId: Id;
    }> {}
/** A component that holds files. */
declare var Document: Class<Document>;

interface Folder extends Component {
  /** Asks the server for the folder's children. */
  getChildren(): List<ComponentReference>;
}
/** A component that holds other components. */
declare var Folder: Class<Folder>;

interface VirtualFolder extends Component {}
/** A component whose content is the result of its class's searches. */
declare var VirtualFolder: Class<VirtualFolder>;

interface Task
  extends
    Component,
    Bean<{
      workflow: Id;
      /** The empty string takes the task from its assignee. */
      assignee: string;
      participants: List<Id>;
      attachments: List<Attachment>;
      /** The last answer. In BEFORE/ANSWER it is the one being given. */
      answer: ReasonedAnswer;
    }> {}
/** A step of a workflow. */
declare var Task: Class<Task>;

/** A component whose category is known only when the script runs. */
interface AnyComponent extends Document, Folder, Task {}

interface DocumentFile extends Bean<{
  id: Id;
  name: string;
  /** The MIME type. */
  formatCode: string;
  size: number;
  /** SHA-256, in hexadecimal. */
  checksum: string;
  creationDate: Date;
  /** Stored content is fetched when it is first read. */
  content: DataHandler;
}> {
  /** Text is written as UTF-8. It is stored with the document, or by `addFiles`. */
  setContent: (content: string | Bytes | object | null) => void;
}
/** A file of a document. */
declare var DocumentFile: Class<DocumentFile>;

interface ComponentReference extends Bean<{ id: Id; category: Category }> {}
/** The id and category of a component. */
declare var ComponentReference: Class<ComponentReference, [id?: IdLike, category?: Category]>;

interface Attachment extends Bean<{ id: Id; category: Category; componentIds: List<Id>; order: number }> {}
/** The components in one slot of a task. */
declare var Attachment: Class<Attachment>;

interface Answer extends Bean<{ id: Id }> {
  /** A value that the caller sent with the answer for handlers to read, or null. */
  getParameter(name: string): any;
}
/** An answer to a task. */
declare var Answer: Class<Answer, [id?: IdLike]>;

interface ReasonedAnswer extends Answer, Bean<{ tags: Tags }> {}
/** An answer whose tags give its reasons. */
declare var ReasonedAnswer: Class<ReasonedAnswer, [id?: IdLike]>;

interface VersionSeries extends Bean<{ id: Id; versions: List<Document> }> {}

interface Reservation extends Bean<{
  reference: ComponentReference;
  user: Id;
  creationDate: Date;
  expirationDate: Date;
}> {}

interface ComponentBuilder<Built> {
  id(id: IdLike): this;
  name(name: Value): this;
  classId(classId: ClassName | Id): this;
  acl(acl: AclName | Id): this;
  owner(owner: IdLike): this;
  status(status: Status): this;
  tag(tag: Tag): this;
  tag(name: TagName, ...values: Many<Value>[]): this;
  tags(...tags: Many<Tag>[]): this;
  /** The component, in memory. Store it with `util.create`. */
  build(): Built;
}
/** Builds a component. */
declare var ComponentBuilder: {
  document(): ComponentBuilder<Document>;
  folder(): ComponentBuilder<Folder>;
  task(): ComponentBuilder<Task>;
  virtualFolder(): ComponentBuilder<VirtualFolder>;
  component(category: Category): ComponentBuilder<AnyComponent>;
};

interface TagBuilder {
  /** Adds a value. */
  value(...values: Many<Value>[]): this;
  values(...values: Many<Value>[]): this;
  readonly(readOnly?: boolean): this;
  build(): Tag;
}
/** Builds a tag. */
declare var TagBuilder: { name(name: TagName): TagBuilder };

/** Makes references to components. */
declare var ReferenceBuilder: { from(component: Component): ComponentReference };

type Tagged = Component | ReasonedAnswer | Tags;

interface RuleUtil {
  /** The id of the component's class, as a string. Empty when it has none. */
  getClassId(component: Component): ClassName;
  /** Sets the class, and leaves the tags as they are. See also `util.changeClass`. */
  setClassId(component: Component, classId: ClassName | Id): void;
  getStatus(component: Component): Status;
  setStatus(component: Component, status: Status): void;
  /** The tag, or null. */
  getTag(component: Tagged, name: TagName): Tag;
  hasTag(component: Tagged, name: TagName): boolean;
  /** The tag's first value, or null. */
  getTagValue(component: Tagged, name: TagName): any;
  /** The tag's live list of values, or null when there is no such tag. */
  getTagValues(component: Tagged, name: TagName): List<string>;
  /** Replaces the tag's values, or adds the tag. Null leaves it with none. */
  setTagValue(component: Tagged, name: TagName, value: Value): void;
  /** Replaces the tag's values, or adds the tag. */
  setTagValues(component: Tagged, name: TagName, values: Many<Value>): void;
  /** Appends a value, or adds the tag. */
  addTagValue(component: Tagged, name: TagName, value: Value): void;
  /** Appends values, or adds the tag. */
  addTagValues(component: Tagged, name: TagName, values: Many<Value>): void;
  /** False when there was no such tag. */
  removeTag(component: Tagged, name: TagName): boolean;
  setTagReadOnly(component: Tagged, name: TagName, readOnly: boolean): void;
  /** The id of the task's last answer, or null. */
  getAnswerId(task: Task): string;
  /** Writes an INFO line that starts with `[Drools] `. */
  log(message: unknown): void;
}
/** Reads and changes a component in memory. Nothing here calls the server. */
declare var RuleUtil: RuleUtil;
/** The same as `RuleUtil`. */
declare var ComponentHelper: RuleUtil;
/** The same as `RuleUtil`. */
declare var TagHelper: RuleUtil;
