/**
 * A topic names something that can be read and changed: a component, a tag's value, a class.
 * A change can affect a read only if they share a topic. Two topics with one hash only cost a needless check.
 */
export type Topic = number;

/** FNV-1a, cut to the positive values of an `integer`. */
export function topicOf(scope: string, name: string): Topic {
  const text = `${scope} ${name}`;
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 1;
}

/**
 * Each topic has three advisory locks.
 * `turn`: while one transaction holds it alone, no other commits a change on the topic.
 * `call`: held from an outside call to the commit, by a transaction that is likely to change what it has read.
 * `commit`: held from the check of a transaction's reads to its commit.
 */
const LOCK_KINDS = { turn: 1, call: 2, commit: 3 } as const;
export type LockKind = keyof typeof LOCK_KINDS;

/** Postgres's lock table is finite, so a transaction takes at most so many of each kind. */
export const MOST_LOCKS = 32;

export const lockOn = (kind: LockKind, topic: Topic): number => LOCK_KINDS[kind] * 2 ** 32 + topic;

/** The lock that stands for all the topics of a scope. It sorts before theirs. */
export const lockOnAll = (kind: LockKind, scope: string): number =>
  lockOn(kind, topicOf(scope, '')) - 2 ** 31;

/** For `take_locks`: in one order everywhere, so that these waits cannot deadlock. */
export function inLockOrder(exclusive: Iterable<number>, shared: Iterable<number>): number[] {
  const alone = new Set(exclusive);
  return [...new Set([...alone, ...shared])]
    .sort((a, b) => a - b)
    .map((key) => (alone.has(key) ? key : -key));
}
