import { Column, Entity, PrimaryColumn } from 'typeorm';
import { NAME, ScopedEntity } from '../../platform/database/columns.js';

/** Apart from the assets' definitions, which every node keeps in memory. */
@Entity('asset_contents')
export class AssetContentEntity extends ScopedEntity {
  @PrimaryColumn(NAME) id!: string;
  @Column('bytea') content!: Buffer;
}
