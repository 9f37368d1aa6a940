import { expect, test } from 'vitest';
import { component, form, valuesOf, where } from '../support/api.js';
import { choose, useBrowser } from '../support/browser.js';
import {
  button,
  confirm,
  dialog,
  field,
  goTo,
  holdWrites,
  link,
  shown,
  textOf,
} from '../support/console-page.js';
import { LIMIT_SCRIPT } from '../support/scripts.js';
import { useServer } from '../support/shared-server.js';

const sepal = useServer();
const browser = useBrowser();

const ONE_PIXEL = Buffer.from('R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7', 'base64');

test('uploaded HTML and SVG are shown as text, and the bin gives a document back', async () => {
  const api = await sepal.newScope();
  const files = {
    'page.html': '<script>top.document.title = "ran"</script>',
    'drawing.svg': '<svg xmlns="http://www.w3.org/2000/svg" onload="top.document.title = \'ran\'"/>',
  };
  const [{ id }] = await api.post(
    '/documents/unique',
    form(files, component('Document', {}, { name: 'Markup' })),
  );
  const { page } = await browser.open(api, `/documents/view/${id}`);

  for (const [name, text] of Object.entries(files)) {
    await page.getByText(name, { exact: true }).click();
    expect(await page.getByRole('region', { name: `Text of ${name}` }).textContent()).toBe(text);
    expect(await page.locator('main iframe, main img, main object, main embed').count()).toBe(0);
  }
  expect(await page.title()).toBe('Markup · Sepal');

  await button(page, 'More actions').click();
  await page.getByRole('menuitem', { name: 'Move to the bin' }).click();
  await button(page, 'Move to the bin').click();
  await page.getByText('No documents yet').waitFor();
  await goTo(page, 'Recovery bin');
  await button(page, 'Restore').click();
  await page.getByText('No documents in the bin').waitFor();
  expect(await api.count('/documents', 'Document')).toBe(1);
});

test('a vetoed edit and a dropped file are not lost, and a search can be stored', async () => {
  const api = await sepal.newScope();
  await api.defineClass('Order', { Total: 'CURRENCY', Due: 'DATE' });
  const { id } = await api.create('/documents', component('Order', { Total: 5 }, { name: 'PENS' }));
  await api.addHandler({ on: 'BEFORE UPDATE DOCUMENT', script: LIMIT_SCRIPT });
  const { page, expectRefusal } = await browser.open(api, `/documents/view/${id}`, {
    timezoneId: 'America/Denver',
  });

  await field(page, 'Due').fill('2031-03-01');
  await field(page, 'Total').fill('5000');
  await button(page, 'Save').click();
  await page.getByRole('alert').getByText('Over the limit').waitFor();
  await expectRefusal(422);

  // The upload makes a new version of the document, under the form that is still unsaved.
  const dataTransfer = await page.evaluateHandle(() => {
    const dragged = new DataTransfer();
    dragged.items.add(new File(['Blue ink'], 'note.txt', { type: 'text/plain' }));
    return dragged;
  });
  await page.getByText('Drop files here').dispatchEvent('drop', { dataTransfer });
  await page.getByText('Blue ink').waitFor();
  await field(page, 'Total').fill('50');

  // What is typed while a save is under way stays too.
  const release = await holdWrites(page, `/documents/${id}`);
  await button(page, 'Save').click();
  await field(page, 'Total').fill('60');
  release();
  await page.getByText('Saved', { exact: true }).waitFor();
  await page.locator('button[type=submit]:enabled').waitFor();
  expect(await field(page, 'Total').inputValue()).toBe('60');
  await button(page, 'Discard').click();
  const [saved] = await api.get(`/documents/${id}`);
  expect([valuesOf(saved), saved.files.length]).toEqual([
    { Total: '50.00', Due: String(Date.UTC(2031, 2, 1)) },
    1,
  ]);

  await goTo(page, 'Documents');
  await page.getByRole('group', { name: 'By Class' }).getByText('Order').click();
  await page.getByRole('cell', { name: 'Mar 1, 2031' }).waitFor();
  await button(page, 'Stored searches').click();
  await page.getByRole('menuitem', { name: 'Store this search' }).click();
  await dialog(page);
  await field(page, 'Name').fill('Orders');
  await button(page, 'Store').click();
  await button(page, 'Orders').waitFor();
  expect(await api.get('/storedsearch')).toMatchObject([{ request: where('classid', 'EQUALS_TO', 'Order') }]);
});

test('a version is kept and restored, and a document is filed, attached and downloaded in a ZIP', async () => {
  const api = await sepal.newScope();
  await api.defineClass('Photo', {}, { versioningMode: 'MANUAL' });
  await api.defineClass('Album', {}, { category: 'FOLDER', children: [{ category: 'DOCUMENT', id: '*' }] });
  await api.defineClass('Check', {}, { category: 'TASK', children: [{ category: 'DOCUMENT', id: 'Proof' }] });
  await api.post(
    '/documents/unique',
    form({ 'dot.gif': ONE_PIXEL }, component('Photo', {}, { id: 'd', name: 'Dot' })),
  );
  await api.create('/folders', component('Album', {}, { id: 'f' }));
  await api.create('/tasks', component('Check', {}, { id: 't' }));
  const { page } = await browser.open(api, '/documents/view/d?tab=Versions');

  await field(page, 'Label of the new version').fill('1.0');
  await button(page, 'Keep as a version').click();
  await shown(page, 'The version is kept');
  await field(page, 'Name').fill('Blot');
  await button(page, 'Save').click();
  await page.getByRole('heading', { name: 'Blot' }).waitFor();
  await button(page, 'Restore').click();
  await confirm(page, 'Restore');
  await page.getByRole('heading', { name: 'Dot' }).waitFor();

  await goTo(page, 'Folders');
  await link(page, 'Album').click();
  await choose(field(page, 'Add to the folder'), 'Dot Photo');
  await link(page, 'Dot').waitFor();
  const download = page.waitForEvent('download');
  await button(page, 'More actions').click();
  await page.getByRole('menuitem', { name: 'Download as ZIP' }).click();
  expect(await textOf(await download)).toMatch(/^PK.*dot\.gif/s);

  await goTo(page, 'Tasks');
  await link(page, 'Check').click();
  await choose(field(page, 'Attach to Proof'), 'Dot Photo');
  const picture = page.getByRole('img', { name: 'Preview of dot.gif' });
  await picture.waitFor();
  await expect.poll(() => picture.evaluate((image: HTMLImageElement) => image.naturalWidth)).toBe(1);
  expect((await api.get('/tasks/t'))[0].attachments).toMatchObject([{ id: 'Proof', componentIds: ['d'] }]);
});
