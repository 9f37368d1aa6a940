import { Injectable } from '@nestjs/common';
import {
  absent,
  type Action,
  conflict,
  firstRepeated,
  invalid,
  isRecord,
  parseBatch,
  parseShape,
  quote,
  SepalError,
} from '#domain';
import { SecretBox } from '../../platform/secret-box.js';
import { type Definition, ScopeConfig } from '../configuration/scope-config.js';
import { insertFacts } from '../facts/facts.repository.js';
import type { Operation } from '../operations/operation.js';
import type { Subject } from '../pipeline/event.js';
import { compileHandler } from '../pipeline/handler-index.js';
import { Pipeline } from '../pipeline/pipeline.js';
import { registrationsOf } from '../pipeline/registration.js';
import type { DefinitionKind } from './definition-kind.js';
import { lockDefinitions, writeDefinitions } from './definitions.repository.js';

class DefinitionWrite<T extends Definition> implements Subject {
  readonly id: string;

  constructor(
    private readonly kind: DefinitionKind<T>,
    public object: T,
    readonly old?: T,
  ) {
    this.id = object.id;
  }

  revise(_op: Operation, edited: object): void {
    this.object = parse(this.kind, { ...edited, id: this.id });
  }
}

function parse<T extends Definition>(kind: DefinitionKind<T>, input: unknown): T {
  const id = isRecord(input) && typeof input.id === 'string' ? ` ${quote(input.id)}` : '';
  return parseShape(kind.schema, input, kind.noun + id, kind.codes.fields);
}

function isVisible<T extends Definition>(op: Operation, kind: DefinitionKind<T>, definition: T): boolean {
  return kind.owns?.(definition) !== false && kind.mayRead?.(op, definition) !== false;
}

function noSuch(kind: Pick<DefinitionKind<Definition>, 'noun' | 'codes'>, id: string): Error {
  return absent(kind.codes.absent, `There is no ${kind.noun} ${quote(id)}.`);
}

/** Reads and writes classes, ACLs, users and every other kind of definition, through the pipeline. */
@Injectable()
export class Definitions {
  constructor(
    private readonly pipeline: Pipeline,
    private readonly box: SecretBox,
  ) {}

  /** Without ids: all that the caller may read. */
  async get<T extends Definition>(
    op: Operation,
    kind: DefinitionKind<T>,
    ids?: readonly string[],
  ): Promise<T[]> {
    const found =
      ids?.map((id) => find(op, kind, id)) ??
      op.config.all(kind.collection).filter((definition) => isVisible(op, kind, definition));
    await this.run(
      op,
      kind,
      'READ',
      found.map((object) => ({ id: object.id, object })),
    );
    return presented(op, kind, found);
  }

  async create<T extends Definition>(op: Operation, kind: DefinitionKind<T>, body: unknown): Promise<T[]> {
    const given = parseBatch(body, `${kind.noun} objects`, kind.codes.empty).map((item) => parse(kind, item));
    await lockDefinitions(op);
    const writes = given.map((definition) => {
      const next = kind.complete?.(op, definition, undefined, this.box) ?? definition;
      kind.authorize(op, next, undefined);
      if (op.config.get(kind.collection, next.id)) {
        throw conflict(
          kind.codes.taken,
          `The id ${quote(next.id)} already exists. Update that ${kind.noun}, or choose another id.`,
          { field: 'id' },
        );
      }
      return new DefinitionWrite(kind, next);
    });
    return this.save(op, kind, 'CREATE', writes);
  }

  /** `pathIds` stand in for ids that the body leaves out. */
  async update<T extends Definition>(
    op: Operation,
    kind: DefinitionKind<T>,
    body: unknown,
    pathIds?: readonly string[],
  ): Promise<T[]> {
    const items = parseBatch(body, `${kind.noun} objects`, kind.codes.empty);
    const idAt = (at: number): string | undefined =>
      pathIds?.length === items.length ? pathIds[at] : undefined;
    const given = items.map((item, at) =>
      parse(kind, isRecord(item) ? { ...item, id: item.id ?? idAt(at) } : item),
    );
    await lockDefinitions(op);
    const writes = given.map((definition) => {
      if (pathIds?.includes(definition.id) === false)
        throw invalid('F00035', `The body has the id ${quote(definition.id)}, which the path does not name.`);
      const old = find(op, kind, definition.id);
      const next = kind.complete?.(op, definition, old, this.box) ?? definition;
      kind.authorize(op, next, old);
      return new DefinitionWrite(kind, next, old);
    });
    return this.save(op, kind, 'UPDATE', writes);
  }

