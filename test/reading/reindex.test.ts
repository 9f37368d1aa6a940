import { randomUUID } from 'node:crypto';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { FORMATS } from '../release/formats.js';
import { Api } from '../support/api.js';
import { createDatabase, queryOnce } from '../support/database.js';
import { sample } from '../support/files.js';
import { addDocument } from '../support/fixtures.js';
import { scratchFolder, spawnSepal, startSepal, type SepalOptions } from '../support/server.js';
import { addSample, find, readingsOf, reindex, remoteSettings, statusesOf } from './support.js';

async function start(options: SepalOptions) {
  const server = await startSepal(options);
  onTestFinished(() => server.stop());
  return server;
}

test('reindex reads the files again, goes on after a kill, and leaves alone what users decided', async () => {
  const first = await start({ env: { SEPAL_OCR: 'false' } });
  const { databaseUrl, dataDir } = first;
  let admin = await Api.admin(first);
  const notes = Object.fromEntries(Array.from({ length: 50 }, (_, at) => [`${at}.txt`, `note${at}`]));
  await addDocument(admin, 'notes', { files: notes });
  await addSample(admin, 'fax.tiff');
  const [set, dropped] = [
    await addSample(admin, 'scan.png', 'set'),
    await addSample(admin, 'letter.rtf', 'dropped'),
  ];
  await admin.settled();
  await admin.post(`/documents/set/files/${set.files[0].id}/content/index`, 'Medlar jelly');
  await admin.delete(`/documents/dropped/files/${dropped.files[0].id}/content/index`);
  expect(await readingsOf(admin, 'fax.tiff')).toMatchObject([
    { status: 'NO_TEXT', reason: expect.stringContaining('OCR is off') },
  ]);
  await first.stop();
  await queryOnce(databaseUrl, "DELETE FROM document_text WHERE words LIKE ' note%'");

  // A lock on the last file holds the walk at its last step.
  const second = await start({ databaseUrl, dataDir });
  admin = admin.on(second);
  const holding = queryOnce(
    databaseUrl,
    `SELECT pg_sleep(100) FROM (SELECT FROM files WHERE body ->> 'name' LIKE '%.txt' ORDER BY id DESC LIMIT 1 FOR UPDATE) held`,
  ).catch(() => undefined);
  const holders = "FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'";
  await expect.poll(() => queryOnce(databaseUrl, `SELECT ${holders}`)).toHaveLength(1);
  const watcher = spawnSepal(['reindex'], remoteSettings(second));
  await expect.poll(() => admin.get('/reindex')).toMatchObject({ running: true, files: 53, done: 40 });
  expect(watcher.output()).toContain('Reading 53 files');
  await Promise.all([watcher.kill(), second.kill()]);

  const third = await start({ databaseUrl, dataDir });
  admin = admin.on(third);
  const resumed = spawnSepal(['reindex'], remoteSettings(third));
  await expect.poll(() => resumed.output()).toContain('Going on after 40 of 53 files');
  await queryOnce(databaseUrl, `SELECT pg_cancel_backend(pid) ${holders}`);
  await holding;
  expect(await resumed.exited).toMatchObject({
    code: 0,
    stdout: 'Done: 50 READ, 1 NOT_INDEXED, 1 OCR, 1 SET.\n',
  });

  expect(await find(admin, Object.values(notes)[49]!)).toEqual(['notes']);
  expect(await queryOnce(databaseUrl, "SELECT FROM document_text WHERE words LIKE ' note%'")).toHaveLength(
    50,
  );
  expect(await find(admin, 'beehives')).toEqual(['fax.tiff']);
  expect(await find(admin, 'jelly')).toEqual(['set']);
  expect(await find(admin, 'harvest')).toEqual([]);
});

