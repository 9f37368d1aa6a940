import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { component, valuesOf, where } from '../support/api.js';
import { choose, expectAccessible, useBrowser } from '../support/browser.js';
import { button, dialog, field, goTo, link, replaceScript, tab, textOf } from '../support/console-page.js';
import { LIMIT_SCRIPT } from '../support/scripts.js';
import { useServer } from '../support/shared-server.js';

const sepal = useServer();
const browser = useBrowser();

const resultNames = (page: Page) =>
  page.getByRole('table', { name: 'Results' }).getByRole('link').allTextContents();

test('an administrator does the whole job in the browser', { timeout: 400_000 }, async () => {
  const api = await sepal.newScope();
  const { page, expectRefusal } = await browser.open({ url: api.url }, '/');

  // Sign in.
  await field(page, 'User').fill('admin');
  await page.getByLabel('Password', { exact: true }).fill(sepal.server.adminPassword);
  await field(page, 'Scope').fill(api.scope);
  await expectAccessible(page);
  await page.keyboard.press('Enter');

  // Define a class, from the first steps of an empty scope.
  await page.locator('.recharts-surface').first().waitFor();
  await expectAccessible(page);
  const menu = page.getByRole('navigation', { name: 'Main' });
  expect(await menu.evaluate((nav) => nav.scrollHeight - nav.clientHeight), 'the menu scrolls').toBe(0);
  await link(page, 'Define a class').click();
  await dialog(page);
  await field(page, 'Id').fill('Order');
  await button(page, 'New tag class').click();
  await page.locator('.mantine-Popover-dropdown:focus-within').waitFor();
  await field(page, 'Tag name').fill('Total');
  await choose(field(page, 'Type'), 'Amount');
  await button(page, 'Create and add').click();
  await page.getByRole('checkbox', { name: 'Mandatory' }).check();
  await expectAccessible(page);
  await button(page, 'Create').click();
  await link(page, 'Order').waitFor();
  expect(await api.get('/documentclass/Order')).toMatchObject([
    { tagReferences: [{ tagName: 'Total', mandatory: true }] },
  ]);
  await api.post('/documents', [
    component('Order', { Total: 40 }, { name: 'Pens' }),
    component('Order', { Total: 7200 }, { name: 'Shelving' }),
  ]);

  // Write a handler and try it.
  await goTo(page, 'Handlers');
  await link(page, 'New handler').click();
  await field(page, 'Name').fill('Order limit');
  await tab(page, 'Filter').click();
  await button(page, 'Add condition').click();
  await choose(field(page, 'Value'), 'Order');
  await field(page, 'Value').blur();
  await tab(page, 'Script').click();
  await replaceScript(page, LIMIT_SCRIPT);
  await button(page, 'Run').click();
  const trial = page.getByRole('form', { name: 'Try' });
  for (const text of ['1 vetoed', '1 changed', 'Over the limit: <b>7200</b> €', 'PENS', 'Checking 40'])
    await trial.getByText(text).first().waitFor();
  expect((await api.post('/documents/search', where('name', 'EQUALS_TO', 'PENS'))).found).toBe(0);
  await expectAccessible(page);

  // Save it.
  await button(page, 'Save').click();
  await page.waitForURL('**/handlers/edit/order-limit');
  expect((await api.get('/handlers')).find(({ id }: { id: string }) => id === 'order-limit')).toMatchObject({
    phase: 'BEFORE',
    stopOnException: true,
    filter: where('classid', 'EQUALS_TO', 'Order'),
  });

  // Be vetoed on upload, and keep what was typed.
  await goTo(page, 'Documents');
  await link(page, 'New document').click();
  await choose(field(page, 'Class'), 'Order');
  await page
    .locator('input[type=file]')
    .setInputFiles({ name: 'desks.txt', mimeType: 'text/plain', buffer: Buffer.from('Six walnut desks') });
  await field(page, 'Total').fill('4800');
  await button(page, 'Create').click();
  await page.getByRole('alert').getByText('Over the limit: <b>4800</b> €').waitFor();
  await expectRefusal(422);
  expect(await field(page, 'Total').inputValue()).toBe('4800');
  await expectAccessible(page);
  await field(page, 'Total').fill('480');
  await button(page, 'Create').click();
  await page.getByRole('heading', { name: 'DESKS.TXT' }).waitFor();
  await page.getByText('Six walnut desks').waitFor();
  await expectAccessible(page);

  // Find the run, and from it the line.
  await goTo(page, 'Runs');
  await page.getByRole('radiogroup', { name: 'Outcome' }).getByText('Vetoed').click();
  await expect.poll(() => page.getByRole('table', { name: 'Runs' }).locator('tbody tr').count()).toBe(1);
  await expectAccessible(page);
  await link(page, 'order-limit').click();
  await page.getByRole('list', { name: 'Timeline' }).getByText('Checking 4800').waitFor();
  await expectAccessible(page);
  await link(page, 'Line 4').click();
  await expect.poll(() => page.locator('.active-line-number').textContent()).toBe('4');

  // Search: by the text of a file, then by a condition that survives a reload.
  await api.settled();
  await goTo(page, 'Documents');
  await page.getByRole('searchbox').fill('walnut');
  await expect.poll(() => resultNames(page)).toEqual(['DESKS.TXT']);
  await page.getByRole('searchbox').fill('');
  await button(page, 'Filter').click();
  await button(page, 'Add condition').click();
  await choose(field(page, 'Field'), 'Total');
  await choose(field(page, 'Operator'), 'is over');
  await field(page, 'Value').fill('100');
  await expect.poll(() => resultNames(page)).toEqual(['DESKS.TXT', 'Shelving']);
  await page.reload();
  await expect.poll(() => resultNames(page)).toEqual(['DESKS.TXT', 'Shelving']);
  await expectAccessible(page);
  const download = page.waitForEvent('download');
  await button(page, 'Export as CSV').click();
  const csv = await textOf(await download);
  expect([csv.includes('Shelving'), csv.includes('Pens')]).toEqual([true, false]);

  // Answer a task.
  await api.post('/tagclass', [{ id: 'Why', type: 'TEXT' }]);
  await api.defineClass(
    'Review',
    {},
    {
      category: 'TASK',
      answers: [{ id: 'Accept' }, { id: 'Decline', reasons: [{ tagName: 'Why', mandatory: true }] }],
    },
  );
  const task = await api.create(
    '/tasks',
    component('Review', {}, { name: 'Review the desks', assignee: 'admin' }),
  );
  await page.goto('/inbox');
  await link(page, 'Review the desks').click();
  await button(page, 'Decline').click();
  await dialog(page);
  await field(page, 'Why').fill('Too many');
  await expectAccessible(page);
  await button(page, 'Send the answer').click();
  await page.waitForURL('**/inbox');
  const [{ answer }] = await api.get(`/tasks/${task.id}`);
  expect([answer.id, valuesOf(answer)]).toEqual(['Decline', { Why: 'Too many' }]);
});
