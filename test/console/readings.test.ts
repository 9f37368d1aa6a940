import { test } from 'vitest';
import { expectAccessible, useBrowser } from '../support/browser.js';
import { shown } from '../support/console-page.js';
import { sample } from '../support/files.js';
import { addDocument } from '../support/fixtures.js';
import { useServer } from '../support/shared-server.js';

const sepal = useServer();
const browser = useBrowser();

test('each file shows what became of it, also one that is added while the page is open', async () => {
  const api = await sepal.newScope();
  const files = {
    'letter.doc': sample('letter.doc'),
    'locked.xls': sample('locked.xls'),
    'data.bin': Buffer.alloc(99),
  };
  await addDocument(api, 'papers', { files });
  const { page } = await browser.open(api, '/documents/view/papers');
  const row = (name: string, status: string) => page.getByRole('button', { name: `${name} ${status}` });

  await row('letter.doc', 'Text read').waitFor();
  await row('data.bin', 'Format not read').waitFor();
  await row('locked.xls', 'Encrypted').click();
  await shown(page, 'Store a copy without a password');

  await page
    .locator('input[type=file]')
    .setInputFiles({ name: 'scan.png', mimeType: 'image/png', buffer: sample('scan.png') });
  await row('scan.png', 'Read by OCR').waitFor();
  await expectAccessible(page);
});
