import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PACKAGE_ROOT } from '#runtime';
import { Api, component, valuesOf, where } from '../support/api.js';
import { times } from '../support/scripts.js';
import { useServer } from '../support/shared-server.js';

const sepal = useServer({ args: ['--demo'] });

function recipe(name: string): string {
  const manual = readFileSync(join(PACKAGE_ROOT, 'docs/handlers.md'), 'utf8');
  return new RegExp(`^A \\*\\*${name}\\*\\*.*?^\`\`\`js\n(.*?)^\`\`\``, 'ms').exec(manual)![1]!;
}

describe("the manual's recipe for", () => {
  async function withRecipe(name: string, on: string, classId: string) {
    const admin = await sepal.newScope();
    for (const id of ['Order', 'Counter']) await admin.defineClass(id, { Client: 'STRING', Number: 'INT' });
    for (const id of ['Approval', 'Shipping'])
      await admin.defineClass(id, { Client: 'STRING' }, { category: 'TASK', answers: [{ id: 'Approve' }] });
    await admin.create('/documents', component('Counter', { Number: 0 }, { id: 'order-counter' }));
    await admin.addHandler({ on, script: recipe(name), filter: where('classid', 'EQUALS_TO', classId) });
    return admin;
  }

  test('a counter numbers single creates and batches together', async () => {
    const admin = await withRecipe('counter', 'BEFORE CREATE DOCUMENT', 'Order');
    const batches = await Promise.all(
      times(20, (at) =>
        admin.post(
          '/documents',
          times(1 + (at % 2), () => component('Order')),
        ),
      ),
    );
    expect(
      batches
        .flat()
        .map((order) => Number(valuesOf(order).Number))
        .sort((a, b) => a - b),
    ).toEqual(times(30, (at) => at + 1));
  });

  test('a quota admits three for each client', async () => {
    const admin = await withRecipe('quota', 'BEFORE CREATE DOCUMENT', 'Order');
    const outcomes = await Promise.all(
      times(20, (at) => admin.outcome('POST', '/documents', [component('Order', { Client: at % 2 })])),
    );
    expect(outcomes.sort()).toEqual([...times(6, () => '200'), ...times(14, () => '422 F00039')]);
  });

  test('a join starts one next step, whether the approvals come together or in one batch', async () => {
    const admin = await withRecipe('join', 'BEFORE ANSWER TASK', 'Approval');
    for (let Client = 0; Client < 10; Client++) {
      const ids = (
        await admin.post(
          '/tasks',
          times(2, () => component('Approval', { Client })),
        )
      ).map(({ id }: any) => id);
      await Promise.all(
        (Client % 5 ? ids : [ids]).map((id: string) => admin.put(`/tasks/${id}/answer`, { id: 'Approve' })),
      );
      expect(await admin.count('/tasks', 'Shipping')).toBe(Client + 1);
    }
  });
});

describe("the demo's rule against duplicates", () => {
  const invoice = (InvoiceNumber: string) =>
    component('Invoice', { Client: 'Acme', Amount: 10, InvoiceNumber });

  test('stores one of four invoices that are sent together', async () => {
    const admin = await Api.admin(sepal.server, 'demo');
    for (let round = 0; round < 5; round++) {
      const outcomes = await Promise.all(
        times(4, () => admin.outcome('POST', '/documents', [invoice(`INV-900${round}`)])),
      );
      expect(outcomes.sort()).toEqual(['200', ...times(3, () => '422 F00039')]);
    }
  });

  test('refuses a batch that repeats a number, and stores none of it', async () => {
    const admin = await Api.admin(sepal.server, 'demo');
    expect(
      await admin.outcome(
        'POST',
        '/documents',
        times(3, () => invoice('INV-9100')),
      ),
    ).toBe('422 F00039');
    expect(
      (await admin.post('/documents/search', where('InvoiceNumber', 'EQUALS_TO', 'INV-9100'))).found,
    ).toBe(0);
  });
});
