import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from './client.js';
import { documentAt, FILE_TEXT, newDocument, randomFrom, RARE, READABLE_ACLS, wordAt } from './data.js';
import { inTurns, rate, WARM_UP_SECONDS } from './measure.js';
import { enable } from './registrations.js';
import { Report } from './report.js';
import { Site } from './site.js';
import { CLIENTS } from './throughput.js';

const ROUNDS = 9;
const SECONDS = 1.5;
const DAY_MS = 24 * 3600 * 1000;

export interface Write {
  /** How many of the registrations are enabled. */
  handlers: number;
  clients?: number;
  send(client: Client, documents: number): Promise<unknown>;
}

const random = randomFrom(Date.now());
const someDocument = (): object => newDocument(random(1e8));
const create = (client: Client, document = someDocument()): Promise<unknown> =>
  client.send('POST', '/rest/documents', [document]);
const ticket = (client: Client): Promise<unknown> =>
  create(client, { ...someDocument(), data: { classId: 'Ticket' } });

function invoice(): object {
  const number = randomUUID();
  const tags = {
    Client: `${wordAt(random(200))} SA`,
    InvoiceNumber: number,
    Amount: 1 + random(9000),
    DueDate: Date.now() + 30 * DAY_MS,
  };
  return {
    name: `Invoice ${number}`,
    data: { classId: 'Invoice' },
    tags: Object.entries(tags).map(([name, value]) => ({ name, value: [String(value)] })),
  };
}

/** Gives any of the loaded documents another amount. */
function update(client: Client, documents: number): Promise<unknown> {
  const { id, name, data, tags } = documentAt(random(documents));
  if (!READABLE_ACLS.includes(data.ACL) || tags[0]?.value[0] === RARE.client)
    return update(client, documents);
  const changed = tags.map((tag) =>
    tag.name === 'Amount' ? { ...tag, value: [String(random(10_000))] } : tag,
  );
  return client.send('POST', `/rest/documents/${id}`, [
    { id, name, data: { classId: data.classId }, tags: changed },
  ]);
}

export const WRITES = {
  'no handler': { handlers: 0, send: (client) => create(client) },
  'one script': { handlers: 1, send: (client) => create(client) },
  "the caller's id": {
    handlers: 1,
    send: (client) => create(client, { ...someDocument(), id: randomUUID() }),
  },
  "the demo's three rules": { handlers: 0, send: (client) => create(client, invoice()) },
  'one counter': { handlers: 0, send: ticket },
  updates: { handlers: 1, send: update },
  'a script and a file': { handlers: 1, send: (client) => client.createWithFile(someDocument(), FILE_TEXT) },
} satisfies Record<string, Write>;

export async function rateOf(
  site: Site,
  write: Write,
  client = site.user,
  seconds = SECONDS,
): Promise<number> {
  const send = (): Promise<unknown> => write.send(client, site.documents);
  await enable(site.admin, write.handlers);
  await rate(write.clients ?? CLIENTS, SECONDS / 5, send);
  const figure = await rate(write.clients ?? CLIENTS, seconds, send);
  // The jobs that read the files run beside the creates. Those that are left must not slow the next contestant.
  while ((await site.pool.query('SELECT FROM jobs WHERE run_at <= now() AND NOT dead LIMIT 1')).rowCount)
    await sleep(50);
  return figure;
}

export async function measureWrites(report: Report, site: Site, tenth: Site, bare: Client): Promise<void> {
  const script = WRITES['one script'];
  const contestants = new Map<string, () => Promise<number>>();
  for (const [name, write] of Object.entries(WRITES)) {
    contestants.set(name, () => rateOf(site, write));
    contestants.set(`${name}, a tenth`, () => rateOf(tenth, write));
  }
  contestants.set('one client', () => rateOf(site, { ...WRITES['one counter'], clients: 1 }));
  contestants.set('200 more', () => rateOf(site, { ...script, handlers: 201 }));
  contestants.set('bare', () => rateOf(site, script, bare));
  contestants.set('bare with a file', () => rateOf(site, WRITES['a script and a file'], bare));
  for (const one of [site, tenth]) await rateOf(one, script, one.user, WARM_UP_SECONDS);
  const figures = await inTurns(ROUNDS, [...contestants.values()]);
  const rates = new Map([...contestants.keys()].map((name, at) => [name, figures[at]]));
  const add = (work: string, name: string, baseline: string, least: number): void => {
    report.addRate(work, rates.get(name) ?? NaN, rates.get(baseline) ?? NaN, least);
  };

  report.section('Writes', 'Baseline');
  add('Creates with one script, against bare Express and pg', 'one script', 'bare', 0.25);
  add('The same, against no handler', 'one script', 'no handler', 0.8);
  add('With 200 more registrations, against the one', '200 more', 'one script', 0.9);
  add("With the caller's id, against a generated one", "the caller's id", 'one script', 0.85);
  add(
    "Invoices through the demo's three rules, against creates with no handler",
    "the demo's three rules",
    'no handler',
    0.25,
  );
  add('Numbered from one counter, against the same with one client', 'one counter', 'one client', 0.8);
  add('Updates, against creates with one script', 'updates', 'one script', 0.7);
  add(
    'With a script and a 20 kB file, against bare Express that syncs the file',
    'a script and a file',
    'bare with a file',
    0.5,
  );
  report.section('Writes by size', 'At a tenth of the size');
  for (const name of Object.keys(WRITES)) add(`Writes: ${name}`, name, `${name}, a tenth`, 0.8);
}
