import { Inject, Injectable, type OnApplicationBootstrap, type OnApplicationShutdown } from '@nestjs/common';
import { repeat, type Repeating } from '#runtime';
import { Database } from '../../platform/database/database.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import { deleteExpired } from './connectors.repository.js';

/** Forgets old delivery ids, and authorizations that nobody came back from. */
@Injectable()
export class ConnectorSweeper implements OnApplicationBootstrap, OnApplicationShutdown {
  private sweeping?: Repeating;

  constructor(
    private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  onApplicationBootstrap(): void {
    const db = this.database.session();
    this.sweeping = repeat('forget old webhook deliveries', this.settings.sweepIntervalMs, () =>
      deleteExpired(db),
    );
  }

  async onApplicationShutdown(): Promise<void> {
    await this.sweeping?.stop();
  }
}
