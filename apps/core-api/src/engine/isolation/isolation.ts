import { SepalError } from '#domain';
import { isDeadlock } from '../../platform/database/database-errors.js';
import type { Session } from '../../platform/database/session.js';
import { Conflict } from './conflict.js';
import {
  type Change,
  changesSince,
  recordChanges,
  type Snapshot,
  takenTurnIn,
  takeSnapshot,
} from './recent-changes.repository.js';
import { inLockOrder, lockOn, lockOnAll, MOST_LOCKS, type Topic, topicOf } from './topics.js';
import { isNeedless, isQueuedFor, learnNeed, type Turns } from './turns.js';

/** A change as features describe it, with its topics by name, the widest first. */
export type NamedChange = Omit<Change, 'topics'> & { topics: string[] };

export interface Read {
  topics: Topic[];
  /** Without it, any change on one of the topics alters the answer. */
  isChangedBy?: (before?: object, after?: object) => boolean;
  /** It found something, which the operation may go on to change. */
  found: boolean;
}

/**
 * One transaction's reads and changes. It commits only if nothing that others have committed meanwhile
 * alters what it read, so the result is that of operations that ran one at a time.
 */
export class Isolation {
  readonly changes: Change[] = [];
  /** Once it is set the transaction cannot commit, whoever catches it. */
  conflict?: Conflict;
  private readonly reads = new Map<Topic, Read[]>();
  private readCount = 0;
  private snapshot?: Snapshot;
  private readonly callLocks = new Set<Topic>();

  constructor(
    private readonly db: Session,
    private readonly scopeOf: () => string,
    private readonly turns: Turns,
  ) {}

  /** Comes before the statement that reads. */
  async noteRead(names: readonly string[], isChangedBy?: Read['isChangedBy']): Promise<Read> {
    const topics = this.topicsOf(names);
    // Others take turns on this object, so reading it now would only be work to do again.
    const turn = topics.length === 1 && !isChangedBy ? lockOn('turn', topics[0] as Topic) : undefined;
    if (turn !== undefined && this.db.isOptimistic && isQueuedFor(turn))
      this.lose(new Conflict('restart', { exclusive: [turn] }));
    if (!this.snapshot) {
      // Its id keeps the sweeper from the changes that it will need.
      await this.db.defer('SELECT pg_current_xact_id()', []);
      this.snapshot = await takeSnapshot(this.db);
    }
    const read = { topics, isChangedBy, found: false };
    for (const topic of read.topics) {
      if (this.reads.get(topic)?.push(read) === undefined) this.reads.set(topic, [read]);
    }
    this.readCount++;
    return read;
  }

  noteChange(change: NamedChange): void {
    this.changes.push(this.hashed(change));
  }

  hasRead(name: string): boolean {
    return this.reads.has(topicOf(this.scopeOf(), name));
  }

  hasChanged(name: string): boolean {
    const topic = topicOf(this.scopeOf(), name);
    return this.changes.some(({ topics }) => topics.includes(topic));
  }

  lose(conflict: Conflict): never {
    throw (this.conflict ??= conflict);
  }

  /** For something that was read before the snapshot, and has changed since. */
  loseOn(name: string): never {
    this.lose(staleOn(this.topicsOf([name])));
  }

  requireNoConflict(): void {
    if (this.conflict) throw this.conflict;
  }

  /**
   * An outside call cannot be taken back, so it is made only with reads that still hold. Operations that may go on
   * to change what they have read make their calls in turn. `pending` is the change that a BEFORE handler precedes.
   */
  async beforeCall(pending?: NamedChange): Promise<void> {
    if (!this.snapshot) return;
    const certain = this.topicsAffectedBy([...this.changes, ...(pending ? [this.hashed(pending)] : [])]);
    for (const topic of certain) learnNeed(lockOn('call', topic), true);
    const likely = [...this.reads]
      .filter(([, reads]) => reads.some(({ found }) => found))
      .map(([topic]) => topic);
    for (const topic of [...certain, ...likely]) {
      const lock = lockOn('call', topic);
      if (this.callLocks.has(topic) || this.callLocks.size >= MOST_LOCKS || isNeedless(lock)) continue;
      // Sharing the topic's turn from now on, it cannot lose to that turn once the call is made.
      const turn = lockOn('turn', topic);
      if (!(await this.tryLock(lock, '')) || !(await this.tryLock(turn, '_shared')))
        this.lose(new Conflict('busy', { exclusive: [lock], shared: [turn] }));
      this.callLocks.add(topic);
    }
    await this.check([]);
  }

