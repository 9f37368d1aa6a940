import { expect, test } from 'vitest';
import { component } from '../support/api.js';
import { choose, expectAccessible, useBrowser } from '../support/browser.js';
import { button, dialog, enter, field, goTo, link, shown } from '../support/console-page.js';
import { useServer } from '../support/shared-server.js';

const sepal = useServer();
const browser = useBrowser();

test('the class form edits access rules and the parent, and keeps the keys that it does not know', async () => {
  const api = await sepal.newScope();
  const foreign = {
    retention: { years: 10 },
    displayNames: [
      { language: 'EN', value: 'Pay' },
      { language: 'FR', value: 'Paie' },
    ],
  };
  await api.defineClass('Payslip', { Salary: { type: 'CURRENCY', widget: 'slider' } }, foreign);
  const { page } = await browser.open(api, '/classes/edit/Payslip');

  await dialog(page);
  await choose(field(page, 'Extends'), 'Document');
  await button(page, 'Options and access').click();
  await button(page, 'Add access rule').click();
  await enter(field(page, 'Who'), 'payroll');
  await page.getByRole('checkbox', { name: 'Update' }).check();
  await expectAccessible(page);
  await button(page, 'Cancel').click();
  await button(page, 'Keep editing').click();
  await button(page, 'Save').click();
  await page.waitForURL('**/classes');

  const access = [{ principal: ['payroll'], permission: ['READ', 'UPDATE'], grant: 'ALLOW' }];
  expect(await api.get('/documentclass/Payslip')).toMatchObject([
    { ...foreign, extends: 'Document', tagReferences: [{ tagName: 'Salary', widget: 'slider', access }] },
  ]);
});

test('the forms save each kind of definition, and a task is assigned', async () => {
  const api = await sepal.newScope();
  await api.defineClass('Check', {}, { category: 'TASK' });
  await api.create('/tasks', component('Check', {}, { id: 't' }));
  const { page } = await browser.open(api, '/tasks/view/t');
  await button(page, 'Assign').click();
  await dialog(page);
  await field(page, 'Assignee').fill('clerks');
  await page.keyboard.press('Enter');
  await expect.poll(async () => (await api.get('/tasks/t'))[0].assignee).toBe('clerks');

  const forms: [string, string, string, () => Promise<void>, object][] = [
    [
      'Tag classes',
      'tag class',
      'tagclass',
      () => choose(field(page, 'Type'), 'Amount'),
      { type: 'CURRENCY' },
    ],
    [
      'Tag categories',
      'tag category',
      'tagcategory',
      async () => {
        await button(page, 'Add tag').click();
        await choose(field(page, 'Tag class'), 'my-tagclass');
      },
      { tags: ['my-tagclass'] },
    ],
    [
      'Workflows',
      'workflow',
      'workflow',
      () => choose(field(page, 'First step'), 'Check'),
      { startTaskClass: 'Check', taskClasses: ['Check'] },
    ],
    ['Groups', 'group', 'groups', () => enter(field(page, 'Members'), 'admin'), { members: ['admin'] }],
    [
      'ACLs',
      'ACL',
      'acl',
      () => enter(field(page, 'Who'), 'clerks'),
      { entries: [{ principal: ['clerks'], grant: 'ALLOW' }] },
    ],
  ];
  for (const [title, noun, path, fill, saved] of forms) {
    await goTo(page, title);
    await link(page, `New ${noun}`).click();
    await dialog(page);
    await field(page, 'Id').fill(`my-${path}`);

    await fill();
    await button(page, 'Create').click();
    await link(page, `my-${path}`).waitFor();
    expect(await api.get(`/${path}/my-${path}`)).toMatchObject([saved]);
  }
});

test('a constraint is added in the class form, reports what breaks it, and shows in the form of a document', async () => {
  const api = await sepal.newScope();
  await api.defineClass('Supplier', { Mail: 'STRING' });
  await api.create('/documents', component('Supplier', { Mail: 'none' }, { id: 'old' }));
  const { page, expectRefusal } = await browser.open(api, '/classes/edit/Supplier');

  await dialog(page);
  await page.getByRole('checkbox', { name: 'Their owner' }).check();
  await button(page, 'Options and access').click();
  await choose(field(page, 'Format'), 'Email address');
  await field(page, 'Greatest length').fill('40');
  await page.getByRole('checkbox', { name: /^Unique/ }).check();
  await expectAccessible(page);
  await button(page, 'Save').click();
  await shown(page, 'In Supplier, Mail must be an email address: 1 is not');
  expect(await api.get('/documentclass/Supplier')).toMatchObject([
    { protect: ['owner'], tagReferences: [{ format: 'email', maxLength: 40, unique: true }] },
  ]);

  await page.goto(await link(page, 'old').evaluate((anchor: HTMLAnchorElement) => anchor.href));
  await shown(page, 'An email address, at most 40 characters, unique.');
  await field(page, 'Mail').fill('still none');
  await button(page, 'Save').click();
  await shown(page, 'It must be an email address.');
  await expectRefusal(400);
});
