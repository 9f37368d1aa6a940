import { execFile } from 'node:child_process';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { Validator } from '@seriousme/openapi-schema-validator';
import formats from 'ajv-formats';
import { Ajv2020 } from 'ajv/dist/2020.js';
import openapiTypescript, { astToString } from 'openapi-typescript';
import { beforeAll, describe, expect, test } from 'vitest';
import { type Api, USER_PASSWORD } from '../../support/api.js';
import { useBrowser } from '../../support/browser.js';
import { scratchFolder } from '../../support/server.js';
import { useServer } from '../../support/shared-server.js';
import { call, INVOICE_TAGS, openAcl } from './typed-client.js';

const sepal = useServer();
const run = promisify(execFile);
let admin: Api;
let clerk: Api;

beforeAll(async () => {
  admin = await sepal.newScope();
  const only = (principal: string) => ({
    type: 'FLOAT',
    access: [{ principal, permission: 'READ', grant: 'ALLOW' }],
  });
  await admin.defineClass(
    'Invoice',
    { ...INVOICE_TAGS, Margin: only('sales'), Score: only('*') },
    await openAcl(admin),
  );
  await admin.defineClass('hr.pay-slip', { name: 'INT', limit: 'DATE' }, { category: 'TASK' });
  await admin.defineClass('Error', {}, { category: 'FOLDER' });
  clerk = await admin.addUser('clerk');
});

const specFor = async (api: Api) => (await call(api, 'Spec')).body;

test('both OpenAPI documents are valid', async () => {
  const rest = await (await fetch(`${admin.url}/openapi.json`)).json();
  for (const document of [await specFor(admin), await specFor(clerk), rest]) {
    const validator = new Validator();
    expect(await validator.validate(document)).toEqual({ valid: true });
    expect(JSON.stringify(Object.keys(validator.resolveRefs().paths as object))).toMatch(
      /CreateInvoice|documents/,
    );
  }
});

test('the document is that of the caller and their scope', async () => {
  const spec = await specFor(clerk);
  expect(JSON.stringify(await specFor(admin))).toContain('Margin');
  expect(JSON.stringify(spec)).not.toContain('Margin');
  expect(spec.components.schemas.Invoice.properties).toHaveProperty('Score');
  expect(JSON.stringify(spec.paths['/api/UpdateInvoice'])).not.toContain('Score');
  expect((await specFor(await sepal.newScope())).paths).not.toHaveProperty('/api/ReadInvoice');
  expect((await fetch(`${admin.url}/api/Spec`)).status).toBe(401);
});

test('real replies fit it', async () => {
  const validator = new Validator();
  await validator.validate(await specFor(admin));
  const { paths } = validator.resolveRefs() as any;
  const ajv = formats.default(new Ajv2020({ strict: true }));
  const whole = {
    id: 'a',
    Amount: 1.5,
    Lines: 2,
    Rate: 0.1,
    Paid: true,
    Due: '2026-01-02',
    Code: 'ABC',
    State: 'OPEN',
    Labels: ['x'],
  };
  const calls: [number, string, object?, Record<string, string>?][] = [
    [201, 'CreateInvoice', whole],
    [204, 'CreateInvoice', { Amount: 1 }, { Prefer: 'return=minimal' }],
    [201, 'Createhr.pay-slip', { 'tag:name': 1, limit: '2026-01-02T00:00:00Z' }],
    [200, 'Indexhr.pay-slips'],
    [200, 'ReadInvoice?id=a'],
    [200, 'IndexInvoice?limit=1'],
    [200, 'UpdateInvoice?id=a', { State: null, Labels: null }],
    [422, 'CreateInvoice', whole],
    [400, 'CreateInvoice', { Lines: 'x' }],
    [406, 'ReadInvoice?id=a', undefined, { Accept: 'text/csv' }],
    [401, 'ReadInvoice?id=a', undefined, { Authorization: 'Bearer none' }],
    [200, 'DeleteInvoice?id=a', undefined, { Prefer: 'return=representation' }],
    [404, 'DeleteInvoice?id=a'],
  ];
  for (const [status, operation, mutation, headers] of calls) {
    const reply = await call(admin, operation, mutation, headers);
    expect(reply.status, operation).toBe(status);
    const [{ responses }] = Object.values<any>(paths[`/api/${operation.split('?')[0]}`]);
    const schema = responses[status === 406 ? 'default' : status].content?.['application/json'].schema;
    if (!schema) expect(reply.text).toBe('');
    else {
      expect(ajv.validate(schema, reply.body), `${operation}: ${ajv.errorsText()}`).toBe(true);
      expect(ajv.validate(schema, { ...reply.body, more: 1 })).toBe(false);
    }
  }
});

