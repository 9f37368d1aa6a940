import { Injectable } from '@nestjs/common';
import {
  type Action,
  type Category,
  type Component,
  type ComponentInput,
  conflict,
  firstRepeated,
  invalid,
  nounOf,
  parseBatch,
  parseComponent,
  quote,
} from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import type { EventDetails } from '../../engine/pipeline/event.js';
import { Pipeline } from '../../engine/pipeline/pipeline.js';
import { keepLastStates } from '../../engine/queue/jobs.repository.js';
import { authorizeCreate, authorizeDelete, authorizeUpdate, keepProtectedTags } from './authorize-write.js';
import { describe, loadOne, loadVisible } from './component-access.js';
import { ComponentKeys } from './component-keys.js';
import { ComponentRules } from './component-rules.js';
import { changeOf, referenceTopic } from './component-topics.js';
import { ComponentWrite } from './component-write.js';
import {
  deleteComponents,
  insertComponents,
  insertNewComponents,
  updateComponents,
  type UpdatedComponent,
} from './component-writes.repository.js';
import { findByKeys, lockByIds, lockOptimistically, type StoredComponent } from './components.repository.js';
import { PostedMasks } from './masks/posted-masks.js';
import { shown } from './shown.js';
import { requireUniqueValues } from './unique-values.js';
import { validated } from './validate-write.js';

/** What an action makes of a stored component. */
export interface Change {
  input: ComponentInput;
  details?: EventDetails;
  /** The version that it brings back. */
  restored?: Component;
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
  async update(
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
    const masks = new PostedMasks(op);
    const updated = await this.change(op, category, 'UPDATE', ids, async ({ key, component }, at) => {
      const input = inputs[at] as ComponentInput;
      const { version } = input.data;
      if (version !== undefined && version !== component.data.version) {
        const reason = `Someone has changed ${describe(component)}: it is at version ${component.data.version}, and this update was made from ${version}. Read it again.`;
        throw conflict('T00107', reason, { field: 'data.version' });
      }
      return { input: keepProtectedTags(op, await masks.unmasked(input, { key, component }), component) };
    });
    return masks.reply(updated);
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

    const proposal = async (stored: StoredComponent, at: number): Promise<ComponentWrite> => {
      const { input, details, restored } = await describeChange(stored, at);
      const write = new ComponentWrite(category, action, this.rules.for(category), stored, details);
      write.restored = restored;
      await write.propose(op, input);
      if (action === 'UPDATE') authorizeUpdate(op, stored.component, write.object);
      return write;
    };
    const writes: ComponentWrite[] = [];
    for (const stored of await loadVisible(op, category, ids, lockOptimistically))
      writes.push(await proposal(stored, writes.length));
    // An update keeps what the handlers of earlier items did to its component. Another action is judged on that state.
    const renew = async ({ id }: ComponentWrite, at: number): Promise<ComponentWrite> =>
      proposal(await loadOne(op, { category, id }), at);
    return this.run(op, category, writes, action === 'UPDATE' ? undefined : renew);
  }

  async delete(op: Operation, category: Category, ids: readonly string[]): Promise<void> {
    const rules = this.rules.for(category);
    const targets = await loadVisible(op, category, [...new Set(ids)], lockByIds);
    for (const stored of targets) {
      authorizeDelete(op, stored.component);
      for (const rule of rules) await rule.authorizeDelete?.(op, stored);
    }
    const { handlerWrites } = op.transaction;
    const kindOf = ({ component }: StoredComponent): string => `DELETE ${component.data.classId}`;
    await this.pipeline.inOrder(op, targets, kindOf, async (group) => {
      const keys = group.map(({ key }) => key);
      // The handlers of earlier items may have changed or deleted these.
      const left = op.transaction.handlerWrites === handlerWrites ? group : await findByKeys(op, keys);
      const events = left.map(({ key, component }) => ({
        objectType: category,
        action: 'DELETE' as const,
        subject: { id: component.id, key, object: component, old: component },
      }));
      await this.pipeline.run(op, events, {
        perform: async () => {
          for (const rule of rules) await rule.deleting?.(op, left, targets);
          const lastStates = await findByKeys(op, keys);
          await keepLastStates(op, lastStates);
          await deleteComponents(op, keys);
          for (const { component } of lastStates) op.noteChange(changeOf(op.model, component, undefined));
        },
      });
    });
  }

