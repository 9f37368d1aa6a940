import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { callerOf, type Component, formatDate, Model } from '#domain';
import { compileHandlerFilter, parseSearchRequest, runSearch } from '#search';
import { componentOf, criterion, openStore, queryOf, type Store, where } from './search-sql-fixture.js';

// Broad searches take other plans than narrow ones, so these criteria each match thousands.
const SIZE = 9000;
const STAGES = ['DRAFT', 'PAID'];
const tagReferences = ['Stage', 'Urgent', 'Amount', 'Client', 'Due'].map((tagName) => ({ tagName }));
const model = new Model({
  tagClasses: [
    { id: 'Stage', type: 'CHOICELIST', allowedValues: STAGES.map((symbolicName) => ({ symbolicName })) },
    { id: 'Urgent', type: 'BOOLEAN' },
    { id: 'Amount', type: 'CURRENCY' },
    { id: 'Client', type: 'STRING' },
    { id: 'Due', type: 'DATE' },
  ],
  classes: [{ id: 'Note', category: 'DOCUMENT', data: { ACL: 'open' }, tagReferences }],
  acls: [{ id: 'open', entries: [{ principal: '*', permission: 'READ', grant: 'ALLOW' }] }],
});
const caller = callerOf('ann', [], []);
const DAY = Date.parse('2026-03-10');
const HOUR = 3_600_000;

const some = (...values: string[]) =>
  fc.oneof({ weight: 8, arbitrary: fc.constantFrom(...values).map((value) => [value]) }, fc.subarray(values));
const documents = fc
  .sample(
    fc.record({
      name: fc.constantFrom('Annual report', 'Rapport d’été', 'Отчёт', `${'x'.repeat(200)} report`),
      data: fc.record({ ACL: fc.constantFrom('open', 'open', 'open', 'closed') }),
      tags: fc.record({
        Stage: some(...STAGES),
        Urgent: some('true', 'false'),
        Amount: some('5.00', '70.50', '900.00'),
        Client: some('O’Brien', 'Acme – Nord', 'y'.repeat(300)),
        Due: some(...[-1, 0, 12 * HOUR, 24 * HOUR - 1, 24 * HOUR].map((time) => String(DAY + time))),
      }),
    }),
    { seed: 14, numRuns: SIZE, unbiased: true },
  )
  .map((draft, at) =>
    componentOf({
      ...draft,
      id: `d${at}`,
      data: { ...draft.data, creationDate: formatDate(DAY + (at - 3000) * 20_000) },
    }),
  );

const has = (tag: string, holds: (value: string) => boolean) => (one: Component) =>
  one.tags.some(({ name, value }) => name === tag && value.some(holds));
const due = (holds: (hours: number) => boolean) => has('Due', (time) => holds((Number(time) - DAY) / HOUR));
const isOnTheDay = due((hours) => hours >= 0 && hours < 24);
const CASES: [object, (one: Component) => boolean][] = [
  [criterion('Stage', 'EQUALS_TO', 'PAID'), has('Stage', (value) => value === 'PAID')],
  [criterion('Stage', 'DIFFERENT', 'DRAFT'), (one) => !has('Stage', (value) => value === 'DRAFT')(one)],
  [criterion('Urgent', 'EQUALS_TO', 'true'), has('Urgent', (value) => value === 'true')],
  [criterion('Amount', 'GREATER_THAN', '10'), has('Amount', (value) => Number(value) > 10)],
  [criterion('Amount', 'EQUALS_TO', '70.5'), has('Amount', (value) => value === '70.50')],
  [criterion('Amount', 'EMPTY'), (one) => !has('Amount', () => true)(one)],
  [criterion('Client', 'CONTAINS', "o'brien"), has('Client', (value) => value === 'O’Brien')],
  [criterion('Client', 'ENDS_WITH', '-\u00a0nord'), has('Client', (value) => value.endsWith('Nord'))],
  [criterion('Client', 'EQUALS_TO', 'y'.repeat(300)), has('Client', (value) => value.length === 300)],
  [criterion('name', 'CONTAINS', 'REPORT'), ({ name }) => name.includes('report')],
  [criterion('name', 'CONTAINS', "d'ete"), ({ name }) => name.includes('été')],
  [criterion('name', 'CONTAINS', 'тчет'), ({ name }) => name === 'Отчёт'],
  // A date without a time is the whole day.
  [criterion('Due', 'EQUALS_TO', '2026-03-10'), isOnTheDay],
  [criterion('Due', 'DIFFERENT', '2026-03-10'), (one) => !isOnTheDay(one)],
  [criterion('Due', 'BETWEEN', '2026-03-10', '2026-03-10'), isOnTheDay],
  [criterion('Due', 'GREATER_THAN', '2026-03-10'), due((hours) => hours >= 24)],
  [criterion('Due', 'GREATER_THAN_OR_EQUALS_TO', '2026-03-10'), due((hours) => hours >= 0)],
  [criterion('Due', 'LESS_THAN', '2026-03-10'), due((hours) => hours < 0)],
  [criterion('Due', 'LESS_THAN_OR_EQUALS_TO', '2026-03-10'), due((hours) => hours < 24)],
  [criterion('Due', 'EQUALS_TO', '2026-03-10T00:00Z'), due((hours) => hours === 0)],
  [
    criterion('creationDate', 'EQUALS_TO', '2026-03-10'),
    ({ data }) => data.creationDate.startsWith('2026-03-10'),
  ],
];

let store: Store;
beforeAll(async () => {
  store = await openStore();
  await store.insert('main', model, documents);
  await store.execute('VACUUM ANALYZE', []);
});
afterAll(() => store.close());

async function expectSearch(cases: typeof CASES, countUpTo?: number) {
  const request = { ...where(...cases.map(([one]) => one)), countUpTo };
  const { found, results } = await runSearch(store.execute, 'main', queryOf(model, request, { caller }));
  const matches = documents.filter(
    (one) => one.data.ACL === 'open' && cases.every(([, holds]) => holds(one)),
  );
  expect({ found, ids: results.map(({ id }) => id) }).toEqual({
    found: Math.min(matches.length, countUpTo ?? Infinity),
    ids: matches
      .slice(-20)
      .map(({ id }) => id)
      .reverse(),
  });
}

test.each(CASES)('%j matches alike in SQL and in a handler filter', async (one, holds) => {
  await expectSearch([[one, holds]]);
  const matches = compileHandlerFilter(parseSearchRequest(where(one)), {
    model,
    objectType: 'DOCUMENT',
    action: 'CREATE',
  });
  expect(documents.find((object) => matches({ userId: 'ann', object }) !== holds(object))).toBeUndefined();
});

test('broad criteria combine, with an exact count or one that stops', async () => {
  const anyCases = fc.tuple(
    fc.constantFrom(...CASES.slice(0, 3)),
    fc.shuffledSubarray(CASES, { minLength: 1, maxLength: 3 }),
  );
  await fc.assert(
    fc.asyncProperty(anyCases, fc.constantFrom(undefined, 100, 2500), ([label, others], countUpTo) =>
      expectSearch([...others, label], countUpTo),
    ),
    { seed: 14, numRuns: 120, unbiased: true, endOnFailure: true },
  );
});
