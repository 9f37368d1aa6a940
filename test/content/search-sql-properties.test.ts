import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  type Caller,
  callerOf,
  type Component,
  fold,
  formatDate,
  isAdministrator,
  mayOn,
  Model,
  parseDate,
  REGISTRATION_CLASS,
} from '#domain';
import {
  type Bucket,
  compileHandlerFilter,
  isChangedBy,
  parseSearchRequest,
  runSearch,
  searchPage,
  topicsOfComponent,
  topicsOfSearch,
  visibilitySql,
} from '#search';
import { ADMIN, componentOf, openStore, queryOf, type Store } from './search-sql-fixture.js';

const SEED = 2026;
const LONG = 'é'.repeat(170);
const WORDS = [
  'a',
  'A',
  'ab',
  'a_b',
  'axb',
  '100%',
  'c\\d',
  'Étude',
  'E\u0301tude',
  'etude',
  'Straße',
  'ЖУК',
  '日本語',
  '😀',
  '\uffee',
  "o'x",
  `${LONG}1`,
  `${LONG}2`,
];
const DATES = ['-86400000', '0', '1600000000000', '1700000000000', '1700000000001'];
const STORED: Record<string, string[]> = {
  Word: WORDS,
  Words: WORDS,
  Count: ['-1', '0', '2', '9', '10', '9007199254740992', '9007199254740993'],
  Ratios: ['-0.5', '1', '1.0', '1e1', '10', '2.25'],
  Due: DATES,
  Done: ['true', 'false'],
  name: WORDS,
  owner: ['ann', 'Bob', 'Émile', 'ЖУК', 'Œß'],
  assignee: ['ann', 'Bob', 'Émile'],
  classid: ['Note', 'Memo', 'Bare', REGISTRATION_CLASS],
  acl: ['open', 'staff', 'denied', 'by-tag', 'by-class', 'gone'],
  status: ['VALID', 'NEW', 'DELETED'],
  creationDate: DATES,
  lastUpdateDate: DATES,
  id: ['t1', 't12', 't500', 'T7'],
};
const TAGS = ['Word', 'Words', 'Count', 'Ratios', 'Due', 'Done'];
const NUMERIC = ['Count', 'Ratios', 'Due', 'creationDate', 'lastUpdateDate'];
const IDENTIFIERS = ['id', 'owner', 'assignee', 'classid', 'acl', 'status'];

const allow = (principal: string) => ({ principal, permission: 'READ' as const, grant: 'ALLOW' as const });
const tagReferences = TAGS.map((tagName) => ({ tagName, multivalued: tagName.endsWith('s') }));
const model = new Model({
  tagClasses: [
    { id: 'Word', type: 'STRING' },
    { id: 'Words', type: 'FREELIST' },
    { id: 'Count', type: 'INT' },
    { id: 'Ratios', type: 'FLOAT' },
    { id: 'Due', type: 'DATE' },
    { id: 'Done', type: 'BOOLEAN' },
  ],
  classes: [
    { id: 'Note', category: 'TASK', data: { ACL: 'open' }, tagReferences },
    { id: 'Memo', category: 'TASK', data: { ACL: 'open' }, extends: 'Note' },
    { id: 'Bare', category: 'TASK', data: { ACL: 'open' } },
  ],
  acls: [
    { id: 'open', entries: [allow('*')] },
    { id: 'staff', entries: [allow('staff')] },
    { id: 'denied', entries: [{ ...allow('ann'), grant: 'DENY' }, allow('*')] },
    {
      id: 'by-tag',
      rules: [
        { conditions: ['${tags.Words}==Étude', '${tags.Done}!=true'], aclId: 'staff' },
        { conditions: ['${tags.Ratios}==1.0'], aclId: 'denied' },
        { conditions: ['${tags.Word}!=a'], aclId: 'open' },
      ],
    },
    {
      id: 'by-class',
      rules: [
        { conditions: ['${data.classid}==Memo', '!${user.authorities}.contains("staff")'], aclId: 'gone' },
        { aclId: 'open' },
      ],
    },
  ],
});