  /** `renew` makes a write anew, when the handlers of earlier items may have changed its component. */
  private async run(
    op: Operation,
    category: Category,
    writes: ComponentWrite[],
    renew?: (write: ComponentWrite, at: number) => Promise<ComponentWrite>,
  ): Promise<Component[]> {
    const rules = this.rules.for(category);
    for (const write of writes) for (const rule of rules) await rule.authorize?.(op, write);

    const { handlerWrites } = op.transaction;
    const mayBeStale = (): boolean => writes.length > 1 && op.transaction.handlerWrites !== handlerWrites;
    const kindOf = ({ action, object }: ComponentWrite): string => `${action} ${object.data.classId}`;
    const done: ComponentWrite[] = [];
    await this.pipeline.inOrder(op, writes, kindOf, async (group) => {
      for (const [at, write] of mayBeStale() ? group.entries() : []) {
        if (renew) group[at] = await renew(write, done.length + at);
        else await write.refresh(op);
      }
      await this.runTogether(op, category, group);
      done.push(...group);
    });
    if (mayBeStale()) await refreshStored(op, done);
    return shown(
      op,
      done.map(({ object }) => object),
    );
  }

  private runTogether(op: Operation, category: Category, writes: ComponentWrite[]): Promise<void> {
    const rules = this.rules.for(category);
    const requested = writes.map(({ events }) => events[0]);
    return this.pipeline.run(op, requested, {
      implied: async () => {
        for (const write of writes)
          for (const rule of rules) write.events.push(...((await rule.implied?.(op, write)) ?? []));
        return writes.flatMap(({ events }) => events.slice(1));
      },
      perform: async () => {
        for (const write of writes) {
          write.object = validated(op, write);
          for (const rule of rules) await rule.validate?.(op, write);
        }
        await requireUniqueValues(op, writes);
        await this.store(op, category, writes);
        for (const write of writes) {
          op.noteChange(changeOf(op.model, write.old, write.object));
          const stored = write.storedAs(write.key as string);
          for (const rule of rules) await rule.stored?.(op, write, stored);
        }
      },
    });
  }

  private async store(op: Operation, category: Category, writes: readonly ComponentWrite[]): Promise<void> {
    const stored = (): UpdatedComponent[] =>
      writes.map(({ key, object, old }) => ({ key: key as string, component: object, old }));
    if (writes[0]?.old) return updateComponents(op, stored());

    const repeated = firstRepeated(writes.map(({ id }) => id));
    if (repeated !== undefined) throw idTaken(category, repeated);
    const keys = await this.keys.take(writes.length);
    for (const [at, write] of writes.entries()) write.key = keys[at];
    // Until its first statement, no handler of the transaction can have stored a new id or told it to anyone.
    const areFree = op.db.untouched && writes.every(({ hasNewId }) => hasNewId);
    if (areFree || op.db.mayAssume) return insertNewComponents(op, stored());
    await op.noteRead(writes.flatMap(({ hasNewId, object }) => (hasNewId ? [] : referenceTopic(object))));
    const taken = await insertComponents(op, stored());
    if (taken !== undefined) throw idTaken(category, taken);
  }
}

/** A later item's handlers may have written to an earlier one. */
async function refreshStored(op: Operation, writes: readonly ComponentWrite[]): Promise<void> {
  const current = await findByKeys(
    op,
    writes.map(({ key }) => key as string),
  );
  const byKey = new Map(current.map(({ key, component }) => [key, component]));
  for (const write of writes) write.object = byKey.get(write.key as string) ?? write.object;
}
