import { type ClassHandler, type ComponentClass, firstRepeated, invalid, Model, quote } from '#domain';
import { CLASS_RULES } from '../../content/model/class-rules.js';
import { named } from '../../content/model/model-access.js';
import { CLASSES, type ScopeConfig } from '../../engine/configuration/scope-config.js';
import type { Operation } from '../../engine/operations/operation.js';
import { type AuthoredScript, checkScript } from '../scripts/linking.js';
import { SCRIPT_SOURCES } from '../scripts/saved-scripts.js';
import { EVENT_HANDLERS } from './collections.js';
import { operationNamed, requirePossibleEvent } from './event-names.js';

/** What the run log calls it. */
export function classHandlerId(classId: string, { name }: ClassHandler): string {
  return `${classId}.${name}`;
}

function scriptOf(classId: string, handler: ClassHandler): AuthoredScript {
  return { name: classHandlerId(classId, handler), source: handler.script, module: handler.module };
}

function checkClassHandlers(op: Operation, { id, handlers = [] }: ComponentClass): void {
  const repeated = firstRepeated(handlers.map(({ name }) => name));
  if (repeated !== undefined) {
    throw invalid('F00000', `The class ${quote(id)} has two handlers named ${quote(repeated)}. Rename one.`, {
      field: 'handlers',
    });
  }
  for (const name of handlers.flatMap(({ events }) => events)) requirePossibleEvent(op.model, name);
  for (const handler of handlers) checkScript(op.config, scriptOf(id, handler));
}

/** It could not be saved again, even to disable it, nor deployed from an export. */
function handlerUsing(config: ScopeConfig, gone: ComponentClass): string | undefined {
  if (config.model.classes.has(gone.id)) return undefined;
  const classes = config.all(CLASSES);
  const before = new Model({ classes: [...classes, gone] });
  const handlers = [
    ...config.all(EVENT_HANDLERS).filter(({ dynamic }) => !dynamic),
    ...classes.flatMap(({ id, handlers = [] }) =>
      handlers.map((one) => ({ ...one, id: classHandlerId(id, one) })),
    ),
  ];
  return named(
    'event handler',
    handlers.find(({ events }) => events?.some((name) => operationNamed(before, name)?.classId === gone.id)),
  );
}

CLASS_RULES.add({ saved: checkClassHandlers, using: handlerUsing });

SCRIPT_SOURCES.add((config) =>
  config.all(CLASSES).flatMap(({ id, handlers = [] }) => handlers.map((handler) => scriptOf(id, handler))),
);