const stored = (field: string) => fc.constantFrom(...STORED[field]!);
const mostly = (usual: string, field: string) =>
  fc.oneof({ arbitrary: fc.constant(usual), weight: 2 }, stored(field));
const components = fc
  .sample(
    fc.record({
      name: stored('name'),
      category: fc.oneof(
        { arbitrary: fc.constant('TASK' as const), weight: 15 },
        fc.constant('FOLDER' as const),
      ),
      assignee: fc.option(stored('assignee'), { nil: undefined, freq: 3 }),
      data: fc.record({
        classId: mostly('Note', 'classid'),
        ACL: stored('acl'),
        owner: stored('owner'),
        status: mostly('VALID', 'status') as fc.Arbitrary<'VALID'>,
        creationDate: stored('creationDate').map((time) => formatDate(Number(time))),
        lastUpdateDate: stored('lastUpdateDate').map((time) => formatDate(Number(time))),
      }),
      // Tags that the classes call single-valued hold several too, as they may after a class changes.
      tags: fc.record(Object.fromEntries(TAGS.map((tag) => [tag, fc.array(stored(tag), { maxLength: 3 })]))),
    }),
    { seed: SEED, numRuns: 1100, unbiased: true },
  )
  .map((draft, at) => componentOf({ ...draft, id: `t${at}` }));
const inFolder = (component: Component) => component.id.endsWith('1');

// The evaluation below shares nothing with libs/search: it follows docs/search.md, one component at a time.

interface Criterion {
  name: string;
  operator: string;
  values: string[];
}
interface Clause {
  type: string;
  criteria: Criterion[];
  clauses: Clause[];
}
type Order = { name: string; ascending: boolean }[];

function valuesIn({ id, name, assignee, data, tags }: Component, field: string): string[] {
  if (TAGS.includes(field)) return tags.find((tag) => tag.name === field)!.value;
  if (field === 'creationDate' || field === 'lastUpdateDate') return [String(parseDate(data[field]))];
  const value = {
    id,
    name,
    assignee,
    owner: data.owner,
    classid: data.classId,
    acl: data.ACL,
    status: data.status,
  }[field];
  return value === undefined ? [] : [value];
}

const keys = new Map<string, Buffer>();
function compare(field: string, a: string, b: string): number {
  if (field === 'Count') return Number(BigInt(a) - BigInt(b));
  if (NUMERIC.includes(field)) return Number(a) - Number(b);
  const keyOf = (text: string) => {
    const key = () =>
      Buffer.from(IDENTIFIERS.includes(field) ? text.normalize() : [...fold(text)].slice(0, 160).join(''));
    return keys.get(field + text) ?? keys.set(field + text, key()).get(field + text)!;
  };
  return Buffer.compare(keyOf(a), keyOf(b));
}

function passes(component: Component, { name, operator, values }: Criterion): boolean {
  const own = valuesIn(component, name);
  const any = (holds: (mine: string, given: string) => boolean) =>
    own.some((mine) => values.some((given) => holds(mine, given)));
  const equal = () =>
    any((a, b) => (NUMERIC.includes(name) ? compare(name, a, b) === 0 : a.normalize() === b.normalize()));
  const contains = () => any((a, b) => fold(a).includes(fold(b)));
  return {
    EQUALS_TO: equal,
    DIFFERENT: () => !equal(),
    CONTAINS: contains,
    NOT_CONTAINS: () => !contains(),
    STARTS_WITH: () => any((a, b) => fold(a).startsWith(fold(b))),
    ENDS_WITH: () => any((a, b) => fold(a).endsWith(fold(b))),
    LESS_THAN: () => any((a, b) => compare(name, a, b) < 0),
    LESS_THAN_OR_EQUALS_TO: () => any((a, b) => compare(name, a, b) <= 0),
    GREATER_THAN: () => any((a, b) => compare(name, a, b) > 0),
    GREATER_THAN_OR_EQUALS_TO: () => any((a, b) => compare(name, a, b) >= 0),
    BETWEEN: () => own.some((a) => compare(name, a, values[0]!) >= 0 && compare(name, a, values[1]!) <= 0),
    EMPTY: () =>
      own.length === 0 && (!TAGS.includes(name) || ['Note', 'Memo'].includes(component.data.classId)),
    NOT_EMPTY: () => own.length > 0,
  }[operator]!();
}

