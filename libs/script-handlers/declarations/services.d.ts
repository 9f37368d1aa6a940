/* eslint-disable no-var */
type Referable = ComponentReference | Component;

/** Each call blocks until it is done, in the operation's transaction, and throws a FlowerException if it fails. */
interface ComponentService<T extends Component> {
  /** Throws `F00012` if one is absent. */
  get(ids: Many<IdLike>, withContent?: boolean): List<T>;
  /** Also writes each one's id and data back to the object that was given. */
  create(components: Many<T>): List<T>;
  /** Replaces each whole component. The given objects are refreshed, and can be updated again. */
  update(components: Many<T>): List<T>;
  delete(ids: Many<IdLike>): void;
  search(request: SearchRequest | object): SearchResponse;
  /** Searches the components whose status is `DELETED`. */
  searchRecoveryBin(request: SearchRequest | object): SearchResponse;
}

interface DocumentService extends ComponentService<Document> {
  /** Content is fetched when it is read, whatever `withContent` says. */
  getFiles(id: IdLike, withContent?: boolean): List<DocumentFile>;
  getFile(id: IdLike, fileId: IdLike, withContent?: boolean): DocumentFile;
  /** Gives the files that the document then has. */
  addFiles(id: IdLike, files: Many<DocumentFile>, replace?: boolean): List<DocumentFile>;
  deleteFiles(id: IdLike, fileIds: Many<IdLike>): void;
}

interface FolderService extends ComponentService<Folder> {
  getChildren(id: IdLike): List<ComponentReference>;
  addChildren(id: IdLike, children: Many<Referable>, replace?: boolean): void;
  replaceChildren(id: IdLike, children: Many<Referable>): void;
  /** Takes them out of the folder, and does not delete them. */
  deleteChildren(id: IdLike, children: Many<Referable>): void;
}

interface TaskService extends ComponentService<Task> {
  answer(ids: Many<IdLike>, answer: Answer | IdLike): List<Task>;
  /** The empty string takes the tasks from their assignee. */
  assign(ids: Many<IdLike>, user: IdLike): List<Task>;
}

interface VersionService {
  /** Keeps the document's present state as a version with this label. */
  promote(id: IdLike, label: string): Document;
  getVersions(id: IdLike): VersionSeries;
  getVersion(id: IdLike, versionId: IdLike): Document;
  revert(id: IdLike, versionId: IdLike): Document;
  deleteVersion(id: IdLike, versionId: IdLike): void;
  deleteVersions(id: IdLike): void;
}

interface ReservationService {
  reserve(components: Many<Referable>): List<Reservation>;
  release(components: Many<Referable>): void;
  get(components: Many<Referable>): List<Reservation>;
}

/** Definitions can also be given as plain JSON, in the shape of the REST API. */
interface DefinitionService<T> {
  getAll(): List<T>;
  get(ids: Many<IdLike>): List<T>;
  create(definitions: Many<T | object>): List<T>;
  update(definitions: Many<T | object>): List<T>;
  delete(ids: Many<IdLike>): void;
}

interface AclService extends DefinitionService<AccessControlList> {
  getForComponent(component: Referable): AccessControlList;
}

interface IdentityService<T> {
  /** With `resolveAuthorities`, groups and profiles include those gained through groups. */
  get(id: IdLike, resolveAuthorities?: boolean): T;
  get(ids: Iterable<IdLike>, resolveAuthorities?: boolean): List<T>;
  /** Those whose id or name contains the text. */
  search(text: string): List<T>;
  create(identity: T | object): T;
  update(identity: T | object): T;
  delete(ids: Many<IdLike>): void;
}

interface UserService extends IdentityService<User> {
  changePassword(id: IdLike, password: string): void;
}

interface RuleContextUtil extends RuleUtil {
  getDocumentService(): DocumentService;
  getFolderService(): FolderService;
  getTaskService(): TaskService;
  getVirtualFolderService(): ComponentService<VirtualFolder>;
  /** The service of a component's category. */
  getService(
    component: Referable | Category,
  ): ComponentService<AnyComponent> & DocumentService & FolderService & TaskService;
  getVersionService(): VersionService;
  getReservationService(): ReservationService;
  /** The service of the classes of a component's category. */
  getClassService(component: Referable | Category): DefinitionService<AnyComponentClass>;
  getTagClassService(): DefinitionService<TagClass>;
  getStoredSearchService(): DefinitionService<Definition>;
  getWorkflowService(): DefinitionService<Definition>;
  getAclService(): AclService;
  getUserService(): UserService;
  getGroupService(): IdentityService<Group>;
  /** @deprecated Sepal has no feature flags: this throws. */
  getFeatureService(): any;
  /** @deprecated Sepal has no push notifications: this throws. */
  getNotificationService(): any;
  /** Stores a new component, and writes its id and data back to it. */
  create<T extends Component>(component: T): T;
  /** Stores a component, and refreshes it so that it can be updated again. */
  update<T extends Component>(component: T): T;
  /** Sets the class in memory, and drops the tags that it does not declare. In AFTER, follow it with `update`. */
  changeClass(component: Component, classId: ClassName | Id): void;
  /** Stores a document of this class with copies of the files of the task's attached documents. */
  createDocument(task: Task, classId: ClassName | Id): Document;
  /** The components attached to a task. */
  getAttachments(task: Task): List<AnyComponent>;
  /** Adds a fact to an object's history. */
  createFact(fact: Fact): Fact;
  /** The text of a document's files, or of one of them: PDF, office formats, HTML, e-mail or plain text. */
  getText(document: Document | IdLike, file?: DocumentFile | IdLike): string;
}

/** Everything that calls the server, and all of `RuleUtil`. */
declare var util: RuleContextUtil;
