import { posix } from 'node:path';
import { encrypted } from '../protocol.js';
import type { TextCollector } from '../text-collector.js';
import { htmlToText } from './html.js';
import { decodeAnyText } from './plain-text.js';
import type { XmlArchive } from './xml-archive.js';

const unescaped = (path: string): string =>
  new URL(path, 'epub:/').pathname.slice(1).replace(/(%[\da-f]{2})+/gi, decodeURIComponent);

/** The chapters, in the order of the book. */
export async function readEpub(archive: XmlArchive, collector: TextCollector): Promise<void> {
  let contents = '';
  const locked: string[] = [];
  await archive.visit(/^META-INF\/(container|encryption)\.xml$/, {
    open(name, attributes) {
      if (name === 'rootfile') contents ||= attributes['full-path'] ?? '';
      if (name === 'CipherReference') locked.push(unescaped(attributes.URI ?? ''));
    },
  });
  const paths = new Map<string | undefined, string>();
  const chapters: (string | undefined)[] = [];
  await archive.visit(contents, {
    open(name, { id, href = '', idref }) {
      if (name === 'item') paths.set(id, unescaped(posix.join(posix.dirname(contents), href)));
      if (name === 'itemref') chapters.push(idref);
    },
    text(text, parent) {
      if (parent === 'title' || parent === 'creator') collector.addLine(text);
    },
  });
  for (const path of chapters.flatMap((id) => paths.get(id) ?? [])) {
    if (locked.includes(path)) throw encrypted();
    if (!collector.full) collector.addLine(htmlToText(decodeAnyText(await archive.read(path))));
  }
}