test('the upgrade reads the files that were not read, and keeps the text that a user set', async () => {
  const { folder, scope, tokenKey, tokens, passwords, settings } = FORMATS.find(
    ({ name }) => name === 'format-1',
  )!;
  const [{ url }, dataDir] = [await createDatabase(), scratchFolder()];
  await queryOnce(url, readFileSync(join(folder, 'dump.sql'), 'utf8'));
  cpSync(join(folder, 'files'), join(dataDir, 'files'), { recursive: true });

  /** Stores a file as that release did one of a format that it did not read. */
  async function addUnread(document: string, name: string, bytes: Buffer, creationDate: string) {
    const file = {
      id: randomUUID(),
      name,
      size: bytes.length,
      formatCode: 'application/octet-stream',
      creationDate,
    };
    mkdirSync(join(dataDir, 'files', file.id.slice(0, 3)), { recursive: true });
    writeFileSync(join(dataDir, 'files', file.id.slice(0, 3), file.id), bytes);
    await queryOnce(
      url,
      `WITH holder AS (
        UPDATE components SET body = jsonb_set(body, '{files}', body -> 'files' || $3::jsonb) WHERE scope = $1 AND id = $2 RETURNING key
      ) INSERT INTO files (scope, id, body, document) SELECT $1, $3::jsonb ->> 'id', $3, key FROM holder`,
      [scope, document, file],
    );
    return file.id;
  }
  /** Copies the release's own fact of a text that was set. */
  const addFact = (id: number, action: string, document: string, name: string) =>
    queryOnce(
      url,
      `INSERT INTO facts (scope, id, object_type, object_id, component, action, user_id, request_id, created_at, details)
      OVERRIDING SYSTEM VALUE SELECT scope, $1, object_type, $3, (SELECT key FROM components WHERE scope = facts.scope AND id = $3), $2, user_id, request_id,
        created_at, jsonb_set(details, '{updatedFields,0,value}', to_jsonb($4::text)) FROM facts WHERE action = 'INDEX' LIMIT 1`,
      [id, action, document, name],
    );
  const [before, after] = ['2000-01-01 00:00:00.000 +0000', '2100-01-01 00:00:00.000 +0000'];
  await addUnread('invoice-1', 'scan.png', sample('scan.png'), before);
  await addUnread('invoice-1', 'letter.doc', sample('letter.doc'), before);
  const typed = await addUnread('invoice-1', 'typed.jpg', sample('french.jpg'), before);
  await addFact(-1, 'INDEX', 'invoice-1', 'typed.jpg');
  await queryOnce(
    url,
    "INSERT INTO document_text (scope, component, file_id, terms, words) SELECT scope, document, id, '{jelly}', ' jelly ' FROM files WHERE id = $1",
    [typed],
  );
  await addUnread('invoice-1', 'emptied.ppt', sample('talk.ppt'), before);
  await addFact(-2, 'INDEX', 'invoice-1', 'emptied.ppt');
  await addUnread('contract-1', 'dropped.ppt', sample('talk.ppt'), before);
  await addFact(-3, 'DROP_INDEX', 'contract-1', 'dropped.ppt');
  await addUnread('contract-1', 'later.xls', sample('bills.xls'), after);
  // The release's other jobs would call servers that are long gone.
  await queryOnce(url, 'DELETE FROM jobs');

  const server = await start({ databaseUrl: url, dataDir, env: { ...settings, SEPAL_TOKEN_KEY: tokenKey } });
  const admin = new Api(server.url, tokens.admin!, scope);
  async function expectReadings() {
    expect(await statusesOf(admin, 'invoice-1')).toEqual([
      'READ',
      'READ',
      'SET',
      'OCR',
      'READ',
      'SET',
      'SET',
    ]);
    expect(await statusesOf(admin, 'contract-1')).toEqual(['READ', 'NOT_INDEXED', 'READ']);
    for (const word of ['beehives', 'harvest', 'jelly', 'handwritten'])
      expect(await find(admin, word)).toEqual(['invoice-1']);
    for (const word of ['fruits', 'shears']) expect(await find(admin, word)).toEqual([]);
    expect(await find(admin, 'discount')).toEqual(['contract-1']);
  }
  await admin.settled();
  await expectReadings();
  await reindex({ ...server, adminPassword: passwords.admin! }, scope);
  await expectReadings();
});
