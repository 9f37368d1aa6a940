import { createCipheriv } from 'node:crypto';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { deflateSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { PDFDocument, PDFHexString, PDFName, PDFString } from 'pdf-lib';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { ZipFile } from 'yazl';
import { compoundOf } from '../../../test/support/files.js';
import { TextExtractor, type ExtractionLimits } from './index.js';

const extractor = new TextExtractor();
afterAll(() => extractor.close());

function limited(limits: Partial<ExtractionLimits>) {
  const own = new TextExtractor(limits);
  onTestFinished(() => own.close());
  return own;
}

function fileOf(content: Buffer | string, name = 'upload', formatCode = 'application/octet-stream') {
  const bytes = Buffer.from(content);
  const chunks = [bytes.subarray(0, 5), bytes.subarray(5, 9000), bytes.subarray(9000)];
  return { name, formatCode, size: bytes.length, open: () => Promise.resolve(Readable.from(chunks)) };
}

const textOf = async (...file: Parameters<typeof fileOf>) => (await extractor.extract(fileOf(...file)))?.text;

const refusal = (cause: RegExp) => ({
  code: 'T01901',
  status: 422,
  reason: expect.stringMatching(cause) as string,
});

/** The same random-looking bytes on every run. */
const noise = (size: number) =>
  createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(size));

function zipOf(parts: Record<string, string>) {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(parts)) zip.addBuffer(Buffer.from(content), name);
  zip.end();
  return buffer(zip.outputStream);
}

async function pdfOf(pages: string[], change?: (pdf: PDFDocument) => void) {
  const pdf = await PDFDocument.create();
  for (const text of pages) pdf.addPage().drawText(text, { x: 50, y: 500 });
  change?.(pdf);
  return Buffer.from(await pdf.save({ useObjectStreams: false }));
}

const docxOf = (body: string) => zipOf({ 'word/document.xml': `<w:document>${body}</w:document>` });

function mailOf(body: string, attachments: Record<string, Buffer> = {}) {
  const parts = Object.entries(attachments).map(
    ([name, bytes]) =>
      `--b\r\nContent-Type: application/octet-stream; name="${name}"\r\n` +
      `Content-Transfer-Encoding: base64\r\n\r\n${bytes.toString('base64')}\r\n`,
  );
  return Buffer.from(
    'From: Billing <billing@shop.example>\r\nSubject: =?utf-8?Q?Re=C3=A7u?=\r\nMIME-Version: 1.0\r\n' +
      'Content-Type: multipart/mixed; boundary=b\r\n\r\n--b\r\n' +
      `Content-Type: text/html; charset=iso-8859-1\r\n\r\n<p>${body}</p>\r\n${parts.join('')}--b--\r\n`,
    'latin1',
  );
}

