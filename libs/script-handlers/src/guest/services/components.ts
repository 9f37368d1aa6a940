import type { Category } from '#domain';
import { host } from '../bridge.js';
import { beanOf, fromJson, listOf, ORIGINAL, required, text } from '../domain/bean.js';
import {
  answerCodec,
  categoryOf,
  componentCodec,
  ComponentReference,
  Document,
  referenceOf,
  VersionSeries,
  type Component,
} from '../domain/components.js';
import { DocumentFile, filesOf } from '../domain/files.js';
import { idText } from '../domain/id.js';
import { SearchRequest, SearchResponse } from '../domain/search.js';
import { serviceException, wrongArgument } from '../exceptions.js';
import { listFrom, type List } from '../java/list.js';

export function idsOf(ids: unknown): string[] {
  return Array.from(listFrom(ids), idText);
}

export function referencesOf(references: unknown): ReturnType<typeof referenceOf>[] {
  return Array.from(listFrom(references), referenceOf);
}

export function readComponents(category: Category, json: object[]): List<Component> {
  return listOf(componentCodec(category)).read(json);
}

export function readDocument(json: object): Component {
  return required(componentCodec('DOCUMENT'), json, 'a document');
}

/** Stores components, and brings the given objects up to date so that they can be stored again. */
export function store(
  method: 'createComponents' | 'updateComponents',
  category: Category,
  given: unknown,
): List<Component> {
  const components = listFrom(given).map((value) => {
    const component = required(componentCodec(category), value, 'a component');
    if (categoryOf(component) !== category)
      throw wrongArgument(`a component of the category ${category}`, component.category);
    return { value, component };
  });
  const stored = host(
    method,
    category,
    components.map(({ component }) => component),
  );
  components.forEach(({ value, component }, index) => {
    const fresh = componentCodec(category).read(stored[index]);
    if (!fresh) return;
    refresh(component, fresh);
    if (value !== component)
      Object.assign(value as object, { id: idText(fresh), data: fresh.getData().toJSON() });
  });
  return readComponents(category, stored);
}

/** In place, since the script may still hold the data, the list of tags or one tag. */
function refresh(component: Component, stored: Component): void {
  component.id = stored.id;
  component.name = stored.name;
  component[ORIGINAL] = stored[ORIGINAL];
  Object.assign(component.getData(), stored.getData());
  const tags = component.getTags();
  tags.setTags(
    stored.tags.map((tag) => Object.assign(tags.find(({ name }) => name === tag.name) ?? tag, tag)),
  );
  if (component instanceof Document && stored instanceof Document) component.files = stored.files;
}

function componentService(category: Category): object {
  const search = (request: unknown, inRecoveryBin: boolean): SearchResponse => {
    const checked = required(beanOf(SearchRequest), request, 'a search request');
    return fromJson(SearchResponse, host('search', category, checked, inRecoveryBin));
  };
  return {
    get: (ids: unknown) => readComponents(category, host('getComponents', category, idsOf(ids))),
    create: (components: unknown) => store('createComponents', category, components),
    update: (components: unknown) => store('updateComponents', category, components),
    delete: (ids: unknown) => host('deleteComponents', category, idsOf(ids)),
    search: (request: unknown) => search(request, false),
    searchRecoveryBin: (request: unknown) => search(request, true),
  };
}

function documentService(): object {
  const getFiles = (id: unknown): List<DocumentFile> => filesOf(id, host('getFiles', idText(id)));
  return {
    ...componentService('DOCUMENT'),
    getFiles,
    getFile(id: unknown, fileId: unknown): DocumentFile {
      const file = getFiles(id).find((candidate) => candidate.id?.value === idText(fileId));
      if (file) return file;
      const reason = `The document "${idText(id)}" has no file "${idText(fileId)}".`;
      throw serviceException({ code: 'F00704', status: 404, reason });
    },
    addFiles(id: unknown, files: unknown, replace?: unknown): List<DocumentFile> {
      const given = Array.from(listOf(beanOf(DocumentFile)).read(files), (file) => file.toJSON());
      const document: { files?: unknown } = host('addFiles', idText(id), given, replace === true);
      return filesOf(id, document.files);
    },
    deleteFiles: (id: unknown, fileIds: unknown) => host('deleteFiles', idText(id), idsOf(fileIds)),
  };
}

function folderService(): object {
  const addChildren = (id: unknown, children: unknown, replace?: unknown): void =>
    host('addChildren', idText(id), referencesOf(children), replace === true);
  return {
    ...componentService('FOLDER'),
    getChildren: (id: unknown) => listOf(beanOf(ComponentReference)).read(host('getChildren', idText(id))),
    addChildren,
    replaceChildren: (id: unknown, children: unknown) => addChildren(id, children, true),
    deleteChildren: (id: unknown, children: unknown) =>
      host('deleteChildren', idText(id), referencesOf(children)),
  };
}

function taskService(): object {
  return {
    ...componentService('TASK'),
    answer: (ids: unknown, answer: unknown) =>
      readComponents('TASK', host('answerTasks', idsOf(ids), required(answerCodec, answer, 'an answer'))),
    assign: (ids: unknown, assignee: unknown) =>
      readComponents('TASK', host('assignTasks', idsOf(ids), text.read(assignee) ?? '')),
  };
}

export function serviceFor(category: Category): object {
  if (category === 'DOCUMENT') return documentService();
  if (category === 'FOLDER') return folderService();
  return category === 'TASK' ? taskService() : componentService(category);
}

export function versionService(): object {
  return {
    promote: (id: unknown, label: unknown) =>
      readDocument(host('promote', idText(id), text.read(label) ?? '')),
    getVersion: (id: unknown, versionId: unknown) =>
      readDocument(host('getVersion', idText(id), idText(versionId))),
    getVersions: (id: unknown) => fromJson(VersionSeries, { id, versions: host('getVersions', idText(id)) }),
    revert: (id: unknown, versionId: unknown) => readDocument(host('revert', idText(id), idText(versionId))),
    deleteVersion: (id: unknown, versionId: unknown) => host('deleteVersions', idText(id), idText(versionId)),
    deleteVersions: (id: unknown) => host('deleteVersions', idText(id), null),
  };
}