function holds(component: Component, { type, criteria, clauses }: Clause): boolean {
  const results = [
    ...criteria.map((item) => passes(component, item)),
    ...clauses.map((inner) => holds(component, inner)),
  ];
  return type === 'OrClause' ? results.includes(true) : !results.includes(false);
}

function sees(caller: Caller, component: Component, inRecoveryBin = false): boolean {
  if ((component.data.status === 'DELETED') !== inRecoveryBin) return false;
  if (component.data.classId === REGISTRATION_CLASS && !isAdministrator(caller)) return false;
  return inRecoveryBin || mayOn(model, caller, 'READ', component);
}

function sorted(matches: Component[], given: Order): Component[] {
  const order = [...given];
  if (!order.some(({ name }) => name === 'creationDate'))
    order.push({ name: 'creationDate', ascending: given.at(-1)?.ascending ?? false });
  const sign = (ascending: boolean) => (ascending ? 1 : -1);
  return matches
    .map((component, age) => ({
      component,
      age,
      firsts: order.map(
        ({ name, ascending }) =>
          valuesIn(component, name).toSorted((a, b) => compare(name, a, b) * sign(ascending))[0],
      ),
    }))
    .sort((x, y) => {
      for (const [at, { name, ascending }] of order.entries()) {
        const [a, b] = [x.firsts[at], y.firsts[at]];
        const result =
          a === undefined || b === undefined
            ? Number(a === undefined) - Number(b === undefined)
            : compare(name, a, b) * sign(ascending);
        if (result !== 0) return result;
      }
      return (x.age - y.age) * sign(order.at(-1)!.ascending);
    })
    .map(({ component }) => component);
}

function bucketsIn(matches: Component[], [field, ...inner]: string[]): Bucket[] {
  if (field === undefined) return [];
  const namesIn = (component: Component) =>
    valuesIn(component, field).map((value) =>
      field === 'Ratios' ? String(Number(value)) : value.normalize(),
    );
  return [...new Set(matches.flatMap(namesIn))]
    .map((name) => {
      const members = matches.filter((component) => namesIn(component).includes(name));
      return { name, count: members.length, children: bucketsIn(members, inner) };
    })
    .sort((a, b) => b.count - a.count || compare(NUMERIC.includes(field) ? field : 'id', a.name, b.name));
}

