import { host } from '../bridge.js';
import { fromBase64, toBase64 } from '../java/bytes.js';
import { DataHandler } from '../java/io.js';
import type { List } from '../java/list.js';
import { bean, beanOf, date, id, isAbsent, listOf, number, text } from './bean.js';
import { idText } from './id.js';

const DOCUMENT_ID = Symbol('document id');
const NEW_CONTENT = Symbol('new content');

export class DocumentFile extends bean({
  id,
  name: text,
  formatCode: text,
  size: number,
  checksum: text,
  creationDate: date,
}) {
  /** Of a stored file: the document that its content is read from. */
  declare [DOCUMENT_ID]: string | undefined;
  declare [NEW_CONTENT]: DataHandler | undefined;

  get content(): DataHandler | null {
    return this.getContent();
  }

  set content(content: unknown) {
    this.setContent(content);
  }

  /** Stored content is fetched when its bytes are first read. */
  getContent(): DataHandler | null {
    const { [DOCUMENT_ID]: documentId, [NEW_CONTENT]: content, id: fileId } = this;
    if (content) return content;
    if (documentId === undefined || fileId === null) return null;
    const load = (): Int8Array => fromBase64(host('getFileContent', documentId, idText(fileId)));
    return new DataHandler(load, this.formatCode);
  }

  setContent(content: unknown): void {
    this[NEW_CONTENT] =
      content instanceof DataHandler ? content : isAbsent(content) ? undefined : new DataHandler(content);
  }

  override toJSON(): Record<string, unknown> {
    // A file given as plain JSON has its content as an ordinary property.
    const content = Object.hasOwn(this, 'content') ? new DataHandler(this.content) : this[NEW_CONTENT];
    const json = super.toJSON();
    if (!content) return json;
    const formatCode = json.formatCode ?? content.getContentType() ?? undefined;
    return { name: json.name, formatCode, content: toBase64(content.getBytes()) };
  }
}

/** The stored files of a document. */
export function filesOf(documentId: unknown, files: unknown): List<DocumentFile> {
  const list = listOf(beanOf(DocumentFile)).read(files);
  if (!isAbsent(documentId)) for (const file of list) file[DOCUMENT_ID] ??= idText(documentId);
  return list;
}
