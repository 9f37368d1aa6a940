import type { Download, Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { TEMPLATES } from '../../apps/admin-console/src/features/handlers/templates.js';
import { Api, component, form, USER_PASSWORD, valuesOf, where } from '../support/api.js';
import { choose, expectAccessible, useBrowser } from '../support/browser.js';
import {
  button,
  confirm,
  dialog,
  enter,
  goTo,
  holdWrites,
  link,
  replaceScript,
  shown,
  tab,
  field,
} from '../support/console-page.js';
import { useServer } from '../support/shared-server.js';

const sepal = useServer();
const browser = useBrowser();

const resultNames = (page: Page) =>
  page.getByRole('table', { name: 'Results' }).getByRole('link').allTextContents();
const textOf = async (download: Download) =>
  Buffer.concat(await (await download.createReadStream()).toArray()).toString();

const ONE_PIXEL = Buffer.from('R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7', 'base64');
const LIMIT_SCRIPT = `const total = Number(RuleUtil.getTagValue(component, 'Total'));
logger.info('Checking {}', total);
if (total > 1000) {
  throw ExceptionBuilder.createFunctionalException(FunctionalErrorCode.F00039, 'Over the limit: <b>{}</b> €', total);
}
component.setName(component.getName().toUpperCase());`;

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

test(
  'the editor checks a script against the declarations, and brings back an earlier version',
  { timeout: 240_000 },
  async () => {
    const api = await sepal.newScope();
    const filter = where('name', 'STARTS_WITH', 'a');
    await api.addHandler({
      id: 'greet',
      on: 'BEFORE CREATE DOCUMENT',
      script: "logger.info('first');",
      filter,
    });
    const logged = async () => {
      const { id } = await api.create('/documents', component('Document', {}, { name: 'a' }));
      return (await api.runs({ handler: 'greet', component: id })).flatMap(({ logs }) =>
        logs.map(({ message }: { message: string }) => message),
      );
    };
    const { page } = await browser.open(api, '/handlers/edit/greet', { colorScheme: 'dark' });

    // Only the misspelt method is an error: the globals are known, and `return` is allowed.
    await replaceScript(
      page,
      "logger.info(component.getName());\nRuleUtil.getTagValu(component, 'A');\nreturn;",
    );
    await expect.poll(() => page.locator('.squiggly-error').count(), { timeout: 120_000 }).toBe(1);

    const utf16 = Buffer.from("\ufefflogger.info('deuxième');\r\n", 'utf16le');
    await page
      .locator('input[type=file]')
      .setInputFiles({ name: 'greet.js', mimeType: 'text/javascript', buffer: utf16 });
    await page.locator('.view-lines').getByText('deuxième').waitFor();
    await page.keyboard.press('ControlOrMeta+S');
    await page.getByText('The handler is live').waitFor();
    expect(await logged()).toEqual(['deuxième']);

    await tab(page, 'Versions').click();
    await page.locator('.monaco-diff-editor').getByText('first').first().waitFor();
    await button(page, 'Restore').click();
    await confirm(page, 'Restore');
    await page.getByText('The version is restored').waitFor();
    expect(await logged()).toEqual(['first']);

    await goTo(page, 'Handlers');
    await page.getByRole('switch', { name: 'greet is on' }).waitFor({ state: 'attached' });
    await expectAccessible(page);
    await page.getByRole('switch', { name: 'greet is on' }).press('Space');
    await expect
      .poll(async () => (await api.get('/handlers')).find(({ id }: { id: string }) => id === 'greet'))
      .toMatchObject({ enabled: false, filter });
  },
);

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

test("each of the editor's templates does what its title says", async () => {
  const api = await sepal.newScope();
  await api.defineClass('Bill', { Amount: 'CURRENCY', DueDate: 'DATE' });
  await api.defineClass('Check', {}, { category: 'TASK', answers: [{ id: 'Done' }] });
  const bill = await api.create('/documents', component('Bill', { Amount: 5 }));
  const targets: Record<string, object> = {
    DOCUMENT: { ...bill, tags: component('Bill', { Amount: -1 }).tags },
    TASK: await api.create('/tasks', component('Check')),
  };
  const effects = [];
  for (const { title, asynchronous, ...trial } of TEMPLATES) {
    const [{ outcome, changes }] = (
      await api.post('/handlers/try', { ...trial, component: targets[trial.objectType] })
    ).runs;
    effects.push([title, outcome, ...changes.fields.map(({ name }: { name: string }) => name)].join(': '));
  }
  expect(effects).toEqual([
    'Refuse a bad value: VETOED',
    'Fill in a tag: OK: DueDate',
    'Refuse a duplicate: VETOED',
    'Keep a tag from changing: VETOED',
    'Add to the history, from the queue: OK',
    'Close a task when it is answered: OK: status',
  ]);
});