const anyField = fc.oneof(fc.constantFrom(...TAGS), fc.constantFrom(...Object.keys(STORED)));
const anyCriterion = anyField.chain((name): fc.Arbitrary<Criterion> => {
  const of = (operators: string[], value: fc.Arbitrary<string>, minLength: number, maxLength: number) =>
    fc.record({
      name: fc.constant(name),
      operator: fc.constantFrom(...operators),
      values: fc.array(value, { minLength, maxLength }),
    });
  const piece = fc
    .tuple(stored(name), fc.nat(2), fc.constantFrom(1, 3, 200), fc.boolean())
    .map(([text, from, length, upper]) =>
      [...(upper ? text.toUpperCase() : text)].slice(from, from + length).join(''),
    );
  return fc.oneof(
    of(['EQUALS_TO', 'EQUALS_TO', 'DIFFERENT'], stored(name), 1, 2),
    of(
      ['LESS_THAN', 'LESS_THAN_OR_EQUALS_TO', 'GREATER_THAN', 'GREATER_THAN_OR_EQUALS_TO'],
      stored(name),
      1,
      2,
    ),
    fc.oneof(of(['BETWEEN'], stored(name), 2, 2), of(['EMPTY', 'NOT_EMPTY'], stored(name), 0, 0)),
    ...(STORED[name] === DATES || name === 'Ratios'
      ? []
      : [of(['CONTAINS', 'NOT_CONTAINS', 'STARTS_WITH', 'ENDS_WITH'], piece, 1, 2)]),
  );
});
const anyClause = (depth: number): fc.Arbitrary<Clause> =>
  fc.record({
    type: fc.constantFrom('AndClause', 'OrClause'),
    criteria: fc.array(anyCriterion, { minLength: 1, maxLength: 2 }),
    clauses:
      depth === 0
        ? fc.constant<Clause[]>([])
        : fc.oneof(fc.constant<Clause[]>([]), fc.array(anyClause(depth - 1), { maxLength: 2 })),
  });
const anyFilter = fc.oneof(
  anyCriterion.map((one): Clause[] => [{ type: 'AndClause', criteria: [one], clauses: [] }]),
  fc.array(anyClause(2), { maxLength: 2 }),
);
const callers = [ADMIN, callerOf('ann', ['staff'], []), callerOf('Bob', [], [])];
const rarely = fc.nat(7).map((roll) => roll === 7);
const anySearch = fc.record({
  filterClauses: anyFilter,
  orderClauses: fc.oneof(
    fc.constant([] as Order),
    fc.uniqueArray(fc.record({ name: anyField, ascending: fc.boolean() }), {
      minLength: 1,
      maxLength: 3,
      selector: ({ name }) => name,
    }),
  ),
  caller: fc.constantFrom(...callers),
  inRecoveryBin: rarely,
  onlyFolder: rarely,
});
type Search = typeof anySearch extends fc.Arbitrary<infer T> ? T : never;

function expected({ filterClauses, orderClauses, caller, inRecoveryBin, onlyFolder }: Search): Component[] {
  const matches = components.filter(
    (component) =>
      component.category === 'TASK' &&
      (!onlyFolder || inFolder(component)) &&
      sees(caller, component, inRecoveryBin) &&
      filterClauses.every((clause) => holds(component, clause)),
  );
  return sorted(matches, orderClauses);
}

function checked({ filterClauses, orderClauses, caller, inRecoveryBin, onlyFolder }: Search, more: object) {
  const context = {
    category: 'TASK' as const,
    caller,
    inRecoveryBin,
    parentFolder: onlyFolder ? '0' : undefined,
  };
  return queryOf(model, { filterClauses, orderClauses, ...more }, context);
}

const idsOf = (items: { id: string }[]) => items.map(({ id }) => id);
const runs = (numRuns: number) => ({ seed: SEED, numRuns, unbiased: true, endOnFailure: true });

let store: Store;
beforeAll(async () => {
  store = await openStore();
  const inserted = await store.insert('main', model, components);
  await store.insert('other', model, components.slice(0, 100));
  const children = inserted.filter((_key, at) => inFolder(components[at]!));
  await store.execute(
    `INSERT INTO folder_children (scope, folder, child) SELECT 'main', 0, unnest($1::bigint[])`,
    [children],
  );
  await store.execute('ANALYZE', []);
});
afterAll(() => store.close());

test('a page and its count are those of the naive evaluation', async () => {
  const anyStart = fc.oneof(fc.constant(0), fc.nat(10), fc.nat(900));
  await fc.assert(
    fc.asyncProperty(anySearch, anyStart, fc.constantFrom(0, 3, 20, 2000), async (search, start, max) => {
      const { found, results } = await runSearch(store.execute, 'main', checked(search, { start, max }));
      const matches = expected(search);
      expect({ found, ids: idsOf(results) }).toEqual({
        found: matches.length,
        ids: idsOf(matches.slice(start, start + max)),
      });
    }),
    runs(500),
  );
});

