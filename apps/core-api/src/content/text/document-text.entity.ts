import { Column, Entity, PrimaryColumn } from 'typeorm';
import { NAME, ScopedEntity } from '../../platform/database/columns.js';

/** One row for each file with text, as `textColumns` of #search makes it. */
@Entity('document_text')
export class DocumentTextEntity extends ScopedEntity {
  @PrimaryColumn('bigint') component!: string;
  @PrimaryColumn(NAME) fileId!: string;

  /** The folded words and their stems, with enough positions to rank by. */
  @Column('tsvector') terms!: string;
  /** They did not all fit in `terms`. */
  @Column('boolean') overflows!: boolean;
  /** The text, for passages, and where in `words` each slice of it starts. */
  @Column('text', { array: true }) slices!: string[];
  @Column('integer', { array: true }) starts!: number[];
  /** All the words in order, each between two spaces, for phrases. */
  @Column(NAME) words!: string;
}
