import { Inject, Injectable, type OnApplicationBootstrap, type OnApplicationShutdown } from '@nestjs/common';
import { repeat, type Repeating } from '#runtime';
import { Database } from '../../platform/database/database.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import { deleteChanges, type Snapshot, takeSnapshot } from './recent-changes.repository.js';

const PAUSE_MS = 5000;

/** Deletes the recent changes that no open transaction can need. */
@Injectable()
export class ChangeSweeper implements OnApplicationBootstrap, OnApplicationShutdown {
  private sweeping?: Repeating;
  private earlier?: Snapshot;

  constructor(
    private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  onApplicationBootstrap(): void {
    this.sweeping = repeat('sweep recent changes', Math.min(PAUSE_MS, this.settings.sweepIntervalMs), () =>
      this.sweep(),
    );
  }

  async onApplicationShutdown(): Promise<void> {
    await this.sweeping?.stop();
  }

  /**
   * A transaction has an id before it takes its snapshot. So once all those that had an id at `earlier` have ended,
   * every open one has seen what was committed by then.
   */
  private async sweep(): Promise<void> {
    const db = this.database.session();
    // Uses up an id. A snapshot lists as running only the ids below one that has ended.
    await db.query('SELECT pg_current_xact_id()');
    const now = await takeSnapshot(db);
    if (this.earlier && now.oldestRunning < this.earlier.firstUnseen) return;
    if (this.earlier) await deleteChanges(db, this.earlier);
    this.earlier = now;
  }
}
