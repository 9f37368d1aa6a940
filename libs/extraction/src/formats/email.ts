import PostalMime, { type Address } from 'postal-mime';
import { unicodeEncodingOf } from '#domain';
import { encrypted, type Job } from '../protocol.js';
import type { TextCollector } from '../text-collector.js';
import { htmlToText } from './html.js';
import { decodeAnyText } from './plain-text.js';

const ENCRYPTED_TYPE = /^multipart\/encrypted|smime-type="?(auth)?enveloped-data/i;

function namesOf(address: Address | undefined): string[] {
  if (!address) return [];
  return [`${address.name} ${address.address ?? ''}`, ...(address.group ?? []).flatMap(namesOf)];
}

/** Collects a message's subject, people and body, and returns its attachments. */
export async function readEmail(bytes: Buffer, collector: TextCollector): Promise<Job[]> {
  // The parts of a message name their own encodings, unless an editor has saved it or none is named.
  const isRaw = unicodeEncodingOf(bytes) === undefined && /charset=/i.test(bytes.toString('latin1'));
  const email = await PostalMime.parse(isRaw ? bytes : decodeAnyText(bytes), {
    forceRfc822Attachments: true,
  });
  if (email.headers.some(({ key, value }) => key === 'content-type' && ENCRYPTED_TYPE.test(value))) {
    throw encrypted();
  }

  collector.addLine(email.subject);
  for (const name of [email.from, ...(email.to ?? []), ...(email.cc ?? [])].flatMap(namesOf)) {
    collector.addLine(name);
  }
  // Where there are both, the plain text is often only "view this message in a browser".
  collector.addLine(email.html ? htmlToText(email.html) : email.text);
  return email.attachments.map(({ filename, mimeType, content }) => ({
    file: { name: filename ?? '', formatCode: mimeType },
    bytes: typeof content === 'string' ? Buffer.from(content) : new Uint8Array(content),
  }));
}
