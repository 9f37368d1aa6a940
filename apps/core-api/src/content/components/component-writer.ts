import { Injectable } from '@nestjs/common';
import {
  classTagRules,
  conflict,
  firstRepeated,
  invalid,
  nounOf,
  parseBatch,
  parseComponent,
  parseDate,
  quote,
  SepalError,
  suggestion,
  tagsDenied,
  validateTags,
  type Action,
  type Caller,
  type Category,
  type Component,
  type ComponentInput,
  type Model,
  type Tag,
} from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import type { EventDetails } from '../../engine/pipeline/event.js';
import { Pipeline } from '../../engine/pipeline/pipeline.js';
import { keepLastStates } from '../../engine/queue/jobs.repository.js';
import { authorizeCreate, authorizeDelete, authorizeUpdate, keepProtectedTags } from './authorize-write.js';
import { describe, loadVisible, shown } from './component-access.js';
import { ComponentKeys } from './component-keys.js';
import { ComponentRules } from './component-rules.js';
import { ComponentWrite } from './component-write.js';
import {
  deleteComponents,
  findByKeys,
  insertComponents,
  insertNewComponents,
  lockByIds,
  updateComponents,
  type StoredComponent,
} from './components.repository.js';

// A client's clock may be a little ahead of ours.
const CLOCK_SKEW_MS = 5000;

/** What an action makes of a stored component. */
export interface Change {
  input: ComponentInput;
  details?: EventDetails;
}

export function idTaken(category: Category, id: string): Error {
  return conflict(
    'T00108',
    `A ${nounOf(category)} with the id ${quote(id)} already exists. Update it, or choose another id.`,
    { field: 'id' },
  );
}

function parseComponents(category: Category, body: unknown): ComponentInput[] {
  const noun = nounOf(category);
  return parseBatch(body, `${noun}s`).map((item, at) =>
    parseComponent(item, `${noun.replace(' ', '-')}s[${at}]`),
  );
}

/** Creates, changes and deletes components of all four categories. A category adds only its ComponentRules. */
@Injectable()
export class ComponentWriter {
  constructor(
    private readonly pipeline: Pipeline,
    private readonly rules: ComponentRules,
    private readonly keys: ComponentKeys,
  ) {}

  async create(op: Operation, category: Category, body: unknown): Promise<Component[]> {
    const writes: ComponentWrite[] = [];
    for (const input of parseComponents(category, body)) {
      const write = new ComponentWrite(category, 'CREATE', this.rules.for(category));
      await write.propose(op, keepProtectedTags(op, input));
      authorizeCreate(op, write.object);
      writes.push(write);
    }
    return this.run(op, category, writes);
  }

  /** Replaces whole components. `pathIds` stand in for ids that the body leaves out. */
  update(
    op: Operation,
    category: Category,
    body: unknown,
    pathIds?: readonly string[],
  ): Promise<Component[]> {
    const inputs = parseComponents(category, body);
    const ids = inputs.map(({ id }, at) => {
      const named = id ?? (pathIds?.length === inputs.length ? pathIds[at] : undefined);
      if (named === undefined)
        throw invalid('F00035', `The ${nounOf(category)} at index ${at} has no id. An update needs one.`);
      if (pathIds?.includes(named) === false)
        throw invalid('F00035', `The body has the id ${quote(named)}, which the path does not name.`);
      return named;
    });
    return this.change(op, category, 'UPDATE', ids, ({ component }, at) => {
      const input = inputs[at] as ComponentInput;
      const { version } = input.data;
      if (version !== undefined && version !== component.data.version) {
        const reason = `Someone has changed ${describe(component)}: it is at version ${component.data.version}, and this update was made from ${version}. Read it again.`;
        throw conflict('T00107', reason, { field: 'data.version' });
      }
      return { input: keepProtectedTags(op, input, component) };
    });
  }

  /** Locks components, and stores what `describeChange` makes of each. For actions other than UPDATE, it also authorizes. */
  async change(
    op: Operation,
    category: Category,
    action: Action,
    ids: readonly string[],
    describeChange: (stored: StoredComponent, index: number) => Promise<Change> | Change,
  ): Promise<Component[]> {
    const repeated = firstRepeated(ids);
    if (repeated !== undefined)
      throw invalid('F00000', `The batch names ${describe({ category, id: repeated })} twice. Keep one.`);

    const writes: ComponentWrite[] = [];
    for (const stored of await loadVisible(op, category, ids, lockByIds)) {
      const { input, details } = await describeChange(stored, writes.length);
      const write = new ComponentWrite(category, action, this.rules.for(category), stored, details);
      await write.propose(op, input);
      if (action === 'UPDATE') authorizeUpdate(op, stored.component, write.object);
      writes.push(write);
    }
    return this.run(op, category, writes);
  }

