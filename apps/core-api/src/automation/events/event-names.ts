import { ACTIONS, invalid, quote, suggestion, type Action, type Model } from '#domain';

export interface ClassOperation {
  classId: string;
  action: Action;
}

function split(name: string): { prefix: string; action: Action } | undefined {
  const dot = name.lastIndexOf('.');
  const action = ACTIONS.find((known) => known === name.slice(dot + 1));
  return action && dot > 0 ? { prefix: name.slice(0, dot), action } : undefined;
}

/** What `<ClassId>.<ACTION>` names. A module's name may stand before the class. */
export function operationNamed(model: Model, name: string): ClassOperation | undefined {
  const parts = split(name);
  if (!parts) return undefined;
  const classId = parts.prefix
    .split('.')
    .map((_segment, at, segments) => segments.slice(at).join('.'))
    .find((candidate) => model.classes.has(candidate));
  return classId === undefined ? undefined : { classId, action: parts.action };
}

/** The one spelling of an event's name. */
export function canonicalName(model: Model, name: string): string {
  const operation = operationNamed(model, name);
  return operation ? `${operation.classId}.${operation.action}` : name;
}

/** A handler of an operation that cannot happen would be silent for ever. */
export function requirePossibleEvent(model: Model, name: string): void {
  const parts = split(name);
  const details = { field: 'events' };
  if (name === 'SEARCH' || parts?.action === 'SEARCH') {
    const reason = `A search belongs to no class, so ${quote(name)} never happens. Use a registration on SEARCH.`;
    throw invalid('F00000', reason, details);
  }
  if (parts && !operationNamed(model, name)) {
    const reason = `The event ${quote(name)} is an operation of the class ${quote(parts.prefix)}, which does not exist.`;
    throw invalid('F00000', reason + suggestion(parts.prefix, model.classes.keys()), details);
  }
}
