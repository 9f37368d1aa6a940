import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Component } from '#domain';
import { IDENTITY, ScopedEntity } from '../../platform/database/columns.js';

@Entity('document_versions')
export class VersionEntity extends ScopedEntity {
  @PrimaryColumn('bigint') document!: string;
  @PrimaryColumn(IDENTITY) position!: string;
  @Column('jsonb') body!: Component;
}
