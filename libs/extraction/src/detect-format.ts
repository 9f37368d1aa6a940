import { decodeText } from '#domain';
import type { FileLabel } from './protocol.js';

/** `container` is a ZIP or OLE file, of which only the inside tells whether it is a document. */
export type Format = 'pdf' | 'office' | 'container' | 'html' | 'email' | 'rtf' | 'picture' | 'text';

/** How much of a file's start detectFormat needs. */
export const HEAD_BYTES = 8192;

export const OLE_SIGNATURE = '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1';
const ZIP_SIGNATURE = 'PK\x03\x04';
const OFFICE_ENTRY = /\[Content_Types\]\.xml|_rels\/\.rels|mimetypeapplication\/vnd\.oasis\.opendocument/;
const PICTURE_SIGNATURE = /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|II[*+]\0|MM\0[*+])/s;
const TEXTLESS_SIGNATURE = /^(RIFF....(WAVE|AVI )|\0...ftyp|%!PS)/s;
const HTML_START = /^\s*(<\?xml[^>]*>\s*)?(<!--[^>]*>\s*)*<(!doctype\s+html|html|head|body)[\s>]/i;
const MAIL_START = /^(From \S|[\w-]+:)/;
const MAIL_HEADER = /^(from|to|subject|date|message-id|mime-version|received|return-path|delivered-to):/gim;
const TRANSPORT_HEADER = /^(message-id|mime-version|received|return-path):/im;
const CONTROL = /[^\P{Cc}\t\n\v\f\r\x80-\x9f]/gu;

const CLAIMS: [Format | 'none', extension: RegExp, mimeType: RegExp][] = [
  ['pdf', /\.pdf$/, /^application\/(x-)?pdf/],
  [
    'office',
    /\.((do[ct]|xl[st]|p(pt|ps|ot))[xm]?|o[dt][tsp]|msg|epub)$/,
    /officedocument|opendocument\.(text|spreadsheet|presentation)/,
  ],
  ['html', /\.x?html?$/, /^(text\/html|application\/xhtml)/],
  ['email', /\.(eml|mht|mhtml)$/, /^message\/rfc822/],
  ['none', /\.svg$/, /^image\/svg/],
  ['text', /\.(txt|csv|tsv|md|log|json|xml)$/, /^text\//],
];

function claimOf({ name, formatCode }: FileLabel): Format | 'none' | undefined {
  const byName = CLAIMS.find(([, extension]) => extension.test(name.toLowerCase()));
  return (byName ?? CLAIMS.find(([, , mimeType]) => mimeType.test(formatCode.toLowerCase())))?.[0];
}

function isMail(text: string, claimsText: boolean): boolean {
  const [header = ''] = text.split(/\r?\n\r?\n/, 1);
  if (!MAIL_START.test(header) || (header.match(MAIL_HEADER)?.length ?? 0) < 2) return false;
  // A typed memo also starts with From and To.
  return !claimsText || TRANSPORT_HEADER.test(header);
}

/** The content decides; then the name; then the MIME type. Undefined for a format that is not read. */
export function detectFormat(content: Buffer, file: FileLabel): Format | undefined {
  const head = content.subarray(0, HEAD_BYTES);
  const raw = head.toString('latin1');
  const claim = claimOf(file);
  if (raw.startsWith('%PDF-')) return 'pdf';
  if (raw.startsWith(ZIP_SIGNATURE) || raw.startsWith(OLE_SIGNATURE)) {
    return claim === 'office' || OFFICE_ENTRY.test(raw) ? 'office' : 'container';
  }
  if (PICTURE_SIGNATURE.test(raw)) return 'picture';
  if (TEXTLESS_SIGNATURE.test(raw)) return undefined;
  const text = decodeText(head);
  if (text.trimStart().startsWith('{\\rtf')) return 'rtf';
  if (HTML_START.test(text)) return 'html';
  if (isMail(text, claim === 'text')) return 'email';
  if (claim === 'none') return undefined;
  if (claim === 'html' || claim === 'email') return claim;
  // Readers accept a PDF with something before its signature.
  if (claim !== 'text' && /%PDF-\d\.\d\s+(%|\d+ \d+ obj)/.test(raw.slice(0, 1024))) return 'pdf';

  // One byte in nine of compressed or random data is a control character.
  const tolerated = claim === 'text' ? Math.max(4, text.length / 20) : text.length / 100;
  if ((text.match(CONTROL)?.length ?? 0) <= tolerated) return 'text';
  return claim === 'text' ? undefined : claim;
}
