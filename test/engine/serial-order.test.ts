import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { component, where } from '../support/api.js';
import { queryOnce } from '../support/database.js';
import { SHORTHANDS, times } from '../support/scripts.js';
import { useTwoNodes } from '../support/two-nodes.js';
import { FAMILIES, type Family, type Room, sendAlone, type Write } from './rule-families.js';

const SEED = 2026;
const START: Room = { values: { 0: 0, 1: 1, 2: 4 }, children: [], nextSteps: 0 };

// Changes are swept all the time, so that a sweep that took one too early would show.
const nodes = useTwoNodes(() => ({ SEPAL_SWEEP_INTERVAL_MS: '100' }));

const anyBatch = ({ usual, least = 0 }: Family) =>
  fc.record({
    action: fc.constantFrom<Write['action']>('CREATE', 'UPDATE', 'DELETE', ...times(5, () => usual)),
    unchecked: fc.nat(4).map((roll) => roll === 0),
    items: fc.uniqueArray(
      fc.record({ id: fc.constantFrom('0', '1', '2'), value: fc.integer({ min: least, max: 7 }) }),
      {
        minLength: 1,
        maxLength: 2,
        selector: ({ id }) => id,
      },
    ),
  });
const anyRound = (family: Family) =>
  fc.array(anyBatch(family), { minLength: 2, maxLength: 7 }).map((batches) =>
    batches.map(({ action, unchecked, items }, at) =>
      items.map(({ id, value }) => ({
        action,
        unchecked,
        value,
        id: action === 'CREATE' ? `new${at}${id}` : id,
      })),
    ),
  );

interface Sent {
  batch: Write[];
  status: number;
}

function hasSerialOrder(family: Family, room: Room, left: Sent[], stored: Room): boolean {
  if (left.length === 0) return isDeepStrictEqual(room, stored);
  return left.some((first) => {
    const [status, next] = sendAlone(family, room, first.batch);
    return (
      status === first.status &&
      hasSerialOrder(
        family,
        next,
        left.filter((other) => other !== first),
        stored,
      )
    );
  });
}

/** Plays rounds of simultaneous batches, each in a room of its own. Answers the first that no order explains. */
async function firstAnomaly(family: Family, rounds: number) {
  const { admin, on } = await nodes.newScope();
  await admin.defineClass('Item', { Room: 'STRING', Value: 'INT' });
  for (const [trigger, script] of Object.entries(family.scripts)) {
    const filter = trigger.endsWith('DELETE') ? undefined : where('name', 'DIFFERENT', 'unchecked');
    await admin.addHandler({ on: `${trigger} DOCUMENT`, script: SHORTHANDS + script, filter });
  }

  for (const [number, batches] of fc
    .sample(anyRound(family), { seed: SEED, unbiased: true, numRuns: rounds })
    .entries()) {
    const room = `r${number}-`;
    const itemOf = ({ id, value, unchecked }: Omit<Write, 'action'>) =>
      component(
        'Item',
        { Room: room, Value: value },
        { id: room + id, name: unchecked ? 'unchecked' : 'checked' },
      );
    await admin.create('/folders', component('Folder', {}, { id: room }));
    await admin.post(
      '/documents',
      Object.entries(START.values).map(([id, value]) => itemOf({ id, value, unchecked: true })),
    );

    const sent = await Promise.all(
      batches.map(async (batch, at) => {
        const path = `/documents/${batch.map(({ id }) => room + id)}`;
        const { action } = batch[0]!;
        const { status } = await (action === 'DELETE'
          ? on(at).send('DELETE', path)
          : on(at).send('POST', action === 'CREATE' ? '/documents' : path, batch.map(itemOf)));
        return { batch, status };
      }),
    );

    const inRoom = { ...where('Room', 'EQUALS_TO', room), selectClause: { fields: ['Value'] }, max: 100 };
    const local = ({ id }: { id: string }) => id.slice(room.length);
    const stored = {
      values: Object.fromEntries(
        (await admin.post('/documents/search', inRoom)).results.map((row: any) => [
          local(row),
          Number(row.fields[0].value),
        ]),
      ),
      children: (await admin.get(`/folders/${room}/children`)).results.map(local),
      nextSteps: (await admin.post('/folders/search', where('name', 'EQUALS_TO', `next ${room}`))).found,
    };
    if (!hasSerialOrder(family, START, sent, stored)) return JSON.stringify({ sent, stored });
  }
  return undefined;
}

test.each(Object.keys(FAMILIES))(
  'simultaneous writes under a rule of the kind "%s" have a serial order',
  async (name) => {
    expect(await firstAnomaly(FAMILIES[name]!, 25)).toBeUndefined();
  },
);

test('the changes are swept once nobody needs them', async () => {
  await expect.poll(() => queryOnce(nodes.databaseUrl, 'SELECT FROM recent_changes')).toEqual([]);
});

describe('when commits are told of no change', () => {
  test.each(Object.keys(FAMILIES))('the rule "%s" is seen to break', async (name) => {
    // The pause makes the transactions overlap, however busy the machine is.
    await queryOnce(
      nodes.databaseUrl,
      `CREATE OR REPLACE FUNCTION changes_since(
         in_scope text, locks bigint[], first_unseen bigint, running bigint[], in_topics integer[], most integer
       ) RETURNS SETOF text LANGUAGE sql AS 'SELECT NULL FROM pg_sleep(0.05) AS slept WHERE slept IS NULL'`,
    );
    expect(await firstAnomaly(FAMILIES[name]!, 300)).toBeDefined();
  });
});
