import { Injectable } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { Session } from '../../platform/database/session.js';
import { reserveKeys } from './component-writes.repository.js';

const RESERVED_AT_ONCE = 200;

/** Keys for new components, reserved ahead so that a write need not wait for its INSERT to learn them. */
@Injectable()
export class ComponentKeys {
  private readonly db: Session;
  private readonly reserved: string[] = [];
  private reserving?: Promise<unknown>;

  constructor(database: Database) {
    this.db = database.session();
  }

  /** In rising order. */
  async take(count: number): Promise<string[]> {
    while (this.reserved.length < count) {
      await (this.reserving ??= reserveKeys(this.db, Math.max(count, RESERVED_AT_ONCE))
        .then((keys) => this.reserved.push(...keys))
        .finally(() => (this.reserving = undefined)));
    }
    return this.reserved.splice(0, count);
  }
}