  async delete<T extends Definition>(
    op: Operation,
    kind: DefinitionKind<T>,
    ids: readonly string[],
  ): Promise<void> {
    const authorized = (): T[] =>
      ids.map((id) => {
        const definition = find(op, kind, id);
        kind.authorize(op, undefined, definition);
        return definition;
      });
    // Checked before the locks too, so that a caller without the right holds nobody up.
    authorized();
    if (kind.usedByComponents) await op.transaction.lockScopeExclusively();
    await lockDefinitions(op);

    const targets = authorized();
    const subjects = targets.map((object) => ({ id: object.id, object, old: object }));
    await this.write(op, kind, 'DELETE', subjects, {
      store: (group) =>
        writeDefinitions(
          op,
          kind.collection,
          [],
          group.map(({ id }) => id),
        ),
      check: ({ object }) => kind.removed?.(op, object),
    });
  }

  private async save<T extends Definition>(
    op: Operation,
    kind: DefinitionKind<T>,
    action: Action,
    writes: DefinitionWrite<T>[],
  ): Promise<T[]> {
    const repeated = firstRepeated(writes.map(({ id }) => id));
    if (repeated !== undefined)
      throw conflict(
        kind.codes.taken,
        `The id ${quote(repeated)} already exists earlier in the batch. Keep one.`,
      );

    await this.write(op, kind, action, writes, {
      store: (group) =>
        writeDefinitions(
          op,
          kind.collection,
          group.map(({ object }) => object),
        ),
      check: ({ object, old }) => kind.saved?.(op, object, old),
    });
    return presented(
      op,
      kind,
      writes.map(({ object }) => object),
    );
  }

  /** The definitions of a batch may refer to each other, so they are checked once the last is stored. */
  private write<T extends Definition, S extends Subject>(
    op: Operation,
    kind: DefinitionKind<T>,
    action: Action,
    subjects: readonly S[],
    steps: { store(group: S[]): Promise<void>; check(subject: S): Promise<void> | void },
  ): Promise<void> {
    let before: ScopeConfig | undefined;
    return this.pipeline.inOrder(
      op,
      subjects,
      () => `${action} ${kind.noun}`,
      (group) =>
        this.run(op, kind, action, group, async () => {
          before ??= op.config;
          await steps.store(group);
          if (group.at(-1) !== subjects.at(-1)) return;
          for (const subject of subjects) await steps.check(subject);
          kind.changed?.(op, before);
          requireWorkingFilters(op);
        }),
    );
  }

  private async run<T extends Definition>(
    op: Operation,
    kind: DefinitionKind<T>,
    action: Action,
    subjects: readonly Subject[],
    perform?: () => Promise<void>,
  ): Promise<void> {
    const { objectType } = kind;
    if (objectType)
      return this.pipeline.run(
        op,
        subjects.map((subject) => ({ objectType, action, subject })),
        { perform },
      );

    await perform?.();
    const fact = {
      objectType: kind.noun.toUpperCase().replaceAll(' ', '_'),
      action,
      technical: false,
      updatedFields: [],
    };
    if (perform)
      await insertFacts(
        op,
        subjects.map(({ id }) => ({ ...fact, objectId: id })),
      );
  }
}

function presented<T extends Definition>(op: Operation, kind: DefinitionKind<T>, definitions: T[]): T[] {
  return definitions.map((definition) => kind.present?.(op, definition) ?? definition);
}

export function find<T extends Definition>(op: Operation, kind: DefinitionKind<T>, id: string): T {
  const definition = op.config.get(kind.collection, id);
  if (!definition || !isVisible(op, kind, definition)) throw noSuch(kind, id);
  return definition;
}

/** A change to the model must not leave a handler with a filter that can no longer be evaluated. */
function requireWorkingFilters(op: Operation): void {
  for (const registration of op.config.view(registrationsOf)) {
    try {
      compileHandler(op.config, registration);
    } catch (error) {
      if (!(error instanceof SepalError)) throw error;
      throw conflict(
        'F00000',
        `This would break the filter of the handler ${quote(registration.id)}: ${error.reason} Change that filter first.`,
      );
    }
  }
}
