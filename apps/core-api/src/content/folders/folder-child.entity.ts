import { Column, Entity, PrimaryColumn } from 'typeorm';
import { IDENTITY, ScopedEntity } from '../../platform/database/columns.js';

@Entity('folder_children')
export class FolderChildEntity extends ScopedEntity {
  @PrimaryColumn('bigint') folder!: string;
  @PrimaryColumn('bigint') child!: string;
  @Column(IDENTITY) position!: string;
}