const CLIENT = `
import createClient from 'openapi-fetch';
import type { paths } from './schema.js';

export async function run(baseUrl: string, token: string) {
  const api = createClient<paths>({ baseUrl, headers: { Authorization: 'Bearer ' + token } });
  const created = await api.POST('/api/CreateInvoice', { body: { mutation: { Amount: 120.5, State: 'SENT', Lines: 1 } } });
  const params = { query: { id: created.data!.data.id } };
  await api.PATCH('/api/UpdateInvoice', { params, body: { mutation: { Lines: null, Labels: ['p', 'q'] } } });
  const page = await api.GET('/api/IndexInvoices', { params: { query: { Labels: ['q', 'z'], Amount: [120.5], limit: 5 } } });
  const amount: number | undefined = page.data!.data[0]!.Amount;
  const deleted = await api.DELETE('/api/DeleteInvoice', { params });
  const gone = await api.GET('/api/ReadInvoice', { params });
  return [amount, page.data!.pageInfo.count, deleted.response.status, gone.error?.error.code];
}

export function mistakes(api: ReturnType<typeof createClient<paths>>) {
  // @ts-expect-error an amount is a number
  api.POST('/api/CreateInvoice', { body: { mutation: { Amount: 'much' } } });
  // @ts-expect-error it is mandatory
  api.POST('/api/CreateInvoice', { body: { mutation: {} } });
  // @ts-expect-error there is no such choice
  api.POST('/api/CreateInvoice', { body: { mutation: { Amount: 1, State: 'LOST' } } });
}
`;

test('a client generated from it type-checks and runs', async () => {
  const folder = scratchFolder();
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    target: 'es2022',
    skipLibCheck: true,
    types: [],
  };
  for (const [name, content] of Object.entries({
    'package.json': '{"type": "module"}',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'schema.ts': astToString(await openapiTypescript(await specFor(clerk))),
    'client.ts': CLIENT,
    'main.js': `import { run } from './client.js'; console.log(JSON.stringify(await run(...process.argv.slice(2))));`,
  }))
    writeFileSync(join(folder, name), content);

  const compiled = await run(process.execPath, ['node_modules/typescript/bin/tsc'], { cwd: folder }).catch(
    (failed) => failed,
  );
  expect([compiled.stdout, compiled.code]).toEqual(['', undefined]);
  const { stdout } = await run(process.execPath, ['main.js', clerk.url, clerk.token], { cwd: folder });
  expect(JSON.parse(stdout)).toEqual([120.5, 1, 204, 'DocumentNotFoundError']);
});

describe('Swagger UI', () => {
  const browser = useBrowser();

  test('it signs in, lists the operations and calls one', async () => {
    const { page, expectRefusal } = await browser.open({ url: admin.url }, '/api/docs');
    const urls: string[] = [];
    page.on('request', (request) => urls.push(request.url()));
    await page.getByLabel('User').fill('clerk');
    await page.getByLabel('Scope').fill(admin.scope);
    await page.getByRole('button').click();
    await page.getByRole('alert').getByText('is wrong').waitFor();
    await expectRefusal(401);
    await page.getByLabel('Password').fill(USER_PASSWORD);
    await page.getByRole('button').click();

    const operation = page.locator('#operations-Invoice-IndexInvoice');
    await operation.getByText('List a page').click();
    await operation.getByRole('button', { name: 'Try it out' }).click();
    await operation.getByRole('button', { name: 'Execute' }).click();
    await operation.locator('.live-responses-table').getByText('"pageInfo"').waitFor();
    expect(urls).toContain(`${admin.url}/api/Spec`);
    expect(urls.filter((url) => url.includes('eyJ') || url.includes(USER_PASSWORD))).toEqual([]);
  });
});
