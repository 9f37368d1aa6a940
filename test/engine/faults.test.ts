import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { Api, component, form, valuesOf, where } from '../support/api.js';
import { createFolder, times, veto } from '../support/scripts.js';
import { scratchFolder, startSepal } from '../support/server.js';

// Each round kills the server, a sandbox and Postgres in turn. `npm run test:faults` runs 20.
const ROUNDS = Number(process.env.FAULT_ROUNDS ?? 2);
const SEED = Number(process.env.FAULT_SEED ?? 1);
const WRITERS = 4;

interface Batch {
  ids: string[];
  vetoed: boolean;
  acknowledged: boolean;
}

const contentOf = (id: string) => createHash('sha512').update(id).digest('hex').repeat(50);

function sandboxesOf(server: number): number[] {
  const rows = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,args='], { encoding: 'utf8' }).split('\n');
  const children = rows
    .map((row) => row.trim().split(/\s+/))
    .filter(([, parent]) => Number(parent) === server);
  return children.filter((row) => row.includes('--no-node-snapshot')).map(([pid]) => Number(pid));
}

async function allIds(admin: Api, path: string, field: string): Promise<string[]> {
  const values = [];
  for (let start = 0, found = 1; start < found; start += 10_000) {
    const page = await admin.post(`${path}/search`, {
      ...where('classid', 'DIFFERENT', 'OperationHandlerRegistration'),
      selectClause: { fields: [field] },
      start,
      max: 10_000,
    });
    values.push(...page.results.map(({ fields }: any) => fields[0].value));
    found = page.found;
  }
  return values.sort();
}

