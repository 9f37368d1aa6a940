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
  private earlier?: { snapshot: Snapshot; nextId: number };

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
   * A transaction has an id before it takes its snapshot. So once all ids up to `nextId` have ended,
   * every open transaction has seen what the earlier snapshot saw.
   */
  private async sweep(): Promise<void> {
    const db = this.database.session();
    const snapshot = await takeSnapshot(db);
    if (this.earlier && snapshot.oldestRunning <= this.earlier.nextId) return;
    if (this.earlier) await deleteChanges(db, this.earlier.snapshot);
    const [next] = await db.query<{ id: string }>('SELECT pg_current_xact_id()::text AS id');
    this.earlier = { snapshot, nextId: Number(next?.id) };
  }
}
