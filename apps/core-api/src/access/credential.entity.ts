import { Column, Entity, PrimaryColumn } from 'typeorm';
import { NAME, ScopedEntity } from '../platform/database/columns.js';

@Entity('credentials')
export class CredentialEntity extends ScopedEntity {
  @PrimaryColumn(NAME) userId!: string;
  @Column('text', { nullable: true }) passwordHash!: string | null;
  @Column('integer', { default: 0 }) failures!: number;
  @Column('timestamptz', { nullable: true }) failedAt!: Date | null;
}
