import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { DocumentFile } from '#domain';
import { NAME, OPTIONAL_NAME, ScopedEntity } from '../../platform/database/columns.js';

/** Written before its bytes, so that the sweeper also finds uploads that were cut short. */
@Entity('files')
export class FileEntity extends ScopedEntity {
  @PrimaryColumn(NAME) id!: string;
  /** Null until the bytes are stored, and until then no read finds the row. */
  @Column('jsonb', { name: 'body', nullable: true }) file!: DocumentFile;
  /** Set while it is an upload that this user may attach. */
  @Column(OPTIONAL_NAME) uploader!: string | null;
  /** The key of the document that holds it, now or in a version. */
  @Column('bigint', { nullable: true }) document!: string | null;
  /** Set unless a document holds it. */
  @Column('timestamptz', { nullable: true }) expiresAt!: Date | null;
  /** Null before it is read, and for the text that format 1 had read. */
  @Column('jsonb', { nullable: true }) reading!: Reading | null;
}

export const READING_STATUSES = [
  'READ',
  'OCR',
  'NO_TEXT',
  'FORMAT_NOT_READ',
  'ENCRYPTED',
  'TOO_LARGE',
  'FAILED',
  'PENDING',
  'SET',
  'NOT_INDEXED',
] as const;

/** What became of a file's text. */
export interface Reading {
  status: (typeof READING_STATUSES)[number];
  /** Why it is not all read. */
  reason?: string;
}
