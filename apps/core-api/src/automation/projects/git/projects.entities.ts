import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { PackedFiles } from '#projects';
import { CLOCK, IDENTITY, NAME, ScopedEntity } from '../../../platform/database/columns.js';
import type { BuildRequest, BuildStatus, GitSettings } from './shapes.js';

/** A git repository that a scope builds. */
@Entity('projects')
export class ProjectEntity extends ScopedEntity {
  @PrimaryColumn(NAME) id!: string;
  @Column('jsonb') body!: GitSettings;
  /** Sealed. Push notices are checked against it. */
  @Column('text', { nullable: true }) secret!: string | null;
  /** Sealed: the repository's user and password. */
  @Column('text', { nullable: true }) credentials!: string | null;
}

@Entity('builds')
export class BuildEntity extends ScopedEntity {
  @PrimaryColumn(IDENTITY) id!: string;
  @Column(NAME) project!: string;
  @Column('text', { default: 'QUEUED' }) status!: BuildStatus;
  @Column('jsonb') request!: BuildRequest;
  @Column('text', { nullable: true }) commit!: string | null;
  @Column('text', { nullable: true }) message!: string | null;
  @Column('text', { default: '' }) log!: string;
  /** The project's files at that commit, so that it can be published again without the repository. */
  @Column('jsonb', { nullable: true, select: false }) files!: PackedFiles | null;
  @Column('timestamptz', { default: CLOCK }) createdAt!: Date;
  @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
  @Column('timestamptz', { nullable: true }) publishedAt!: Date | null;
}
