import { messageOf, quote, truncate } from '#domain';
import { detectFormat, HEAD_BYTES, type Format } from './detect-format.js';
import { isCompound, readCompound } from './formats/compound.js';
import { readEmail } from './formats/email.js';
import { htmlToText } from './formats/html.js';
import { readOffice } from './formats/office.js';
import { readPdf } from './formats/pdf.js';
import { readPicture } from './formats/picture.js';
import { declaredEncoding, decodeAnyText } from './formats/plain-text.js';
import { readRtf } from './formats/rtf.js';
import { UnreadableFile, type Job } from './protocol.js';
import type { TextCollector } from './text-collector.js';

const NOUNS: Record<Format, string> = {
  pdf: 'a PDF',
  office: 'an office document',
  container: 'a ZIP or Office file',
  rtf: 'RTF',
  picture: 'a picture',
  html: 'HTML',
  email: 'an e-mail',
  text: 'text',
};

/** Collects a file's text. False when its format is not read. */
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
      case 'container': {
        if (!isCompound(content)) return await readOffice(content, collector);
        const attachments = await readCompound(content, collector);
        await readAttachments(attachments ?? [], collector, depth + 1);
        return attachments !== undefined;
      }
      case 'rtf':
        await readRtf(content, collector);
        return true;
      case 'picture':
        await readPicture(content, collector);
        return true;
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
    const { attachmentDepth } = collector.limits;
    if (depth > attachmentDepth) collector.omit(`messages are read only ${attachmentDepth} attachments deep`);
    else {
      await readFile(attachment, collector, depth).catch((error: unknown) => {
        collector.omit(
          `the attachment ${quote(attachment.file.name)} is not read, since ${messageOf(error)}`,
        );
      });
    }
    collector.separate('\n');
  }
}
