import { messageOf, truncate } from '#domain';
import { detectFormat, HEAD_BYTES, type Format } from './detect-format.js';
import { readEmail } from './formats/email.js';
import { htmlToText } from './formats/html.js';
import { readOffice } from './formats/office.js';
import { readPdf } from './formats/pdf.js';
import { declaredEncoding, decodeAnyText } from './formats/plain-text.js';
import { UnreadableFile, type Job } from './protocol.js';
import type { TextCollector } from './text-collector.js';

const NOUNS: Record<Format, string> = {
  pdf: 'a PDF',
  office: 'an office document',
  container: 'a ZIP file',
  html: 'HTML',
  email: 'an e-mail',
  text: 'text',
};

/** Collects a file's text. False when its type has none. */
export async function readFile({ file, bytes }: Job, collector: TextCollector, depth = 0): Promise<boolean> {
  const content = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const format = detectFormat(content, file);
  const decoded = (declaration: RegExp): string => {
    const inFile = content.toString('latin1', 0, HEAD_BYTES).match(declaration)?.join(' ') ?? '';
    return decodeAnyText(content, declaredEncoding(inFile) ?? declaredEncoding(file.formatCode));
  };
  try {
    switch (format) {
      case undefined:
        return false;
      case 'office':
      case 'container':
        return await readOffice(content, collector);
      case 'pdf':
        await readPdf(content, collector);
        return true;
      case 'email':
        await readAttachments(await readEmail(content, collector), collector, depth + 1);
        return true;
      case 'html':
        collector.addLine(htmlToText(decoded(/<(meta|\?xml)\s[^>]*/gi)));
        return true;
      case 'text':
        collector.addLine(decoded(/^<\?xml\s[^>]*/g).replace(/\r\n?/g, '\n'));
        return true;
    }
  } catch (error) {
    if (error instanceof UnreadableFile || !format) throw error;
    const detail = truncate(messageOf(error), 100).replace(/\.$/, '');
    throw new UnreadableFile(`it is corrupt, or is not ${NOUNS[format]} (${detail})`);
  }
}

/** An attachment that cannot be read costs only its own text. */
async function readAttachments(attachments: Job[], collector: TextCollector, depth: number): Promise<void> {
  for (const attachment of attachments) {
    if (collector.full) return;
    collector.addLine(attachment.file.name);
    if (depth > collector.limits.attachmentDepth) collector.markIncomplete();
    else await readFile(attachment, collector, depth).catch(() => collector.markIncomplete());
    collector.separate('\n');
  }
}
