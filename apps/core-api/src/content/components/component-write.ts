import {
  type Action,
  type Category,
  type Component,
  type ComponentInput,
  conflict,
  DATE_FORMS,
  formatDate,
  invalid,
  mergeComponents,
  nounOf,
  parseComponent,
  parseDate,
  quote,
  twoReadingsOf,
  withDefaults,
} from '#domain';
import type { NamedChange } from '../../engine/isolation/isolation.js';
import type { Operation } from '../../engine/operations/operation.js';
import type { EventDetails, OperationEvent, Subject } from '../../engine/pipeline/event.js';
import { describe } from './component-access.js';
import type { ComponentRule } from './component-rules.js';
import { changeOf } from './component-topics.js';
import { findAgain, type HeldComponent, type StoredComponent } from './components.repository.js';

function givenDate(op: Operation, text: string | undefined, field: string): string | undefined {
  if (text === undefined) return undefined;
  const readings = op.run ? undefined : twoReadingsOf(text);
  const time = readings ? undefined : parseDate(text);
  if (time === undefined)
    throw invalid('T01101', `data.${field} is ${quote(text)}. ${readings ?? `Give ${DATE_FORMS}.`}`, {
      field: `data.${field}`,
    });
  return formatDate(time);
}

/** One component on its way through the pipeline: proposed, edited by handlers, then stored. */
export class ComponentWrite implements Subject {
  object!: Component;
  old?: Component;
  /** The version that a revert brings back. */
  restored?: Component;
  key?: string;
  /** It is known that nobody has reserved it. */
  readonly isFree: boolean;
  /** The requested event first, then those that it implies. */
  readonly events: [OperationEvent, ...OperationEvent[]];
  readonly now = Date.now();
  private done = false;
  private newId?: string;

  constructor(
    readonly category: Category,
    readonly action: Action,
    private readonly rules: readonly ComponentRule[],
    before?: HeldComponent,
    readonly details?: EventDetails,
  ) {
    this.old = before?.component;
    this.key = before?.key;
    this.isFree = before?.isFree ?? false;
    this.events = [this.event(action, details)];
  }

  get id(): string {
    return this.object.id;
  }

  /** Its id was made here, not given. */
  get hasNewId(): boolean {
    return this.id === this.newId;
  }

  event(action: Action, details?: EventDetails): OperationEvent {
    return { objectType: this.category, action, subject: this, details };
  }

  /** Makes a whole component of an input, so that handlers see what would be stored. */
  async propose(op: Operation, input: ComponentInput): Promise<void> {
    const { category, old, now } = this;
    const { data } = input;
    if (input.category && input.category !== category) {
      throw invalid(
        'F00016',
        `The category is ${input.category}, but this call takes a ${nounOf(category)}.`,
        { field: 'category' },
      );
    }
    const ofClass = op.model.classFor(category, data.classId);
    const creationDate =
      givenDate(op, data.creationDate, 'creationDate') ?? old?.data.creationDate ?? formatDate(now);
    const lastUpdateDate = givenDate(op, data.lastUpdateDate, 'lastUpdateDate');
    const proposed: Component = {
      id: old?.id ?? input.id ?? (this.newId = op.transaction.newId()),
      name: input.name ?? '',
      category,
      data: {
        classId: data.classId,
        ACL: data.ACL?.length ? data.ACL : (old?.data.ACL ?? ofClass.data.ACL),
        owner: data.owner ?? old?.data.owner ?? op.user,
        status: data.status ?? old?.data.status ?? 'NEW',
        version: old?.data.version ?? 1,
        creationDate,
        lastUpdateDate: (old ? undefined : lastUpdateDate) ?? formatDate(now),
        creationUser: old?.data.creationUser ?? op.user,
        lastUpdateUser: op.user,
      },
      tags: old ? input.tags : withDefaults(op.model, data.classId, input.tags, op.user, now),
    };
    for (const rule of this.rules)
      if (rule.complete) Object.assign(proposed, await rule.complete(op, input, this));
    this.object = proposed;
  }

  async revise(op: Operation, edited: object): Promise<void> {
    const input = parseComponent(edited);
    // A new component that only has its class's ACL follows its class.
    const classAcl = op.model.classes.get(this.object.data.classId)?.data.ACL;
    if (!this.old && input.data.ACL === classAcl && this.object.data.ACL === classAcl)
      input.data.ACL = undefined;
    await this.propose(op, input);
  }

  async refresh(op: Operation): Promise<void> {
    if (this.key === undefined) return;
    const current = await findAgain(op, this.key, this.object);
    if (this.done) this.object = current?.component ?? this.object;
    else if (!current)
      throw conflict('F00012', `A handler deleted ${describe(this.object)} while it was being written.`);
    else if (this.old && current.component.data.version !== this.old.data.version) {
      this.object = mergeComponents(this.old, current.component, this.object);
      this.old = current.component;
    }
  }

  pendingChange({ model }: Operation): NamedChange | undefined {
    return this.done ? undefined : changeOf(model, this.old, this.object);
  }

  storedAs(key: string): StoredComponent {
    this.key = key;
    this.done = true;
    return { key, component: this.object };
  }
}
