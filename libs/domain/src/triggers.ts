import { isCategory, type Category } from './components.js';
import type { Action, ObjectType } from './operations.js';

const ON_EVERYTHING: Action[] = ['CREATE', 'READ', 'UPDATE', 'DELETE'];
const ON_COMPONENTS: Action[] = [...ON_EVERYTHING, 'SEARCH', 'LOCK', 'UNLOCK'];
export const CONTENT_ACTIONS: Action[] = ['ADD_CONTENT', 'DELETE_CONTENT'];

const CATEGORY_ACTIONS: Record<Category, Action[]> = {
  DOCUMENT: [...ON_COMPONENTS, ...CONTENT_ACTIONS, 'GET_CONTENT', 'PROMOTE', 'REVERT', 'VERSION'],
  FOLDER: [...ON_COMPONENTS, ...CONTENT_ACTIONS],
  TASK: [...ON_COMPONENTS, ...CONTENT_ACTIONS, 'ANSWER', 'ASSIGN'],
  VIRTUAL_FOLDER: ON_COMPONENTS,
};

/** What can happen to an object of this type, and so set off a handler. */
export function actionsOn(objectType: ObjectType): Action[] {
  return [...(isCategory(objectType) ? CATEGORY_ACTIONS[objectType] : ON_EVERYTHING)];
}
