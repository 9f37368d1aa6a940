import { host } from '../bridge.js';
import { beanOf, fromJson, required } from '../domain/bean.js';
import { asComponent, categoryOf, Document, Task, type Component } from '../domain/components.js';
import { Fact } from '../domain/definitions.js';
import { idText } from '../domain/id.js';
import { wrongArgument } from '../exceptions.js';
import { listFrom, type List } from '../java/list.js';
import { RuleUtil } from '../rule-util.js';
import {
  aclService,
  definitionService,
  identityService,
  reservationService,
  userService,
} from './administration.js';
import { idsOf, readComponents, readDocument, serviceFor, store, versionService } from './components.js';
import { noFeatureFlags, noNotifications } from './unsupported.js';

function asTask(value: unknown): Task {
  const task = asComponent(value);
  if (task instanceof Task) return task;
  throw wrongArgument('a task', task.category);
}

/** A script's `util`: RuleUtil, and everything that calls the server. */
export const util = {
  ...RuleUtil,

  getDocumentService: (): object => serviceFor('DOCUMENT'),
  getFolderService: (): object => serviceFor('FOLDER'),
  getTaskService: (): object => serviceFor('TASK'),
  getVirtualFolderService: (): object => serviceFor('VIRTUAL_FOLDER'),
  getService: (component: unknown): object => serviceFor(categoryOf(component)),
  getVersionService: versionService,
  getReservationService: reservationService,
  getClassService: (component: unknown): object => definitionService(`${categoryOf(component)}_CLASS`),
  getTagClassService: (): object => definitionService('TAG_CLASS'),
  getStoredSearchService: (): object => definitionService('STORED_SEARCH'),
  getWorkflowService: (): object => definitionService('WORKFLOW'),
  getAclService: aclService,
  getUserService: userService,
  getGroupService: (): object => identityService('GROUP'),
  getFeatureService: (): never => noFeatureFlags('The feature service'),
  getNotificationService: noNotifications,

  create: (component: unknown): unknown => store('createComponents', categoryOf(component), [component])[0],
  update: (component: unknown): unknown => store('updateComponents', categoryOf(component), [component])[0],

  changeClass(value: unknown, classId: unknown): void {
    const component = asComponent(value);
    const declared = host('tagNamesOf', categoryOf(component), idText(classId));
    component.setClassId(classId);
    component.getTags().removeIf(({ name }) => name === null || !declared.includes(name));
  },

  createDocument: (task: unknown, classId: unknown): Component =>
    readDocument(host('createDocumentFromTask', asTask(task), idText(classId))),

  getAttachments(task: unknown): List<Component> {
    const attached = listFrom<Component>(null);
    for (const attachment of asTask(task).getAttachments()) {
      const category = categoryOf(attachment.category ?? 'DOCUMENT');
      const ids = idsOf(attachment.getComponentIds());
      if (ids.length > 0) attached.addAll(readComponents(category, host('getComponents', category, ids)));
    }
    return attached;
  },

  createFact: (fact: unknown): Fact =>
    fromJson(Fact, host('createFact', required(beanOf(Fact), fact, 'a fact'))),

  /** The text of a document's files, or of one of them. */
  getText(document: unknown, file?: unknown): string {
    const id = idText(document);
    const files = file ?? (document instanceof Document ? document.getFiles() : host('getFiles', id));
    return host('getText', id, idsOf(files));
  },
};
