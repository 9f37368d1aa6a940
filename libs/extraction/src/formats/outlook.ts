import { encrypted, type Job } from '../protocol.js';
import type { TextCollector } from '../text-collector.js';
import { htmlToText } from './html.js';
import { decodeAnyText } from './plain-text.js';
import { readRtf } from './rtf.js';

/** Collects a message's subject, people and body, and returns its attachments. */
export async function readOutlook(bytes: Buffer, collector: TextCollector): Promise<Job[]> {
  const { default: Reader } = (await import('@kenjiuno/msgreader')).default;
  const open = (ansiEncoding: string): InstanceType<typeof Reader> =>
    Object.assign(new Reader(new DataView(bytes.buffer, bytes.byteOffset, bytes.length)), {
      parserConfig: { ansiEncoding },
    });
  let reader = open('cp1252');
  const { messageCodepage, internetCodepage } = reader.getFileData();
  if (messageCodepage && messageCodepage !== 1252) reader = open(`cp${messageCodepage}`);
  const message = reader.getFileData();
  if (message.error) throw new Error(message.error);
  if (/^IPM\.Note\.(SMIME|rpmsg.*)$/i.test(message.messageClass ?? '') && !message.body?.trim())
    throw encrypted();
  collector.addLine(message.subject);
  collector.addLine([message.senderName, message.senderSmtpAddress ?? message.senderEmail].join(' '));
  for (const { name, smtpAddress, email } of message.recipients ?? [])
    collector.addLine([name, smtpAddress ?? email].join(' '));
  const html =
    message.bodyHtml ??
    (message.html && decodeAnyText(Buffer.from(message.html), `cp${internetCodepage ?? 1252}`));
  if (message.body?.trim()) collector.addLine(message.body.replace(/\r\n?/g, '\n'));
  else if (html) collector.addLine(htmlToText(html));
  else if (message.compressedRtf) {
    const { decompressRTF } = await import('@kenjiuno/decompressrtf');
    await readRtf(Buffer.from(decompressRTF([...message.compressedRtf])), collector);
    collector.separate('\n');
  }
  return (message.attachments ?? []).flatMap((attachment) => {
    if (attachment.dataId === undefined && !attachment.innerMsgContent) return [];
    const { fileName = '', content } = reader.getAttachment(attachment) as {
      fileName?: string;
      content: Uint8Array;
    };
    return { file: { name: fileName, formatCode: attachment.attachMimeTag ?? '' }, bytes: content };
  });
}
