import { expect, test } from 'vitest';
import { component } from '../support/api.js';
import { useBrowser } from '../support/browser.js';
import { button, dialog, field } from '../support/console-page.js';
import { addDocument } from '../support/fixtures.js';
import { useServer } from '../support/shared-server.js';

const sepal = useServer();
const browser = useBrowser();

test('the box finds stems and half-typed words, shows why as text, and is kept by a stored search', async () => {
  const api = await sepal.newScope();
  await api.defineClass('Letter', { Subject: 'STRING' });
  const files = { 'a.txt': 'We hereby give notice that the <b>lease</b> of the shop is terminated in June.' };
  await addDocument(api, 'Notice', { classId: 'Letter', files });
  await addDocument(api, 'Termination of leases', { classId: 'Letter' });
  await addDocument(api, 'Reply', {
    classId: 'Letter',
    tags: { Subject: 'Your lease, and its termination' },
  });
  await addDocument(api, 'Other', { classId: 'Letter' });
  await api.settled();
  const { page } = await browser.open(api, '/documents');
  const box = page.getByPlaceholder('Search names, tags and the text of files');
  const names = () => page.getByRole('table', { name: 'Results' }).getByRole('link').allTextContents();

  await box.fill('lease termination');
  await expect.poll(names).toEqual(['Termination of leases', 'Reply', 'Notice']);
  const notice = page.getByRole('row', { name: 'Notice' });
  expect(await notice.locator('mark').allTextContents()).toEqual(['lease', 'terminated']);
  expect(await notice.textContent()).toContain('<b>lease</b>');

  await box.fill('lease her');
  await expect.poll(names).toEqual(['Notice']);
  await button(page, 'Stored searches').click();
  await page.getByRole('menuitem', { name: 'Store this search' }).click();
  await dialog(page);
  await field(page, 'Name').fill('Leases');
  await button(page, 'Store').click();
  await button(page, 'Leases').waitFor();
  await box.fill('other');
  await expect.poll(names).toEqual(['Other']);
  await button(page, 'Leases').click();
  await page.getByRole('menuitem', { name: 'Leases', exact: true }).click();
  await expect.poll(names).toEqual(['Notice']);
  expect(await box.inputValue()).toBe('lease her');
});

test('a broad search shows its first page before it has been counted', async () => {
  const api = await sepal.newScope();
  for (const size of [...Array(10).fill(1000), 1])
    await api.post('/documents', Array(size).fill(component('Document')));
  const { page } = await browser.open(api, '/tasks');
  let release!: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route('**/documents/search', async (route) => {
    if (route.request().postDataJSON().countUpTo === undefined) await released;
    await route.continue();
  });

  await page.getByRole('link', { name: 'Documents', exact: true }).click();
  await page.getByText('1–25 of more than 10,000').waitFor();
  release();
  await page.getByText('1–25 of 10,001').waitFor();
});