test('countUpTo stops the count, and changes no page', async () => {
  const anyMost = fc.constantFrom(0, 1, 30, 600, 5000);
  await fc.assert(
    fc.asyncProperty(anySearch, fc.constantFrom(0, 0, 40), anyMost, async (search, start, countUpTo) => {
      const { found, more, results } = await runSearch(
        store.execute,
        'main',
        checked(search, { start, countUpTo }),
      );
      const matches = expected(search);
      expect({ found, more, ids: idsOf(results) }).toEqual({
        found: Math.min(matches.length, countUpTo),
        more: matches.length > countUpTo,
        ids: idsOf(matches.slice(start, start + 20)),
      });
    }),
    runs(200),
  );
});

test('cursors lead through every match once, in order', async () => {
  await fc.assert(
    fc.asyncProperty(anySearch, fc.integer({ min: 1, max: 6 }), async (search, pages) => {
      const matches = expected(search);
      const max = Math.ceil(matches.length / pages) || 1;
      const seen: string[] = [];
      let after: string | undefined;
      do {
        const page = await searchPage(store.execute, 'main', checked(search, { max }), after);
        expect(idsOf(page.components)).toEqual(idsOf(matches.slice(seen.length, seen.length + max)));
        seen.push(...idsOf(page.components));
        after = page.next;
        expect(after !== undefined).toBe(seen.length < matches.length);
      } while (after);
    }),
    runs(150),
  );
});

test('buckets are those of the naive evaluation', async () => {
  const anyFields = fc.array(
    anyField.filter((name) => name !== 'id'),
    { minLength: 1, maxLength: 2 },
  );
  await fc.assert(
    fc.asyncProperty(anySearch, anyFields, async (search, fields) => {
      const aggregation = { field: fields[0], nested: fields.slice(1).map((field) => ({ field })) };
      const { buckets } = await runSearch(store.execute, 'main', checked(search, { max: 0, aggregation }));
      expect(buckets).toEqual(bucketsIn(expected(search), fields));
    }),
    runs(100),
  );
});

test('a handler filter matches what the naive evaluation does', () => {
  const some = components.slice(0, 150);
  fc.assert(
    fc.property(anyFilter, (filterClauses) => {
      const matches = compileHandlerFilter(parseSearchRequest({ filterClauses }), {
        model,
        objectType: 'TASK',
        action: 'CREATE',
      });
      expect(idsOf(some.filter((object) => matches({ userId: 'ann', object })))).toEqual(
        idsOf(some.filter((component) => filterClauses.every((clause) => holds(component, clause)))),
      );
    }),
    runs(400),
  );
});

test("a component's creation alters a search if the search finds it, and then they share a topic", () => {
  const some = components.slice(0, 150);
  fc.assert(
    fc.property(anySearch, (given) => {
      const search = { ...given, caller: ADMIN, onlyFolder: false };
      const query = checked(search, {});
      const found = new Set(expected(search));
      const topics = topicsOfSearch(query);
      const altering = some.filter(
        (one) =>
          isChangedBy(query, undefined, one) &&
          topicsOfComponent(model, one).some((topic) => topics.includes(topic)),
      );
      expect(idsOf(altering)).toEqual(idsOf(some.filter((one) => found.has(one))));
    }),
    runs(400),
  );
});

test.each(callers)('visibilitySql shows $id what the access rules do, in every category', async (caller) => {
  const values: unknown[] = [];
  const visible = visibilitySql(model, caller, 'c', (value) => `$${values.push(value)}`);
  const rows = await store.execute<{ id: string }>(
    `SELECT id FROM components c WHERE scope = 'main' AND ${visible} ORDER BY key`,
    values,
  );
  expect(idsOf(rows)).toEqual(idsOf(components.filter((component) => sees(caller, component))));
});
