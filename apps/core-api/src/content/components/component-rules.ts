import { Injectable } from '@nestjs/common';
import type { Component, ComponentInput } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import type { OperationEvent } from '../../engine/pipeline/event.js';
import type { ComponentWrite } from './component-write.js';
import type { StoredComponent } from './components.repository.js';

/** What a category, or a feature, adds to the one way in which components are written. In the order of use. */
export interface ComponentRule {
  /** The fields of a component beyond the common ones, from what a caller or a handler gave. */
  complete?(
    op: Operation,
    input: ComponentInput,
    write: ComponentWrite,
  ): Promise<Partial<Component>> | Partial<Component>;
  /** Refuses what the caller may not ask for. Runs before any handler, so their edits need no rights. */
  authorize?(op: Operation, write: ComponentWrite): Promise<void> | void;
  /** The further events that the write amounts to, once the BEFORE handlers have run. */
  implied?(op: Operation, write: ComponentWrite): Promise<OperationEvent[]> | OperationEvent[];
  validate?(op: Operation, write: ComponentWrite): Promise<void> | void;
  stored?(op: Operation, write: ComponentWrite, stored: StoredComponent): Promise<void>;

  authorizeDelete?(op: Operation, targets: StoredComponent): Promise<void> | void;
  /** May still refuse. Runs after the BEFORE handlers of `targets`, which are some or all of the batch. */
  deleting?(
    op: Operation,
    targets: readonly StoredComponent[],
    batch: readonly StoredComponent[],
  ): Promise<void>;
}

/** Rules add themselves here, since their features depend on the writer that applies them. */
@Injectable()
export class ComponentRules {
  private readonly rules: { rule: ComponentRule; category?: Component['category'] }[] = [];

  /** Without a category, for all four. */
  add(rule: ComponentRule, category?: Component['category']): void {
    this.rules.push({ rule, category });
  }

  for(category: Component['category']): ComponentRule[] {
    return this.rules.filter((entry) => (entry.category ?? category) === category).map(({ rule }) => rule);
  }
}
