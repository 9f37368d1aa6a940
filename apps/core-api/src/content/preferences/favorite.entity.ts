import { Column, Entity, PrimaryColumn } from 'typeorm';
import { IDENTITY, NAME, ScopedEntity } from '../../platform/database/columns.js';

@Entity('favorites')
export class FavoriteEntity extends ScopedEntity {
  @PrimaryColumn(NAME) userId!: string;
  @PrimaryColumn('bigint') component!: string;
  /** Shown as the favourite's id. */
  @Column(IDENTITY) position!: string;
}
