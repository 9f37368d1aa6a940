import { expect, test } from 'vitest';
import { Api, component, USER_PASSWORD } from '../support/api.js';
import { choose, expectAccessible, useBrowser } from '../support/browser.js';
import { button, dialog, field, goTo, link, tab } from '../support/console-page.js';
import { useServer } from '../support/shared-server.js';

const sepal = useServer();
const browser = useBrowser();

test('a reader sees only what they may use, and signs in again without losing the page', async () => {
  const api = await sepal.newScope();
  await api.defineClass('Memo', {
    Topic: 'STRING',
    Secret: { type: 'STRING', access: [{ principal: ['ADMIN'], permission: ['READ'], grant: 'ALLOW' }] },
  });
  const memo = await api.create('/documents', component('Memo', { Topic: 'Parking', Secret: 'x' }));
  const { page, expectRefusal } = await browser.open(await api.addUser('reader'), '/');

  await page.getByRole('heading', { name: 'Inbox' }).waitFor();
  expect(await page.getByRole('navigation', { name: 'Main' }).getByRole('link').allTextContents()).toEqual([
    'Inbox',
    'Documents',
    'Folders',
    'Tasks',
    'Virtual folders',
  ]);
  await page.goto('/handlers');
  await page.getByText('This page is not open to you').waitFor();
  await page.goto(`/documents/view/${memo.id}`);
  expect(await field(page, 'Topic').isEditable()).toBe(false);
  expect(await field(page, 'Secret').or(button(page, 'More actions')).count()).toBe(0);

  // A token ends with its account, even if another takes the name.
  await api.delete('/users/reader');
  await api.addUser('reader');
  await tab(page, 'History').click();
  await page.getByLabel('Password', { exact: true }).fill(USER_PASSWORD);
  await button(page, 'Sign in').click();
  await page.getByText('by admin', { exact: true }).waitFor();
  await expectRefusal(401);
});

test('a dead letter is retried, and a user and a team are made in forms', async () => {
  const api = await sepal.newScope();
  const later = { id: 'later', on: 'AFTER CREATE DOCUMENT', tags: { Asynchronous: true } };
  await api.addHandler({
    ...later,
    script: "throw ExceptionBuilder.createFunctionalException('F00039', 'Not yet');",
  });
  await api.create('/documents', component('Document'));
  const { page } = await browser.open(api, '/queue?state=errors');

  await page.getByText('Not yet').waitFor();
  await expectAccessible(page);
  await api.addHandler({ ...later, script: 'return;' }, true);
  await button(page, 'Retry').click();
  await expect.poll(() => api.runs({ handler: 'later', outcome: 'OK' })).toHaveLength(1);

  await page.goto('/users/new');
  await dialog(page);
  await field(page, 'Id').fill('clerk');
  await page.getByLabel('Password', { exact: true }).fill(USER_PASSWORD);
  await button(page, 'Create').click();
  await page.waitForURL('**/users');
  await goTo(page, 'Teams');
  await link(page, 'New team').click();
  await dialog(page);
  await field(page, 'Id').fill('filing');
  await choose(field(page, 'Members'), 'clerk');
  await field(page, 'Members').blur();
  await button(page, 'Create').click();
  await page.waitForURL('**/teams');
  const clerk = await Api.signIn(api.url, 'clerk', USER_PASSWORD, api.scope);
  expect((await clerk.get('/me')).profiles).toEqual(['filing']);
});
