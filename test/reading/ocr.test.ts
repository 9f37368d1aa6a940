import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { degrees, PDFDocument } from 'pdf-lib';
import sharp from 'sharp';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { fold } from '#domain';
import { openOcr, TextExtractor, type ExtractionLimits } from '#extraction';
import { extractable, sample } from '../support/files.js';
import { scratchFolder } from '../support/server.js';

const ENGLISH =
  'The beehives stand behind the barn.\nHoney is collected twice a year.\nVisitors should wear a veil.';
const FRENCH = 'La récolte des pêches a déjà commencé.';

const installed = await openOcr({});
const bundled = await openOcr({ path: '' });
afterAll(() => Promise.all([installed.close(), bundled.close()]));

it.runIf(process.env.SEPAL_REQUIRE_TESSERACT === '1')('the installed tesseract is found', () => {
  expect(installed.program).toMatch(/tesseract$/);
});

describe.each([
  ['the installed tesseract', installed],
  ['the WebAssembly build', bundled],
])('%s', (_name, engine) => {
  const test = it.skipIf(engine === installed && !installed.program);
  const extractor = new TextExtractor({}, engine);
  afterAll(() => extractor.close());
  const extract = (bytes: Buffer) => extractor.extract(extractable(bytes));

  test.each(['scan.png', 'turned-90.png', 'turned-180.png', 'turned-270.png'])('reads %s', async (name) => {
    expect(await extract(sample(name))).toEqual({ text: ENGLISH, truncated: false, scans: 1 });
  });

  test('reads French', async () => {
    const { text } = (await extract(sample('french.jpg')))!;
    // Tesseract takes some accents for others, and searches ignore them.
    expect(fold(text)).toContain(fold(FRENCH));
    expect(text).toContain('livrés à la coopérative');
  });

  test('reads every page of a TIFF', async () => {
    const { text, scans } = (await extract(sample('fax.tiff')))!;
    expect(fold(text)).toContain(fold(`${ENGLISH}\n${FRENCH}`));
    expect(scans).toBe(2);
  });

  test('reads only those pages of a PDF that have no text', async () => {
    const { text, scans } = (await extract(sample('mixed.pdf')))!;
    expect(text).toMatch(/^This typed page[^.]*\.\nThe beehives/);
    expect([text.endsWith(ENGLISH), scans]).toEqual([true, 1]);
  });

  test('finds no text in a picture that has none', async () => {
    expect((await extract(sample('blank.png')))?.text).toBe('');
  });
});

describe('with whichever engine there is', () => {
  const extractor = new TextExtractor({}, installed);
  afterAll(() => extractor.close());
  const textOf = async (bytes: Buffer) => (await extractor.extract(extractable(bytes)))?.text;
  const scan = () => sharp(sample('scan.png'));

  function limited(limits: Partial<ExtractionLimits>, name: string) {
    const own = new TextExtractor(limits, installed);
    onTestFinished(() => own.close());
    return own.extract(extractable(sample(name)));
  }

  it.each([
    ['GIF', () => scan().gif()],
    ['WebP', () => scan().webp()],
    ['CMYK', () => scan().toColourspace('cmyk').jpeg()],
    ['16 bits', () => scan().toColourspace('grey16').png()],
    ['a clear background', () => scan().toColourspace('srgb').unflatten().png()],
    ['a very long strip', () => scan().extend({ bottom: 14_000, background: 'white' }).png()],
  ])('reads a picture in %s', async (_kind, make) => {
    expect(await textOf(await make().toBuffer())).toBe(ENGLISH);
  });

  it('reads a scanned page that is turned and has a stamp of its own', async () => {
    const pdf = await PDFDocument.create();
    const page = pdf.addPage([401, 150]);
    page.drawImage(await pdf.embedPng(sample('scan.png')), { width: 400, height: 110 });
    page.drawText('Received', { x: 20, y: 125, size: 12 });
    page.setRotation(degrees(180));
    expect(await textOf(Buffer.from(await pdf.save()))).toContain(ENGLISH);
  });

  it('reads a scan that is attached to a message', async () => {
    const mail = `From: a@orchard.example\nSubject: Hives\nMIME-Version: 1.0\nContent-Type: image/png; name=hives.png
Content-Transfer-Encoding: base64\n\n${sample('scan.png').toString('base64')}\n`;
    expect(await textOf(Buffer.from(mail))).toContain(`hives.png\n${ENGLISH}`);
  });

  it('says that a picture is damaged', async () => {
    await expect(textOf(sample('scan.png').subarray(0, 3000))).rejects.toMatchObject({
      fault: 'FAILED',
      reason: expect.stringContaining('corrupt'),
    });
  });

  it('keeps the pages before the limit, and says so', async () => {
    expect(await limited({ ocrPages: 1 }, 'fax.tiff')).toMatchObject({
      text: ENGLISH,
      omission: expect.stringContaining('first 1 pages'),
    });
  });

  it.each([
    [{ pixels: 1000 }, '1100 × 300 pixels are over the limit of 1000'],
    [{ timeoutMs: 50 }, 'limit of 50 ms'],
    [{ memoryMb: 60 }, 'limit of 60 MB'],
  ])('stops at %o', async (limits, reason) => {
    await expect(limited(limits, 'scan.png')).rejects.toMatchObject({
      fault: 'TOO_LARGE',
      reason: expect.stringContaining(reason),
    });
  });
});

describe('languages', () => {
  it('are added from a folder', async () => {
    const dataFolder = scratchFolder();
    copyFileSync(join(bundled.dataFolder, 'fra.traineddata'), join(dataFolder, 'oci.traineddata'));
    const ocr = await openOcr({ languages: ['oci'], dataFolder, path: '' });
    const extractor = new TextExtractor({}, ocr);
    onTestFinished(() => extractor.close().then(() => ocr.close()));
    expect(readdirSync(ocr.dataFolder)).toEqual(['eng.traineddata', 'fra.traineddata', 'oci.traineddata']);
    expect((await extractor.extract(extractable(sample('scan.png'))))?.text).toBe(ENGLISH);
  });

  it('are never downloaded', async () => {
    await expect(openOcr({ languages: ['deu'], path: '' })).rejects.toThrow(/"deu".*SEPAL_OCR_DATA_DIR/);
  });
});
