import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Component } from '#domain';
import { IDENTITY, NAME, ScopedEntity } from '../../platform/database/columns.js';

@Entity('document_versions')
export class VersionEntity extends ScopedEntity {
  @PrimaryColumn('bigint') document!: string;
  @PrimaryColumn(IDENTITY) position!: string;
  @Column('jsonb') body!: Component;
}

/** One row for each file with text. No tsvector, which drops positions and is limited to 1 MB. */
@Entity('document_text')
export class DocumentTextEntity extends ScopedEntity {
  @PrimaryColumn('bigint') component!: string;
  @PrimaryColumn(NAME) fileId!: string;
  /** The distinct folded words. */
  @Column({ ...NAME, array: true }) terms!: string[];
  /** All the words in order, each between two spaces, for phrases. */
  @Column(NAME) words!: string;
}
