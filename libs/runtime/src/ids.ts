import { randomFillSync, randomUUID } from 'node:crypto';
import { monotonicFactory } from 'ulid';

const randomBytes = new Uint8Array(4096);
let used = randomBytes.length;

/** The library's own source asks the system for each byte, which costs more than a handler's run. */
function random(): number {
  if (used === randomBytes.length) {
    randomFillSync(randomBytes);
    used = 0;
  }
  return (randomBytes[used++] ?? 0) / 256;
}

const next = monotonicFactory(random);

/** A ULID. Those of one node sort in the order in which they were made. */
export function newId(): string {
  return next();
}

/** A UUID of version 7. It starts with the time, so new ones land on the same few pages of an index. */
export function newUuid(): string {
  const time = Date.now().toString(16).padStart(12, '0');
  return `${time.slice(0, 8)}-${time.slice(8)}-7${randomUUID().slice(15)}`;
}
