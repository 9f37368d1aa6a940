import { PDFDocument, StandardFonts } from 'pdf-lib';
import { afterAll, describe, expect, it } from 'vitest';
import { TextExtractor } from '#extraction';
import { compoundOf, extractable, sample } from '../support/files.js';

const extractor = new TextExtractor();
afterAll(() => extractor.close());

const extract = (...file: Parameters<typeof extractable>) => extractor.extract(extractable(...file));
const textOf = async (...file: Parameters<typeof extractable>) => (await extract(...file))!.text;
const linesOf = async (bytes: Buffer) => (await textOf(bytes)).split(/\s*[\n\t]\s*/);

const BODY = ['L’été, le cœur du verger coûte 5 €.', 'Урожай яблок', 'See the calendar first.', 'Goodbye'];

describe('files that LibreOffice wrote, known by their bytes', () => {
  it.each(['doc', 'docx', 'odt', 'rtf'])('%s gives what a reader sees, once, and no more', async (type) => {
    const margins = ['Orchard cooperative', 'Printed on recycled paper'];
    const asides = ['Weather permitting', 'Check the ladders', 'Bring your gloves'];
    expect((await linesOf(sample(`letter.${type}`))).sort()).toEqual(
      ['The harvest starts on Monday.', ...BODY, 'Quinces', 'Medlars', ...margins, ...asides].sort(),
    );
  });

  it('PDF gives its comments too', async () => {
    expect(await linesOf(sample('letter.pdf'))).toEqual(
      expect.arrayContaining([...BODY, 'Check the ladders']),
    );
  });

  it('EPUB gives its text in order', async () => {
    expect((await linesOf(sample('letter.epub'))).filter((line) => BODY.includes(line))).toEqual(BODY);
  });

  it.each(['xls', 'xlsx', 'ods'])(
    '%s gives cells as they are shown, sheet names and comments',
    async (type) => {
      const cells = await linesOf(sample(`bills.${type}`));
      const shown = ['00042', 'Échelles', '1,834.50', '2031-03-09', '1.23', '05.04.2031'];
      expect(cells).toEqual(expect.arrayContaining([...shown, 'Autumn', 'Ask for a discount']));
      // Neither the number behind a date, nor a formula.
      expect(cells.join()).not.toMatch(/47916|0\.034/);
    },
  );

  it.each(['ppt', 'pptx', 'odp'])('%s gives slides, notes and comments, and no master', async (type) => {
    expect((await linesOf(sample(`talk.${type}`))).sort()).toEqual([
      'Add a photograph',
      'Greffe à l’écusson',
      'Pruning in winter',
      'Show the shears',
    ]);
  });

  it.each([
    ['letter.doc', 'letter.pdf', 'application/pdf'],
    ['letter.rtf', 'letter.doc', 'application/msword'],
    ['letter.pdf', 'letter.txt', 'text/plain'],
    ['letter.docx', 'letter.xls', 'application/vnd.ms-excel'],
    ['letter.epub', 'letter.png', 'image/png'],
  ])('%s is read under the name %s', async (real, name, type) => {
    expect(await textOf(sample(real), name, type)).toContain(BODY[0]);
  });

  it.each(['doc', 'xls', 'ods', 'pdf'])('%s with a password is told to be encrypted', async (type) => {
    await expect(extract(sample(`locked.${type}`))).rejects.toMatchObject({ fault: 'ENCRYPTED' });
  });

  it.each(['letter.doc', 'bills.xls', 'message.msg'])('%s, cut short, says so', async (name) => {
    await expect(extract(sample(name).subarray(0, 4000), name)).rejects.toMatchObject({
      fault: 'FAILED',
      reason: expect.stringContaining('cut short'),
    });
  });
});