test(
  `nothing acknowledged is lost, half stored or done twice in ${ROUNDS} rounds of kills (seed ${SEED})`,
  { timeout: 180_000 + ROUNDS * 90_000 },
  async () => {
    // An empty URL means the embedded Postgres, with durable commits.
    const options = {
      dataDir: scratchFolder(),
      databaseUrl: '',
      env: { SEPAL_ASYNC_BACKOFF_MS: '100', SEPAL_ASYNC_ATTEMPTS: '10' },
    };
    let server = await startSepal(options);
    onTestFinished(() => server.stop());
    let admin = await Api.admin(server);
    await admin.defineClass('Parcel', { Label: 'STRING', Checked: 'BOOLEAN' });
    await admin.addHandler({
      on: 'BEFORE CREATE DOCUMENT',
      script: "RuleUtil.setTagValue(component, 'Checked', 'true');",
    });
    await admin.addHandler({
      on: 'AFTER CREATE DOCUMENT',
      script: `if (component.getName() == 'refused') ${veto()}`,
    });
    await admin.addHandler({
      on: 'AFTER CREATE DOCUMENT',
      script: createFolder('component.getId().getValue()'),
      tags: { Asynchronous: true },
    });

    await admin.defineClass('Slip', { Label: 'STRING' }, { category: 'VIRTUAL_FOLDER' });
    await admin.addHandler({
      on: 'BEFORE CREATE VIRTUAL_FOLDER',
      script: "RuleUtil.setTagValue(component, 'Label', component.getName());",
    });

    const dice = fc.sample(fc.nat(9999), { seed: SEED, numRuns: 10_000, unbiased: true });
    let rolls = 0;
    const roll = (below: number) => dice[rolls++ % dice.length]! % below;

    const batches: Batch[] = [];
    const statuses = new Set<number>();
    let writing = true;
    const writeBatch = async () => {
      const batch = {
        ids: times(1 + roll(3), (at) => `p${batches.length}-${at}`),
        vetoed: roll(5) === 0,
        acknowledged: false,
      };
      batches.push(batch);
      const parcels = [];
      for (const id of batch.ids) {
        const upload = await admin.send('POST', '/files/tmp', form({ 'parcel.png': contentOf(id) }));
        if (upload.status !== 200) return statuses.add(upload.status);
        const name = batch.vetoed && id === batch.ids.at(-1) ? 'refused' : id;
        parcels.push(component('Parcel', { Label: id }, { id, name, files: [{ id: upload.body.id }] }));
      }
      const { status } = await admin.send('POST', '/documents', parcels);
      batch.acknowledged = status === 200;
      return statuses.add(status);
    };
    // With no id, file or job, these share their commits.
    const slips = new Map<string, boolean>();
    const writeSlip = async () => {
      const name = `slip ${slips.size}`;
      slips.set(name, false);
      const { status } = await admin.send('POST', '/virtualFolders', [component('Slip', {}, { name })]);
      slips.set(name, status === 200);
    };
    const writers = times(WRITERS, async () => {
      while (writing) {
        // A refused connection is what a killed server looks like.
        const sent = await Promise.allSettled([writeBatch(), writeSlip(), writeSlip()]);
        if (sent.some(({ status }) => status === 'rejected')) await sleep(100);
        await sleep(20 + roll(100));
      }
    });
    onTestFinished(() => void (writing = false));

    const acknowledged = () => batches.filter((batch) => batch.acknowledged).length;
    const recovery = async () => {
      const before = acknowledged();
      const progress = () => (acknowledged() > before + WRITERS ? 'recovered' : server.output().slice(-4000));
      await expect.poll(progress, { timeout: 90_000 }).toBe('recovered');
      await sleep(roll(300));
    };
    await recovery();
    for (let round = 0; round < ROUNDS; round++) {
      await server.kill();
      server = await startSepal(options);
      admin = admin.on(server);
      await recovery();

      const sandboxes = sandboxesOf(server.pid);
      process.kill(sandboxes[roll(sandboxes.length)]!, 'SIGKILL');
      await recovery();

      process.kill(
        parseInt(readFileSync(join(options.dataDir, 'postgres/postmaster.pid'), 'utf8')),
        'SIGKILL',
      );
      await sleep(500);
      await recovery();
    }
    writing = false;
    await Promise.all(writers);
    await admin.settled(120_000 + ROUNDS * 10_000);

    const searchable = await allIds(admin, '/documents', 'Label');
    const stored = new Set(searchable);
    for (const { ids, vetoed, acknowledged } of batches) {
      const present = ids.filter((id) => stored.has(id));
      expect(vetoed ? [[]] : acknowledged ? [ids] : [ids, []]).toContainEqual(present);
    }
    for (const id of searchable) {
      const [parcel] = await admin.get(`/documents/${id}`);
      expect(valuesOf(parcel)).toEqual({ Label: id, Checked: 'true' });
      expect(await admin.get(`/documents/${id}/files/${parcel.files[0].id}/content`)).toBe(contentOf(id));
      expect(await admin.get(`/documents/${id}/facts`)).toMatchObject([{ action: 'CREATE' }]);
      expect((await admin.post('/documents/search', where('Label', 'EQUALS_TO', id))).found).toBe(1);
    }
    const labels = await allIds(admin, '/virtualFolder', 'Label');
    expect(labels).toEqual(
      [...slips.keys()].filter((name) => slips.get(name) || labels.includes(name)).sort(),
    );
    for (const id of await allIds(admin, '/virtualFolder', 'id'))
      expect(await admin.get(`/virtualFolders/${id}/facts`)).toMatchObject([{ action: 'CREATE' }]);
    expect(await allIds(admin, '/folders', 'name')).toEqual(searchable);
    expect(
      (await admin.get('/jobs/errors')).filter(({ handler }: any) => !handler.startsWith('full-text')),
    ).toEqual([]);
    expect([...statuses]).toEqual(expect.arrayContaining([200, 422]));
    console.log(
      `${ROUNDS * 3} kills; ${acknowledged()} of ${batches.length} batches acknowledged; ${stored.size} documents and ${labels.length} virtual folders checked`,
    );
  },
);
