import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { component, form } from '../support/api.js';
import { sample } from '../support/files.js';
import { addDocument, allow, download, runScript } from '../support/fixtures.js';
import { expectRefusal } from '../support/operator.js';
import { runSepal } from '../support/server.js';
import { useServer } from '../support/shared-server.js';
import { addSample, find, readingsOf, statusesOf } from './support.js';

// One worker for handlers, which a scan would keep from them.
const sepal = useServer({ env: { SEPAL_ASYNC_CONCURRENCY: '1' } });

test('each file says what became of it, and is kept whole', async () => {
  const admin = await sepal.newScope();
  // The height and the width in its header.
  const huge = sample('french.jpg');
  huge.writeUInt32BE(12_000 * 0x10000 + 13_000, huge.indexOf('ffc0', 0, 'hex') + 5);
  const cases: [string, Buffer, string, string?][] = [
    ['letter.doc', sample('letter.doc'), 'READ'],
    ['scan.png', sample('scan.png'), 'OCR'],
    ['blank.png', sample('blank.png'), 'NO_TEXT'],
    ['empty.txt', Buffer.from(' '), 'NO_TEXT'],
    ['sound.wav', Buffer.from('RIFF\0\0\0\0WAVEfmt '), 'FORMAT_NOT_READ', 'does not read this format'],
    ['locked.pdf', sample('locked.pdf'), 'ENCRYPTED', 'without a password'],
    ['huge.jpg', huge, 'TOO_LARGE', '13000 × 12000 pixels'],
    ['cut.doc', sample('letter.doc').subarray(0, 4000), 'FAILED', 'cut short'],
    ['long.txt', Buffer.from('pear '.repeat(200_001)), 'READ', 'first 1000000 characters'],
  ];
  const { files } = await addDocument(admin, 'all', { files: Object.fromEntries(cases) });
  await admin.settled();

  expect(await readingsOf(admin, 'all')).toEqual(
    cases.map(([name, , status, reason], at) => ({
      fileId: files[at].id,
      name,
      status,
      ...(reason && { reason: expect.stringContaining(reason) }),
    })),
  );
  for (const [at, [, bytes]] of cases.entries())
    expect((await download(admin, `/documents/all/files/${files[at].id}/content`)).bytes.equals(bytes)).toBe(
      true,
    );
  expect(await find(admin, 'beehives')).toEqual(['all']);
  expect(await admin.get('/jobs/errors')).toEqual([]);
  expect((await admin.runs({ handler: 'ocr' })).map(({ outcome }) => outcome).sort()).toEqual([
    'FAILED',
    'OK',
    'OK',
  ]);
});

test('what a reader sees is found', async () => {
  const admin = await sepal.newScope();
  const found = {
    'layout.pdf': ['Bergamot', 'refrigeration', 'refri', 'geration', 'הקטיף', 'السلام'],
    'bills.xlsx': ['2031-03-09', 'discount'],
    'letter.rtf': ['Урожай'],
    'talk.ppt': ['shears'],
    'mixed.pdf': ['typed', 'beehives'],
  };
  for (const name of Object.keys(found)) await addSample(admin, name);
  await admin.settled();
  for (const [name, words] of Object.entries(found))
    for (const word of words) expect(await find(admin, word), word).toEqual([name]);
  expect(await find(admin, '47916')).toEqual([]);
  expect(await runScript(admin, "logger.info(util.getText('mixed.pdf'));")).toEqual([
    expect.stringMatching(/typed.*beehives/s),
  ]);
});

test("scans delay no handler's job, and text that is set meanwhile stays", async () => {
  const admin = await sepal.newScope();
  const files = Object.fromEntries(
    Array.from({ length: 12 }, (_, at) => [`${at}.png`, sample('turned-180.png')]),
  );
  const scans = await addDocument(admin, 'scans', { files });
  await admin.addHandler({
    id: 'quick',
    on: 'AFTER CREATE FOLDER',
    script: '',
    tags: { Asynchronous: true },
  });
  await expect.poll(async () => (await admin.get('/reindex')).scansWaiting).toBeGreaterThan(0);
  await admin.post(`/documents/scans/files/${scans.files[11].id}/content/index`, 'Medlar jelly');
  await admin.create('/folders', component('Folder'));
  await addDocument(admin, 'note', { files: { 'note.txt': 'quince' } });

  await expect.poll(() => admin.runs({ handler: 'quick' })).toHaveLength(1);
  await expect.poll(() => find(admin, 'quince')).toEqual(['note']);
  expect(await statusesOf(admin, 'scans')).toContain('PENDING');

  await admin.settled();
  expect(await statusesOf(admin, 'scans')).toEqual([...Array(11).fill('OCR'), 'SET']);
  expect(await find(admin, 'jelly')).toEqual(['scans']);
});

test('a scan that is deleted while it waits leaves no job behind', async () => {
  const admin = await sepal.newScope();
  await addDocument(admin, 'gone', { files: { 'a.tiff': sample('fax.tiff'), 'b.tiff': sample('fax.tiff') } });
  await expect
    .poll(async () => (await admin.get('/reindex')).scansWaiting, { interval: 10 })
    .toBeGreaterThan(0);
  await admin.delete('/documents/gone');
  await admin.settled();
  expect(await admin.get('/jobs/errors')).toEqual([]);
});

test('readings take READ_CONTENT, and reindexing an administrator', async () => {
  const admin = await sepal.newScope();
  await admin.create('/acl', { id: 'acl-cover', entries: [allow('*', 'READ')] });
  await addDocument(admin, 'closed', { ACL: 'acl-cover', files: { 'a.txt': 'a' } });
  const user = await admin.addUser('reader');
  expect(await user.outcome('GET', '/documents/closed')).toBe('200');
  expect(await user.outcome('GET', '/documents/closed/readings')).toMatch(/^403/);
  for (const method of ['GET', 'POST']) expect(await user.outcome(method, '/reindex')).toMatch(/^403/);
});

test('an upload keeps the name as it was typed', async () => {
  const admin = await sepal.newScope();
  const names = ['Crate 12".txt', '100%25 juice.txt'];
  const sent = form(Object.fromEntries(names.map((name) => [name, 'text'])), component('Document'));
  const [{ files }] = await admin.post('/documents/unique', sent);
  expect(files.map(({ name }: any) => name)).toEqual(names);
});

test('a script that is UTF-8 but for one byte is refused with the line, and Windows-1252 works', async () => {
  const admin = await sepal.newScope();
  const script = "logger.info('Récolté');\n";
  const stray = Buffer.concat([Buffer.from(script), iconv.encode('// été', 'windows-1252')]);
  const { status, body } = await admin.sendHandler({ on: 'BEFORE CREATE FOLDER', script: stray });
  expect([status, body.message]).toEqual([400, expect.stringContaining('at line 2')]);

  const handler = await admin.addHandler({
    on: 'BEFORE CREATE FOLDER',
    script: iconv.encode(script, 'windows-1252'),
  });
  await admin.create('/folders', component('Folder'));
  await expect.poll(() => admin.runs({ handler })).toMatchObject([{ logs: [{ message: 'Récolté' }] }]);
});

test('a language without data stops the start', async () => {
  const env = {
    SEPAL_PORT: '0',
    SEPAL_DATABASE_URL: sepal.server.databaseUrl,
    SEPAL_TOKEN_KEY: sepal.server.tokenKey,
  };
  expectRefusal(
    await runSepal(['start'], { ...env, SEPAL_OCR_LANGUAGES: 'unheard' }),
    'SEPAL_OCR_LANGUAGES',
    '"unheard"',
  );
});
