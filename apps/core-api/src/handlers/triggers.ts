import { invalid, isCategory, type Action, type Category, type ObjectType } from '#domain';

const ON_EVERYTHING: Action[] = ['CREATE', 'READ', 'UPDATE', 'DELETE'];
const ON_COMPONENTS: Action[] = [...ON_EVERYTHING, 'SEARCH', 'LOCK', 'UNLOCK'];
const ON_CONTENT: Action[] = ['ADD_CONTENT', 'DELETE_CONTENT'];

const CATEGORY_ACTIONS: Record<Category, Action[]> = {
  DOCUMENT: [...ON_COMPONENTS, ...ON_CONTENT, 'GET_CONTENT', 'PROMOTE', 'REVERT', 'VERSION'],
  FOLDER: [...ON_COMPONENTS, ...ON_CONTENT],
  TASK: [...ON_COMPONENTS, ...ON_CONTENT, 'ANSWER', 'ASSIGN'],
  VIRTUAL_FOLDER: ON_COMPONENTS,
};

/** A handler on an action that its object never has would wait for ever, without a word. */
export function requirePossibleTrigger({
  objectType,
  action,
}: {
  objectType: ObjectType;
  action: Action;
}): void {
  const possible = isCategory(objectType) ? CATEGORY_ACTIONS[objectType] : ON_EVERYTHING;
  if (possible.includes(action)) return;
  throw invalid(
    'F00020',
    `${action} never happens to a ${objectType}. Its actions are ${possible.join(', ')}.`,
    { field: 'Action' },
  );
}
