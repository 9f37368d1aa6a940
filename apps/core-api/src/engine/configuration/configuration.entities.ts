import { Column, Entity, PrimaryColumn } from 'typeorm';
import { NAME, ScopedEntity } from '../../platform/database/columns.js';
import type { Definition } from './scope-config.js';

export const NEXT_REVISION = (): string => "nextval('revisions')";

@Entity('scopes')
export class ScopeEntity {
  @PrimaryColumn(NAME) id!: string;
  /** Changes with every write to the scope's definitions. Nodes compare it before each request. */
  @Column('bigint', { default: NEXT_REVISION }) revision!: string;
}

/** A scope's configuration: classes, ACLs, users, handlers and so on. Nodes hold it in memory. */
@Entity('definitions')
export class DefinitionEntity extends ScopedEntity {
  @PrimaryColumn(NAME) kind!: string;
  @PrimaryColumn(NAME) id!: string;
  @Column('jsonb') body!: Definition;
}
