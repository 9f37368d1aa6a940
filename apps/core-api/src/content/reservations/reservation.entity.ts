import { Column, Entity, PrimaryColumn } from 'typeorm';
import { NAME, NOW, ScopedEntity } from '../../platform/database/columns.js';

@Entity('reservations')
export class ReservationEntity extends ScopedEntity {
  @PrimaryColumn('bigint') component!: string;
  @Column(NAME) userId!: string;
  @Column('timestamptz', { default: NOW }) reservedAt!: Date;
  @Column('timestamptz') expiresAt!: Date;
}
