import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { FactInput, ObjectType } from '#domain';
import { CLOCK, IDENTITY, NAME, OPTIONAL_NAME, ScopedEntity } from '../../platform/database/columns.js';

@Entity('facts')
export class FactEntity extends ScopedEntity {
  @PrimaryColumn(IDENTITY) id!: string;
  @Column(NAME) objectType!: ObjectType;
  @Column(NAME) objectId!: string;
  /** The component's key: a later component with the same id does not inherit this history. */
  @Column('bigint', { nullable: true }) component!: string | null;
  @Column(NAME) action!: string;
  @Column(NAME) userId!: string;
  @Column(OPTIONAL_NAME) handler!: string | null;
  @Column(NAME) requestId!: string;
  @Column('timestamptz', { default: CLOCK }) createdAt!: Date;
  @Column('jsonb', { nullable: true }) details!: Omit<FactInput, 'action'>;
}
