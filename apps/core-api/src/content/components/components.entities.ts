import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Category, Component } from '#domain';
import { IDENTITY, NAME, OPTIONAL_NAME, ScopedEntity } from '../../platform/database/columns.js';

/** `body` is the whole component as REST shows it. The other columns copy what search and access need. */
@Entity('components')
export class ComponentEntity extends ScopedEntity {
  @PrimaryColumn(IDENTITY) key!: string;
  @Column(NAME) category!: Category;
  @Column(NAME) id!: string;
  @Column(NAME) name!: string;
  @Column(NAME) nameFolded!: string;
  @Column(NAME) classId!: string;
  @Column(NAME) acl!: string;
  @Column(NAME) owner!: string;
  @Column(NAME) status!: string;
  @Column(OPTIONAL_NAME) workflow!: string | null;
  @Column(OPTIONAL_NAME) assignee!: string | null;
  /** Epoch milliseconds, like `updatedAt`. */
  @Column('bigint') createdAt!: string;
  @Column('bigint') updatedAt!: string;
  @Column('jsonb', { name: 'body' }) component!: Component;
}

/**
 * One row for each distinct value of a tag, as `indexRows` of #search makes it.
 * TypeORM needs a key. The table has none, to spare each write an index.
 */
@Entity('tag_values')
export class TagValueEntity extends ScopedEntity {
  @PrimaryColumn('bigint') component!: string;
  @PrimaryColumn(NAME) tag!: string;
  /** The value in NFC. A long one is cut and ends in its hash, and `longValue` holds it whole. */
  @PrimaryColumn(NAME) exact!: string;
  @Column(OPTIONAL_NAME) longValue!: string | null;
  /** Text without case and accents. `sortText` is a prefix of it that fits in an index. */
  @Column(OPTIONAL_NAME) folded!: string | null;
  @Column(OPTIONAL_NAME) sortText!: string | null;
  /** Numbers, and dates as epoch milliseconds. */
  @Column('numeric', { nullable: true }) number!: string | null;
  /** Among the tag's sorted values. Ascending sorts read place 0, descending ones the highest. */
  @Column('smallint') place!: number;
  @Column('boolean') highest!: boolean;
  // Copies of the component's, so that counts and facets read one index.
  @Column('bigint') createdAt!: string;
  @Column(NAME) category!: Category;
  @Column(NAME) classId!: string;
  @Column(NAME) acl!: string;
  @Column('boolean') binned!: boolean;
}
