import type { Category } from '#domain';

/** Where each category's routes are. FlowerDocs spells virtual folders both ways. */
export const CATEGORY_PATHS: Record<Category, string[]> = {
  DOCUMENT: ['rest/documents'],
  FOLDER: ['rest/folders'],
  TASK: ['rest/tasks'],
  VIRTUAL_FOLDER: ['rest/virtualFolder', 'rest/virtualFolders'],
};

/** The heading of a category's routes in the OpenAPI document. */
export const CATEGORY_HEADINGS: Record<Category, string> = {
  DOCUMENT: 'Documents',
  FOLDER: 'Folders',
  TASK: 'Tasks',
  VIRTUAL_FOLDER: 'Virtual folders',
};