  async delete(op: Operation, category: Category, ids: readonly string[]): Promise<void> {
    const rules = this.rules.for(category);
    const targets = await loadVisible(op, category, [...new Set(ids)], lockByIds);
    for (const stored of targets) {
      authorizeDelete(op, stored.component);
      for (const rule of rules) await rule.authorizeDelete?.(op, stored);
    }
    const events = targets.map(({ key, component }) => ({
      objectType: category,
      action: 'DELETE' as const,
      subject: { id: component.id, key, object: component, old: component },
    }));
    const keys = targets.map(({ key }) => key);
    await this.pipeline.run(op, events, {
      perform: async () => {
        for (const rule of rules) await rule.deleting?.(op, targets);
        await keepLastStates(op, await findByKeys(op, keys));
        await deleteComponents(op, keys);
      },
    });
  }

  private async run(op: Operation, category: Category, writes: ComponentWrite[]): Promise<Component[]> {
    const rules = this.rules.for(category);
    for (const write of writes) for (const rule of rules) await rule.authorize?.(op, write);

    // One component's handlers may write to another of the batch.
    const { handlerWrites } = op.transaction;
    const refreshAll = async (): Promise<void> => {
      if (writes.length === 1 || op.transaction.handlerWrites === handlerWrites) return;
      for (const write of writes) await write.refresh(op);
    };
    const requested = writes.map(({ events }) => events[0]);
    await this.pipeline.run(op, requested, {
      implied: async () => {
        for (const write of writes)
          for (const rule of rules) write.events.push(...((await rule.implied?.(op, write)) ?? []));
        return writes.flatMap(({ events }) => events.slice(1));
      },
      perform: async () => {
        await refreshAll();
        for (const write of writes) {
          write.object = validated(op, write);
          for (const rule of rules) await rule.validate?.(op, write);
        }
        await this.store(op, category, writes);
        for (const write of writes) {
          const stored = write.storedAs(write.key as string);
          for (const rule of rules) await rule.stored?.(op, write, stored);
        }
      },
    });
    await refreshAll();
    return writes.map(({ object }) => shown(op, object));
  }

  private async store(op: Operation, category: Category, writes: readonly ComponentWrite[]): Promise<void> {
    const stored = (): StoredComponent[] =>
      writes.map(({ key, object }) => ({ key: key as string, component: object }));
    if (writes[0]?.old) return updateComponents(op, stored());

    const repeated = firstRepeated(writes.map(({ id }) => id));
    if (repeated !== undefined) throw idTaken(category, repeated);
    const keys = await this.keys.take(writes.length);
    for (const [at, write] of writes.entries()) write.key = keys[at];
    // Until its first statement, no handler of the transaction can have stored a new id or told it to anyone.
    if (op.db.untouched && writes.every(({ hasNewId }) => hasNewId)) return insertNewComponents(op, stored());
    const taken = await insertComponents(op, stored());
    if (taken !== undefined) throw idTaken(category, taken);
  }
}

/** The component as it will be stored: checked, with its values in stored form and its version raised. */
function validated({ model, caller }: Operation, { object, old }: ComponentWrite): Component {
  const { classId, ACL, creationDate } = object.data;
  model.classFor(object.category, classId);
  if (!model.acls.has(ACL)) {
    throw invalid('F00314', `There is no ACL ${quote(ACL)}.${suggestion(ACL, model.acls.keys())}`, {
      field: 'data.ACL',
    });
  }
  if ((parseDate(creationDate) ?? 0) > Date.now() + CLOCK_SKEW_MS) {
    throw invalid(
      'F00013',
      `data.creationDate is ${quote(creationDate)}, in the future. Give a past date, or none.`,
      { field: 'data.creationDate' },
    );
  }
  const tags = validTags(model, caller, object);
  return { ...object, tags, data: { ...object.data, version: (old?.data.version ?? 0) + 1 } };
}

function validTags(model: Model, caller: Caller, { data: { classId }, tags }: Component): Tag[] {
  try {
    return validateTags(model, classTagRules(model, classId), tags, caller);
  } catch (error) {
    // The message would quote the value.
    if (
      !(error instanceof SepalError) ||
      !tagsDenied(model, caller, classId, 'READ').includes(error.details.field ?? '')
    )
      throw error;
    throw invalid(
      error.code,
      'A tag that you may not read would not be valid. Ask someone who may read it to make this change.',
    );
  }
}
