import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { valuesOf } from '../support/api.js';
import { samplePath } from '../support/files.js';
import { read } from '../support/fixtures.js';
import { expectRefusal } from '../support/operator.js';
import { runSepal, scratchFolder } from '../support/server.js';
import { useServer } from '../support/shared-server.js';
import { remoteSettings } from './support.js';

const sepal = useServer();

async function newScope() {
  const admin = await sepal.newScope();
  await admin.defineClass('Bill', { Amount: 'FLOAT', DueDate: 'DATE', Paid: 'BOOLEAN' });
  const importing = (path: string, ...args: string[]) =>
    runSepal(
      ['import', path, '--class', 'Bill', '--scope', admin.scope, ...args],
      remoteSettings(sepal.server),
    );
  return { admin, importing };
}

describe.each(['xlsx', 'ods', 'xls'])('%s', (type) => {
  test('numbers and dates come from the values, and text from what is shown', async () => {
    const { admin, importing } = await newScope();
    const { stdout, stderr, code } = await importing(samplePath(`bills.${type}`), '--sheet', 'spring');
    expect([stdout, stderr, code]).toEqual(['2 created, 0 already there, 0 refused.\n', '', 0]);
    const bills = [await read(admin, '/documents/00042'), await read(admin, '/documents/00043')];
    expect(bills.map((bill) => ({ name: bill.name, ...valuesOf(bill) }))).toEqual([
      { name: 'Échelles', Amount: '1834.5', DueDate: String(Date.UTC(2031, 2, 9)), Paid: 'true' },
      // Typed in a CSV file, each of these two could be read in two ways.
      { name: 'Twine', Amount: '1.234', DueDate: String(Date.UTC(2031, 3, 5)), Paid: 'false' },
    ]);
  });

  test("a formula's error refuses its row", async () => {
    const { stdout, stderr, code } = await (
      await newScope()
    ).importing(samplePath(`bills.${type}`), '--sheet', '3');
    expect(stdout + stderr).toMatch(/3.*"Amount" is the error of a formula/);
    expect(stdout).toContain('1 created, 0 already there, 2 refused.');
    expect(code).toBe(1);
  });
});

test('a workbook that is unclear or locked is refused with the cause', async () => {
  const { importing } = await newScope();
  expectRefusal(await importing(samplePath('bills.xlsx')), '"Spring"', '"Autumn"', '--sheet');
  expectRefusal(
    await importing(samplePath('bills.ods'), '--sheet', 'Winter'),
    'no sheet "Winter"',
    '"Cover"',
  );
  for (const type of ['ods', 'xls'])
    expectRefusal(await importing(samplePath(`locked.${type}`)), 'has a password');
  expectRefusal(await importing(samplePath('letter.docx')), 'not a workbook');
});

test('rows without a name are reported, with the way to name them', async () => {
  const path = join(scratchFolder(), 'bills.csv');
  writeFileSync(path, 'Amount,Paid\n12,yes\n13,no\n');
  const { stdout, stderr } = await (await newScope()).importing(path);
  expect(stdout + stderr).toMatch(
    /2 of the rows, first line 2, give a document without a name.*--column "Amount=name"/,
  );
});
