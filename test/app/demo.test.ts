import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { PDFDocument } from 'pdf-lib';
import { beforeAll, expect, test } from 'vitest';
import { Api, component, USER_PASSWORD, valuesOf, where } from '../support/api.js';
import { runSepal } from '../support/server.js';
import { useServer } from '../support/shared-server.js';

const sepal = useServer({ args: ['--demo'] });
let admin: Api;
beforeAll(async () => {
  admin = await Api.admin(sepal.server, 'demo');
});

async function signIn(user: string) {
  await admin.put(`/users/${user}/password`, { password: USER_PASSWORD });
  return Api.signIn(admin.url, user, USER_PASSWORD, 'demo');
}

async function countsBy(path: string, field: string) {
  const { buckets } = await admin.post(`${path}/search`, { aggregation: { field }, max: 0 });
  return Object.fromEntries(buckets.map(({ name, count }: any) => [name, count]));
}

test('the demo holds a year of documents, filed by client, with open and answered tasks', async () => {
  expect(await countsBy('/documents', 'classid')).toMatchObject({ Invoice: 180, Contract: 20 });
  expect(await countsBy('/documents', 'ApprovalState')).toEqual({
    PENDING: 12,
    APPROVED: 8,
    REJECTED: 15,
    PAID: 145,
  });
  expect(await countsBy('/tasks', 'status')).toEqual({ NEW: 20, CLOSED: 10 });
  expect(await admin.count('/virtualFolder', 'ClientFile')).toBe(10);
  const elevenMonthsAgo = String(Date.now() - 335 * 24 * 3600 * 1000);
  expect(
    (await admin.post('/documents/search', where('creationDate', 'LESS_THAN', elevenMonthsAgo))).found,
  ).toBeGreaterThan(10);
  expect(await (await Api.admin(sepal.server)).count('/documents', 'Invoice')).toBe(0);
});

test('its PDFs are real, and are found by their text', async () => {
  const [{ id, files }] = await admin.get('/documents/contract-3');
  const reply = await fetch(`${admin.url}/rest/documents/${id}/files/${files[0].id}/content`, {
    headers: { token: admin.token },
  });
  expect(
    (await PDFDocument.load(await reply.arrayBuffer(), { throwOnInvalidObject: true })).getPageCount(),
  ).toBe(1);

  const found = async () =>
    (await admin.post('/documents/search', where('content', 'CONTAINS', 'agreement Lumière'))).found;
  await expect.poll(found, { timeout: 100_000 }).toBe(2);
});

test('open invoices that are past their due date are flagged', async () => {
  const due = where('DueDate', 'LESS_THAN', String(Date.now())).filterClauses;
  const open = where('ApprovalState', 'EQUALS_TO', 'PENDING', 'APPROVED').filterClauses;
  const ids = async (request: object) =>
    (await admin.post('/documents/search', request)).results.map(({ id }: any) => id);
  const late = await ids({ filterClauses: [...due, ...open] });
  expect(late).not.toEqual([]);
  await expect.poll(() => ids(where('Overdue', 'EQUALS_TO', 'true')), { timeout: 100_000 }).toEqual(late);
  expect(await admin.get('/jobs/errors')).toEqual([]);
});

test('a negative amount is vetoed', async () => {
  const refused = await admin.send('POST', '/documents', [
    component('Invoice', { Client: 'Acme', Amount: -5 }),
  ]);
  expect(refused.status).toBe(422);
  expect(refused.body).toMatchObject({
    message: 'F00039: An invoice needs an amount above zero, and this one has -5.',
    handler: 'check-invoice',
  });
});

test('a stored invoice is no duplicate of itself when the check is tried on it', async () => {
  const report = await admin.post('/handlers/try', {
    phase: 'BEFORE',
    action: 'CREATE',
    objectType: 'DOCUMENT',
    script: readFileSync(new URL('../../examples/model/check-invoice.js', import.meta.url), 'utf8'),
    search: where('ApprovalState', 'EQUALS_TO', 'APPROVED'),
  });
  expect(report).toMatchObject({ total: 8, vetoed: 0, failed: 0 });
});

test('an invoice goes from the accountant to the approver and back, once they have passwords', async () => {
  for (const password of ['', 'accountant', sepal.server.adminPassword]) {
    const reply = await new Api(admin.url, '', 'demo').send('POST', '/authentication', {
      user: 'accountant',
      password,
      scope: 'demo',
    });
    expect(reply.status).not.toBe(200);
  }
  const [accountant, approver] = [await signIn('accountant'), await signIn('approver')];
  const { id } = await accountant.create('/documents', component('Invoice', { Client: 'Acme', Amount: 120 }));
  const state = async () => valuesOf((await accountant.get(`/documents/${id}`))[0]).ApprovalState;
  expect(await state()).toBe('PENDING');

  expect((await accountant.send('PUT', `/tasks/approval-${id}/answer`, { id: 'Approve' })).status).toBe(403);
  await approver.put(`/tasks/approval-${id}/answer`, { id: 'Approve' });
  expect(await state()).toBe('APPROVED');
  await accountant.put(`/tasks/approval-${id}/answer`, { id: 'Pay' });
  expect(await state()).toBe('PAID');
});

test("the project's own tests pass", async () => {
  const { code, stdout, stderr } = await runSepal([
    'test',
    fileURLToPath(new URL('../../examples', import.meta.url)),
  ]);
  expect(stdout + stderr).toMatch(/\n[1-9]\d* passed, 0 failed\.\n$/);
  expect(code).toBe(0);
});