describe('the layout of a PDF', () => {
  it('has columns in turn, a table by rows, right-to-left text as typed, and form fields', async () => {
    expect((await linesOf(sample('layout.pdf'))).slice(0, 6).join(' ')).toBe(
      'Pears are picked while they are still hard, and ripen in a cool cellar over several weeks. Plums are left ' +
        'on the branch until they come away at a touch, and must be sold within three days of picking.',
    );
    expect((await linesOf(sample('layout.pdf'))).slice(6)).toEqual([
      'Crates 40',
      'Baskets 75',
      'The fruit needs refri-',
      'geration at night.',
      'הקטיף מתחיל ביום שני',
      'מחיר 250 שקלים עבור Gala בלבד',
      'يبدأ موسم التفاح في الخريف',
      // Two of these words hold a ligature.
      'السلام على الفلاح',
      'Variety:',
      'Bergamot',
    ]);
  });

  it('has columns in turn also when they were drawn line by line', async () => {
    const left = ['The first column starts here', 'and goes on down here.'];
    const right = ['The second column comes next', 'and ends the whole page.'];
    const pdf = await PDFDocument.create();
    const page = pdf.addPage();
    for (const row of [0, 1]) {
      page.drawText(left[row]!, { x: 50, y: 700 - 15 * row, size: 12 });
      page.drawText(right[row]!, { x: 300, y: 700 - 15 * row, size: 12 });
    }
    expect(await linesOf(Buffer.from(await pdf.save()))).toEqual([...left, ...right]);
  });

  it('has the choice of a list, and no password', async () => {
    const pdf = await PDFDocument.create();
    const page = pdf.addPage();
    page.drawText('Order', { x: 50, y: 700, font: await pdf.embedFont(StandardFonts.Helvetica) });
    const list = pdf.getForm().createDropdown('size');
    list.addOptions(['Small', 'Large']);
    list.select('Large');
    list.addToPage(page);
    const secret = pdf.getForm().createTextField('code');
    secret.setText('unshown');
    secret.enablePassword();
    secret.addToPage(page);
    expect(await linesOf(Buffer.from(await pdf.save()))).toEqual(['Order', 'Large']);
  });
});

describe('RTF', () => {
  it('is read in the code page of each font, without hidden or deleted text', async () => {
    const rtf = String.raw`{\rtf1\ansi\ansicpg1252{\fonttbl{\f0 Arial;}{\f1\fcharset204 Arial;}{\f2\fcharset128 Mincho;}}
\f0 caf\'e9 {\v hidden}{\deleted old}{\f1 \'f1\'e0\'e4} {\f2 \'93\'fa\'96\'7b} \u-10179?\u-8704?\par}`;
    expect(await textOf(Buffer.from(rtf))).toBe('café сад 日本 😀');
  });
});

describe('Outlook messages', () => {
  const wide = (text: string) => Buffer.from(text, 'utf16le');
  /** A property of four bytes, after a header of some length. */
  function properties(header: number, tag: number, value: number) {
    const stream = Buffer.alloc(header + 16);
    stream.writeUInt32LE(tag, header);
    stream.writeUInt32LE(value, header + 8);
    return stream;
  }

  it('give their subject, people, body and attachments', async () => {
    const lines = await linesOf(sample('message.msg'));
    expect(lines.slice(0, 5)).toEqual([
      'Récolte de septembre',
      'Orchard office office@orchard.example',
      'Market sales@market.example',
      'Les paniers sont prêts.',
      'letter.doc',
    ]);
    expect(lines).toEqual(expect.arrayContaining(BODY));
  });

  it('are read in their own code page', async () => {
    const message = compoundOf({
      '__properties_version1.0': properties(32, 0x3ffd0003, 1251),
      '__substg1.0_1000001E': Buffer.from('f1e0e4', 'hex'),
    });
    expect(await textOf(message)).toBe('сад');
  });

  it('give the text of a message that is attached', async () => {
    const attachment = '__attach_version1.0_#00000000';
    const inner = `${attachment}/__substg1.0_3701000D`;
    const message = compoundOf({
      '__properties_version1.0': Buffer.alloc(32),
      '__nameid_version1.0/__substg1.0_00020102': Buffer.alloc(16),
      '__substg1.0_1000001F': wide('See below'),
      [`${attachment}/__properties_version1.0`]: properties(8, 0x37050003, 5),
      [`${attachment}/__substg1.0_3001001F`]: wide('Earlier'),
      [`${inner}/__properties_version1.0`]: Buffer.alloc(24),
      [`${inner}/__substg1.0_1000001F`]: wide('The cider is ready'),
    });
    expect(await linesOf(message)).toEqual(['See below', 'Earlier.msg', 'The cider is ready']);
  });

  it('give a body that is only in RTF', async () => {
    const rtf = Buffer.from(String.raw`{\rtf1\ansi\fromhtml1{\*\htmltag64 <p>}Frost is due\par}`);
    const header = Buffer.alloc(16);
    header.writeUInt32LE(rtf.length + 12);
    header.writeUInt32LE(rtf.length, 4);
    // The mark of RTF that is not compressed.
    header.write('MELA', 8);
    const message = compoundOf({
      '__properties_version1.0': Buffer.alloc(32),
      '__substg1.0_10090102': Buffer.concat([header, rtf]),
    });
    expect(await textOf(message)).toBe('Frost is due');
  });
});

it('a container of another program is a format that is not read', async () => {
  expect(await extract(compoundOf({ Drawing: Buffer.from('lines') }))).toBeUndefined();
});
