import { actionsOn, invalid, type Action, type ObjectType } from '#domain';

/** A handler on an action that its object never has would wait for ever, without a word. */
export function requirePossibleTrigger({
  objectType,
  action,
}: {
  objectType: ObjectType;
  action: Action;
}): void {
  const possible = actionsOn(objectType);
  if (possible.includes(action)) return;
  throw invalid(
    'F00020',
    `${action} never happens to a ${objectType}. Its actions are ${possible.join(', ')}.`,
    { field: 'Action' },
  );
}
