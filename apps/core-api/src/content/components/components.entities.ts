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
  /** The name without case and accents, in the three forms that a tag's value has. */
  @Column(NAME) sortText!: string;
  @Column(OPTIONAL_NAME) longFolded!: string | null;
  @Column(OPTIONAL_NAME) spelled!: string | null;
  /** What `componentWords` of #search makes of the name and the text tags. */
  @Column(NAME) words!: string;
  @Column(NAME) classId!: string;
  @Column(NAME) acl!: string;
  @Column(NAME) owner!: string;
  @Column(NAME) status!: string;
  @Column(OPTIONAL_NAME) workflow!: string | null;
  @Column(OPTIONAL_NAME) assignee!: string | null;
  /** Epoch milliseconds, like `updatedAt`. */
  @Column('bigint') createdAt!: string;
  @Column('bigint') updatedAt!: string;
  @Column('json', { name: 'body' }) component!: Component;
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
  /** Text without case and accents: as much as fits in an index; all of it, if that is more; and in ASCII, if it is not. */
  @Column(OPTIONAL_NAME) sortText!: string | null;
  @Column(OPTIONAL_NAME) longFolded!: string | null;
  @Column(OPTIONAL_NAME) spelled!: string | null;
  /** Numbers, and dates as epoch milliseconds. */
  @Column('numeric', { nullable: true }) number!: string | null;
  /** Among the tag's sorted values. Ascending sorts read place 0, descending ones the highest. */
  @Column('smallint') place!: number;
  @Column('boolean') highest!: boolean;
  /** On a label's row: the component's other labels and numbers, so that one index answers several criteria. */
  @Column('jsonb', { nullable: true }) siblings!: object | null;

  // Copies of the component's, so that counts and facets read one index.
  @Column('bigint') createdAt!: string;
  /** Its first letter. */
  @Column(NAME) category!: string;
  @Column(NAME) classId!: string;
  @Column(NAME) acl!: string;
  @Column('boolean') binned!: boolean;
}
