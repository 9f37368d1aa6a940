import { parseDate, tooLarge, type Component, type DocumentFile } from '#domain';
import { EntryNames } from './entry-names.js';

const MOST_ENTRIES = 50_000;
const MOST_METADATA_BYTES = 64 * 1024 * 1024;

export interface ArchiveOptions {
  includeMetaData: boolean;
  recursive: boolean;
  flatten: boolean;
}

export interface ArchiveEntry {
  path: string;
  modified: Date;
  /** A stored file, or a document's metadata. */
  content: DocumentFile | Buffer;
}

/** What an archive will hold. It is settled before a byte is sent, so that a refusal still gets its status. */
export class ArchivePlan {
  readonly entries: ArchiveEntry[] = [];
  /** How many documents and folders the caller may read, but not download. */
  leftOut = 0;
  private readonly names = new EntryNames();
  private readonly visited = new Set<string>();
  private metadataBytes = 0;

  constructor(
    public name: string,
    readonly options: ArchiveOptions,
  ) {}

  /** A component can be reached by several ways. A folder is packed once, and a document once in each directory. */
  isFirstVisit({ category, id }: Component, directory: string): boolean {
    const visit = JSON.stringify([category, id, category === 'DOCUMENT' ? directory : '']);
    if (this.visited.has(visit)) return false;
    if (this.visited.add(visit).size > MOST_ENTRIES) throw overLimit(`${MOST_ENTRIES} components`);
    return true;
  }

  directoryFor(parent: string, name: string): string {
    return this.options.flatten ? parent : `${this.names.claim(parent, name)}/`;
  }

  addDocument(parent: string, document: Component): void {
    const { files = [], name, id, data } = document;
    const directory = files.length > 1 ? this.directoryFor(parent, name || id) : parent;
    for (const file of files) this.add(directory, file.name, file.creationDate, file);
    if (!this.options.includeMetaData) return;

    const metadata = Buffer.from(JSON.stringify(document, null, 2));
    if ((this.metadataBytes += metadata.length) > MOST_METADATA_BYTES)
      throw overLimit(`${MOST_METADATA_BYTES} bytes of metadata`);
    this.add(directory, `${name || id}.metadata.json`, data.lastUpdateDate, metadata);
  }

  private add(directory: string, name: string, date: string, content: ArchiveEntry['content']): void {
    const entry = {
      path: this.names.claim(directory, name),
      modified: new Date(parseDate(date) ?? 0),
      content,
    };
    if (this.entries.push(entry) > MOST_ENTRIES) throw overLimit(`${MOST_ENTRIES} files`);
  }
}

export function overLimit(limit: string): Error {
  return tooLarge('F00000', `The archive would be over the limit of ${limit}. Download it in parts.`);
}