describe('formats, known by their content alone', () => {
  it('PDF', async () => {
    expect(await textOf(await pdfOf(['Reçu de l’été', 'Page two']))).toBe('Reçu de l’été\nPage two');
  });

  it('PDF in a standard Japanese encoding', async () => {
    const pdf = await pdfOf([''], (document) => {
      const { context } = document;
      const CIDSystemInfo = {
        Registry: PDFString.of('Adobe'),
        Ordering: PDFString.of('Japan1'),
        Supplement: 2,
      };
      const common = { Type: 'Font', BaseFont: 'HeiseiMin-W3' };
      const FontDescriptor = { Type: 'FontDescriptor', FontName: common.BaseFont, Flags: 6 };
      const DescendantFonts = [{ ...common, Subtype: 'CIDFontType0', CIDSystemInfo, FontDescriptor }];
      const font = context.obj({ ...common, Subtype: 'Type0', Encoding: '90ms-RKSJ-H', DescendantFonts });
      const page = document.getPage(0).node;
      page.setFontDictionary(PDFName.of('J'), context.register(font));
      page.addContentStream(context.register(context.stream('BT /J 12 Tf 50 400 Td <93fa967b8cea> Tj ET')));
    });
    expect(await textOf(pdf)).toBe('日本語');
  });

  it('DOCX: words across runs, headers, and no deleted or repeated text', async () => {
    const docx = await zipOf({
      'word/header1.xml': '<w:hdr><w:p><w:t>Confidential</w:t></w:p></w:hdr>',
      'word/document.xml': `<w:document><w:p><w:r><w:t>Con</w:t></w:r><w:r><w:t>tract</w:t><w:tab/>
        <w:t>R&amp;D</w:t><w:delText>old</w:delText></w:r></w:p>
        <mc:Choice><w:p><w:t>box</w:t></w:p></mc:Choice><mc:Fallback><w:t>box</w:t></mc:Fallback></w:document>`,
    });
    expect(await textOf(docx)).toBe('Contract\tR&D\nbox\nConfidential');
  });

  it('XLSX: shared and inline strings, numbers, and no formulas', async () => {
    const xlsx = await zipOf({
      'xl/workbook.xml': '<workbook><sheet name="Budget"/></workbook>',
      'xl/sharedStrings.xml': '<sst><si><t>unused</t></si><si><r><t>Re</t></r><r><t>nt</t></r></si></sst>',
      'xl/worksheets/sheet1.xml': `<worksheet><row><c t="s"><v>1</v></c><c><f>A1*2</f><v>950</v></c></row>
        <row><c t="inlineStr"><is><t>Total</t></is></c></row></worksheet>`,
    });
    expect(await textOf(xlsx)).toBe('Budget\nRent\t950\nTotal');
  });

  it('PPTX: slides by number, then notes', async () => {
    const slide = (text: string) => `<p:sld><a:p><a:t>${text}</a:t></a:p></p:sld>`;
    const pptx = await zipOf({
      'ppt/notesSlides/notesSlide1.xml': slide('note'),
      'ppt/slides/slide10.xml': slide('ten'),
      'ppt/slides/slide2.xml': slide('two'),
    });
    expect(await textOf(pptx)).toBe('two\nten\nnote');
  });

  it('OpenDocument', async () => {
    const odt = await zipOf({
      mimetype: 'application/vnd.oasis.opendocument.text',
      'content.xml': `<office:text> <text:tracked-changes><text:p>old</text:p></text:tracked-changes>
        <text:h>Lease</text:h><text:p>si<text:span>gn</text:span>ed<text:s/>today</text:p></office:text>`,
    });
    expect(await textOf(odt)).toBe('Lease\nsigned today');
  });

  it('HTML in its declared encoding, without scripts, styles or link targets', async () => {
    const html = `<!DOCTYPE html><meta charset="koi8-r"><title>Счёт</title><style>p{}</style><script>x()</script>
      <h1>Head</h1><table><tr><td>a</td><td><a href="/hidden">b</a>&eacute;</td></tr></table>`;
    expect((await textOf(iconv.encode(html, 'koi8-r')))?.split(/\s+/)).toEqual(['Счёт', 'Head', 'a', 'bé']);
  });

  it('e-mail, with its attachments and attached messages', async () => {
    const inner = mailOf('inner', { 'terms.docx': await docxOf('<w:t>penalty</w:t>') });
    const mail = mailOf('déjà payé', { 'bill.pdf': await pdfOf(['Amount due']), 'earlier.eml': inner });
    const header = 'Reçu\nBilling billing@shop.example';
    expect(await extractor.extract(fileOf(mail))).toEqual({
      text: `${header}\ndéjà payé\nbill.pdf\nAmount due\nearlier.eml\n${header}\ninner\nterms.docx\npenalty`,
      truncated: false,
    });
  });

  it('keeps the rest of an e-mail whose attachment is corrupt or too deep', async () => {
    const mail = mailOf('body', { 'bad.pdf': noise(100), 'good.txt': Buffer.from('fine') });
    expect(await extractor.extract(fileOf(mail))).toEqual({
      text: expect.stringMatching(/body.*fine/s) as string,
      truncated: true,
      omission: expect.stringMatching(/"bad.pdf".*corrupt/) as string,
    });
    const deep = mailOf('one', { 'a.eml': mailOf('two', { 'b.eml': mailOf('three') }) });
    const result = await limited({ attachmentDepth: 1 }).extract(fileOf(deep));
    expect(result?.text).toMatch(/two\nb\.eml$/);
    expect(result?.truncated).toBe(true);
  });
});

describe('plain text', () => {
  const french = 'Le cœur de l’été coûte 5 €, déjà réglé à la société.';
  it.each([
    ['utf-8', french],
    ['utf-16le', french],
    ['utf-16be', french],
    ['utf-32le', french],
    ['windows-1252', french],
    ['windows-1252', 'café'],
    ['windows-1252', 'Größe Ärger Übung'],
    ['windows-1252', 'Crème brûlée à emporter'],
    ['windows-1252', 'São João, coração'],
    [
      'windows-1250',
      'Właściciel mieszkania może wypowiedzieć umowę, jeżeli najemca nie zapłaci za część świadczeń.',
    ],
    ['windows-1251', 'Договор поставки вступает в силу с момента его подписания сторонами.'],
    ['koi8-r', 'Договор поставки вступает в силу с момента его подписания сторонами.'],
    ['shift_jis', 'この契約は、署名の日から効力を生じるものとします。'],
    ['euc-kr', '이 계약은 서명한 날부터 효력이 발생하는 것으로 한다.'],
    ['gb18030', '本合同自双方签字之日起生效，我们的公司在中国有一个大的发展。'],
  ])('in %s: %s', async (encoding, text) => {
    expect(await textOf(iconv.encode(text, encoding, { addBOM: encoding === 'utf-32le' }))).toBe(text);
  });

  it('is cleaned of what the database cannot hold', async () => {
    expect(await textOf('a\0b and more\r\nc', 'note.txt')).toBe('a\ufffdb and more\nc');
    expect(await textOf('', 'empty.txt')).toBe('');
  });

  it('is cut at the limit, between characters', async () => {
    const short = limited({ textLength: 4 });
    expect(await short.extract(fileOf('abcd'))).toEqual({ text: 'abcd', truncated: false });
    expect(await short.extract(fileOf('abc😀'))).toEqual({
      text: 'abc',
      truncated: true,
      omission: 'only the first 4 characters are read',
    });
  });
});

