// Has a built release write the data set, and keeps the result in a new folder for the tests:
//
//   node test/release/write.mjs <checkout of the release> test/release/format-<n>
//
// It needs git, and on the PATH a pg_dump no older than the release's embedded Postgres.
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { decodeJwt, decodeProtectedHeader, SignJWT } from 'jose';
import { readInterface } from './interface.mjs';
import { replyTo } from './requests.mjs';
import * as dataSet from './writer/data-set.mjs';
import { commitFolder, startOtherSystems } from './writer/other-systems.mjs';
import { program } from './program.mjs';
import { askEverything } from './writer/questions.mjs';
import { databaseUrlOf, dump, requireRowsInEveryTable, trimArchive } from './writer/stored-forms.mjs';

const { CENTURY_SECONDS, PASSWORDS, SCOPE, SECRETS, SETTINGS } = dataSet;

const [release, target] = process.argv.slice(2).map((path) => resolve(path));
if (!target || existsSync(target)) {
  console.error('Usage: node test/release/write.mjs <checkout of the release, built> <a new folder>');
  process.exit(1);
}

const scratch = mkdtempSync(join(tmpdir(), 'sepal-release-'));
const draft = join(scratch, 'draft');
const sepal = program(release, scratch);
const keepJson = (name, value) => writeFileSync(join(draft, name), `${JSON.stringify(value, null, 2)}\n`);

/** The release gives no token for more than a year. This is its token with a later `exp`, under its own key. */
function prolong(token, key) {
  const claims = decodeJwt(token);
  return new SignJWT({ ...claims, exp: claims.exp + CENTURY_SECONDS })
    .setProtectedHeader(decodeProtectedHeader(token))
    .sign(Buffer.from(key));
}

async function writeBackup() {
  const { host, close } = await startOtherSystems(scratch);
  const env = { ...SETTINGS, SEPAL_DATA_DIR: join(scratch, 'written'), SEPAL_ALLOWED_HOSTS: host };
  try {
    const surroundings = { sepal, host, scratch, commitFolder };
    const written = await sepal.serving('all', env, (url) => dataSet.writeData(url, surroundings));
    await sepal.serving('api', env, (url) => dataSet.writeWaitingJobs(url, written.tokens));
    await sepal.run(['backup', 'whole.tar.gz'], env);
    writeFileSync(join(draft, 'backup.tar.gz'), trimArchive(join(scratch, 'whole.tar.gz')));
    return written;
  } finally {
    close();
  }
}

async function recordReplies(url, tokens, upload) {
  const replies = [];
  await askEverything(async (user, request, body, status = 200) => {
    const reply = await replyTo(url, tokens[user], { request, body });
    if (reply.status !== status)
      throw new Error(`${request} answered ${JSON.stringify(reply)}, not ${status}.`);
    replies.push({ user, request, body, reply });
    return reply.body;
  }, upload);
  return replies;
}

/** All the rest comes from a restored copy, so asking cannot change the data that is kept. */
async function describeBackup({ tokens: issued, upload }) {
  const dataDir = join(scratch, 'restored');
  const env = { ...SETTINGS, SEPAL_DATA_DIR: dataDir };
  await sepal.run(['restore', join(draft, 'backup.tar.gz')], env);
  cpSync(join(dataDir, 'files'), join(draft, 'files'), { recursive: true });

  const tokenKey = readFileSync(join(dataDir, 'secrets/token-key'), 'utf8').trim();
  const tokens = {};
  for (const [user, token] of Object.entries(issued)) tokens[user] = await prolong(token, tokenKey);
  keepJson('release.json', {
    version: (await sepal.run(['--version'])).stdout.trim(),
    platform: `${process.platform}-${process.arch}`,
    scope: SCOPE,
    settings: SETTINGS,
    tokenKey,
    tokens,
    passwords: PASSWORDS,
    secrets: SECRETS,
    upload,
  });

  await sepal.serving('api', env, async (url) => {
    await requireRowsInEveryTable(databaseUrlOf(dataDir));
    writeFileSync(join(draft, 'dump.sql'), dump(databaseUrlOf(dataDir)));
    keepJson('replies.json', await recordReplies(url, tokens, upload));
    keepJson('interface.json', await readInterface({ root: release, url, token: tokens.root, scratch }));
  });
}

function refuseLocalPaths() {
  const paths = [release, scratch, `${homedir()}/`, 'node_modules'];
  for (const file of readdirSync(draft, { recursive: true, withFileTypes: true })) {
    if (!file.isFile()) continue;
    const bytes = readFileSync(join(file.parentPath, file.name));
    const content = file.name.endsWith('.gz') ? gunzipSync(bytes) : bytes;
    const found = paths.find((path) => content.includes(path));
    if (found) throw new Error(`${file.name} holds the local path ${found}.`);
  }
}

try {
  mkdirSync(draft);
  await describeBackup(await writeBackup());
  refuseLocalPaths();
  cpSync(draft, target, { recursive: true });
  console.log(`Wrote ${target}.`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
