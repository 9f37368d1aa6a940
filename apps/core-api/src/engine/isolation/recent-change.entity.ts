import { Column, Entity, PrimaryColumn } from 'typeorm';
import { ScopedEntity } from '../../platform/database/columns.js';
import type { Topic } from './topics.js';

/** Some of one transaction's changes. TypeORM needs a key, which the table does not have. */
@Entity('recent_changes')
export class RecentChangeEntity extends ScopedEntity {
  @PrimaryColumn('bigint', { default: () => 'pg_current_xact_id()::text::bigint' }) xid!: string;
  @Column('integer', { array: true }) topics!: Topic[];
  /** JSON, kept as text since Postgres never looks inside. */
  @Column('text') changes!: string;
}
