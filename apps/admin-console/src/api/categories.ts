import { IconChecklist, IconFileText, IconFolder, IconFolderSearch, type Icon } from '@tabler/icons-react';
import { CATEGORIES, type Category, type Reference } from '#domain';

interface CategoryInfo {
  singular: string;
  plural: string;
  icon: Icon;
  /** Its segment in the console's links. */
  slug: string;
  route: string;
  classRoute: string;
}

export const CATEGORY_INFO: Record<Category, CategoryInfo> = {
  DOCUMENT: {
    singular: 'Document',
    plural: 'Documents',
    icon: IconFileText,
    slug: 'documents',
    route: '/documents',
    classRoute: '/documentclass',
  },
  FOLDER: {
    singular: 'Folder',
    plural: 'Folders',
    icon: IconFolder,
    slug: 'folders',
    route: '/folders',
    classRoute: '/folderclass',
  },
  TASK: {
    singular: 'Task',
    plural: 'Tasks',
    icon: IconChecklist,
    slug: 'tasks',
    route: '/tasks',
    classRoute: '/taskclass',
  },
  VIRTUAL_FOLDER: {
    singular: 'Virtual folder',
    plural: 'Virtual folders',
    icon: IconFolderSearch,
    slug: 'virtual-folders',
    route: '/virtualFolder',
    classRoute: '/virtualfolderclass',
  },
};

export const CATEGORY_OPTIONS = CATEGORIES.map((value) => ({ value, label: CATEGORY_INFO[value].singular }));

/** A component's route in the API. */
export function componentRoute({ category, id }: Reference): string {
  return `${CATEGORY_INFO[category].route}/${encodeURIComponent(id)}`;
}

/** A category's search page. */
export function categoryLink(category: Category): string {
  return `/${CATEGORY_INFO[category].slug}`;
}

/** A component's page. */
export function componentLink({ category, id }: Reference): string {
  return `${categoryLink(category)}/view/${encodeURIComponent(id)}`;
}
