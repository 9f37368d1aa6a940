import { Column, Entity, PrimaryColumn } from 'typeorm';
import { NAME, ScopedEntity } from '../../../platform/database/columns.js';
import type { Masks } from './masks.js';

@Entity('masks')
export class MaskEntity extends ScopedEntity {
  @PrimaryColumn('bigint') component!: string;
  @PrimaryColumn(NAME) userId!: string;
  @Column('jsonb') fields!: Masks;
}