describe('types with no text', () => {
  it('include archives and unknown data', async () => {
    expect(await textOf(await zipOf({ 'a.txt': 'a' }), 'a.zip')).toBeUndefined();
    expect(await textOf(noise(20_000))).toBeUndefined();
  });

  it('include an image under any name, which is left to OCR', async () => {
    const image = fileOf(Buffer.from('\x89PNG\r\n', 'latin1'), 'scan.pdf');
    expect(await extractor.extract(image)).toEqual({ text: '', truncated: false, scans: 1 });
  });

  it('are told from the start of a huge file', async () => {
    const endless = new Readable({ read: () => endless.push(noise(65_536)) });
    const video = { ...fileOf('', 'film'), size: 5e9, open: () => Promise.resolve(endless) };
    expect(await extractor.extract(video)).toBeUndefined();
    expect(endless.destroyed).toBe(true);
  });
});

describe('files at fault', () => {
  it.each<[string, () => Promise<Buffer> | Buffer, RegExp]>([
    ['cut.pdf', async () => (await pdfOf(['text'])).subarray(0, 200), /"cut.pdf".*corrupt/],
    ['noise.docx', () => noise(500), /"noise.docx".*corrupt/],
    ['malformed.docx', () => docxOf('<w:t>'), /corrupt/],
    [
      'locked.docx',
      () => compoundOf({ EncryptionInfo: noise(200), EncryptedPackage: noise(5000) }),
      /encrypted/,
    ],
    [
      'locked.odt',
      () => zipOf({ 'content.xml': 'x', 'META-INF/manifest.xml': '<m:encryption-data/>' }),
      /encrypted/,
    ],
    [
      'locked.pdf',
      () =>
        pdfOf(['text'], ({ context }) => {
          const hash = PDFHexString.of('ab'.repeat(32));
          context.trailerInfo.ID = context.obj([hash, hash]);
          context.trailerInfo.Encrypt = context.obj({
            Filter: 'Standard',
            V: 1,
            R: 2,
            O: hash,
            U: hash,
            P: -4,
          });
        }),
      /encrypted/,
    ],
  ])('%s is refused with its cause', async (name, make, cause) => {
    await expect(extractor.extract(fileOf(await make(), name))).rejects.toMatchObject(refusal(cause));
  });

  it('stops at the input and unzipped limits', async () => {
    const small = limited({ inputBytes: 1000, unzippedBytes: 5000 });
    await expect(small.extract(fileOf('a'.repeat(1001)))).rejects.toMatchObject(
      refusal(/limit of 1000 bytes/),
    );
    const packed = fileOf(await docxOf(' '.repeat(5000)));
    await expect(small.extract(packed)).rejects.toMatchObject(refusal(/unzips.*5000/));
  });

  it('stops at the memory limit, and reads the next file', async () => {
    const inflating = await pdfOf([''], (pdf) => {
      const page = pdf.context.stream(deflateSync(Buffer.alloc(3e8, ' '), { level: 1 }), {
        Filter: 'FlateDecode',
      });
      pdf.getPage(0).node.set(PDFName.of('Contents'), pdf.context.register(page));
    });
    const small = limited({ memoryMb: 220 });
    await expect(small.extract(fileOf(inflating))).rejects.toMatchObject(refusal(/220 MB of memory/));
    expect((await small.extract(fileOf('next')))?.text).toBe('next');
  });

  it('stops at the time limit', async () => {
    await expect(limited({ timeoutMs: 1 }).extract(fileOf('text'))).rejects.toMatchObject(refusal(/1 ms/));
  });
});

describe('turns', () => {
  it('gives each of many files its own text', async () => {
    const texts = Array.from({ length: 8 }, (_, index) => `file ${index} `.repeat(3000).trim());
    expect(await Promise.all(texts.map((text) => textOf(text)))).toEqual(texts);
  });

  it('passes on a failure of the store, and leaves nothing of that file for the next', async () => {
    const [single, error] = [limited({ processes: 1 }), new Error('disk')];
    function* failing() {
      yield Buffer.alloc(20_000, 'a');
      throw error;
    }
    const file = { ...fileOf('a'), open: () => Promise.resolve(Readable.from(failing())) };
    await expect(single.extract(file)).rejects.toBe(error);
    expect((await single.extract(fileOf('next')))?.text).toBe('next');
  });

  it('drops running and waiting work when told to', async () => {
    const [single, caller] = [limited({ processes: 1 }), new AbortController()];
    const stalled = { ...fileOf('a'), open: () => Promise.resolve(new Readable({ read: () => undefined })) };
    const running = single.extract(stalled).catch((error: Error) => error.message);
    const waiting = single.extract(fileOf('b'), caller.signal);
    caller.abort(new Error('enough'));
    await expect(waiting).rejects.toThrow('enough');
    await single.close();
    expect(await running).toContain('closed');
  });
});
