import { Column, Entity, PrimaryColumn } from 'typeorm';
import { NAME, OPTIONAL_NAME, ScopedEntity } from '../../platform/database/columns.js';
import type { Outcome, Run } from './run.js';

@Entity('handler_runs')
export class RunEntity extends ScopedEntity {
  /** A ULID, so that ids sort by start time. */
  @PrimaryColumn(NAME) id!: string;
  @Column(NAME) handler!: string;
  @Column(OPTIONAL_NAME) component!: string | null;
  @Column(NAME) requestId!: string;
  @Column(NAME) outcome!: Outcome;
  @Column('jsonb') body!: Run;
}

/** The runs summed by the minute, so that counts and charts never scan them. */
@Entity('handler_activity')
export class HandlerActivityEntity extends ScopedEntity {
  @PrimaryColumn('timestamptz') minute!: Date;
  @PrimaryColumn(NAME) handler!: string;
  @Column('integer') runs!: number;
  @Column('integer') vetoed!: number;
  @Column('integer') failed!: number;
  @Column('double precision') totalMs!: number;
  @Column('double precision') maxMs!: number;
}

/** The most jobs that were due at once in each minute. No row means none. */
@Entity('queue_depths')
export class QueueDepthEntity extends ScopedEntity {
  @PrimaryColumn('timestamptz') minute!: Date;
  @Column('integer') depth!: number;
}