  /** Checks the reads, and commits the changes. */
  async commit(): Promise<void> {
    this.requireNoConflict();
    const scope = this.scopeOf();
    const changed = [...new Set(this.changes.flatMap(({ topics }) => topics))];
    // One read and no change is right for the moment of that read.
    if (this.readCount > (changed.length === 0 ? 1 : 0)) await this.check(this.commitLocks(changed));
    if (this.callLocks.size > 0) {
      const rewritten = this.topicsAffectedBy(this.changes);
      for (const topic of this.callLocks) learnNeed(lockOn('call', topic), rewritten.has(topic));
    }

    // A turn that is overlooked here costs its holder a try, and never a wrong result.
    const turns = [
      lockOnAll('turn', scope),
      ...changed.slice(0, MOST_LOCKS).map((topic) => lockOn('turn', topic)),
    ];
    const others = turns.filter((lock) => !this.turns.has(lock));
    await recordChanges(this.db, scope, this.changes, others);
    await this.db.commit().catch((error: unknown) => {
      const taken = takenTurnIn(error);
      throw taken === undefined ? error : new Conflict('busy', { shared: [taken] });
    });
  }

  /**
   * The conflict behind an error, if there is one: a refusal counts only if the reads that led to it still hold.
   * `outside` is another session, since the error may have ended this one's transaction.
   */
  async conflictBehind(error: unknown, outside: Session): Promise<Conflict | undefined> {
    if (this.conflict || error instanceof Conflict) return this.conflict ?? (error as Conflict);
    if (isDeadlock(error)) {
      const byId = [...this.reads].filter(([, reads]) => reads.some(({ isChangedBy }) => !isChangedBy));
      return staleOn(byId.map(([topic]) => topic));
    }
    if (!(error instanceof SepalError) || error.status === 503 || !this.snapshot) return undefined;
    const stale = await this.staleTopics(outside, this.commitLocks([]));
    return stale.length > 0 ? staleOn(stale) : undefined;
  }

  private async check(locks: number[]): Promise<void> {
    const stale = await this.staleTopics(this.db, locks);
    if (stale.length > 0) this.lose(staleOn(stale));
  }

  private async staleTopics(db: Session, locks: number[]): Promise<Topic[]> {
    const topics = [...this.reads.keys()];
    const changes = await changesSince(db, this.scopeOf(), this.snapshot as Snapshot, topics, locks);
    return changes ? [...this.topicsAffectedBy(changes)] : topics;
  }

  /** With these, of two transactions where one reads what the other changes, one has committed before the other checks. */
  private commitLocks(changed: Topic[]): number[] {
    const all = lockOnAll('commit', this.scopeOf());
    if (this.reads.size + changed.length > MOST_LOCKS) return [all];
    const lock = (topic: Topic): number => lockOn('commit', topic);
    return inLockOrder([...this.reads.keys()].map(lock), [all, ...changed.map(lock)]);
  }

  private topicsAffectedBy(changes: readonly Change[]): Set<Topic> {
    const affected = new Set<Topic>();
    for (const { topics, before, after } of changes) {
      for (const topic of topics) {
        const reads = affected.has(topic) ? undefined : this.reads.get(topic);
        if (reads?.some(({ isChangedBy }) => isChangedBy?.(before, after) ?? true)) affected.add(topic);
      }
    }
    return affected;
  }

  private async tryLock(lock: number, mode: '' | '_shared'): Promise<boolean> {
    if (this.turns.has(lock)) return true;
    const [row] = await this.db.query<{ taken: boolean }>(
      `SELECT pg_try_advisory_xact_lock${mode}($1) AS taken`,
      [lock],
    );
    return row?.taken === true;
  }

  private hashed({ topics, before, after }: NamedChange): Change {
    return { topics: this.topicsOf(topics), before, after };
  }

  private topicsOf(names: readonly string[]): Topic[] {
    const scope = this.scopeOf();
    return [...new Set(names.map((name) => topicOf(scope, name)))];
  }
}

function staleOn(topics: readonly Topic[]): Conflict {
  return new Conflict('stale', { exclusive: topics.map((topic) => lockOn('turn', topic)) });
}
