import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Model } from '#domain';
import { compileHandlerFilter, FilterIndex, parseSearchRequest, requirementsOf } from './index.js';
import { OR_CLAUSE } from './request.js';

const model = new Model({
  tagClasses: [
    { id: 'Site', type: 'STRING' },
    { id: 'name', type: 'STRING' },
    { id: 'Count', type: 'INT' },
  ],
});

function compile(filterClauses: object[], action = 'CREATE') {
  const request = parseSearchRequest({ filterClauses });
  const target = { model, objectType: 'TASK', action };
  return { matches: compileHandlerFilter(request, target), requirements: requirementsOf(request, target) };
}

const text = fc.constantFrom('1', '01', 'ann', 'é', 'e\u0301');
const criterion = fc.oneof(
  fc.record({
    name: fc.constantFrom('Site', 'name', 'NAME', 'classid', 'Id', 'assignee'),
    operator: fc.constantFrom('EQUALS_TO', 'EQUALS_TO', 'EQUALS_TO', 'DIFFERENT', 'CONTAINS'),
    values: fc.array(fc.oneof(text, text, fc.constant('${user.id}')), { minLength: 1, maxLength: 2 }),
  }),
  fc.constant({ name: 'Count', operator: 'EQUALS_TO', values: ['1'] }),
);
const clause = fc.record(
  { type: fc.constant(OR_CLAUSE), criteria: fc.array(criterion, { maxLength: 2 }) },
  { requiredKeys: ['criteria'] },
);
const object = fc.record({
  id: text,
  name: text,
  assignee: text,
  data: fc.record({ classId: text }),
  tags: fc.array(
    fc.record({ name: fc.constantFrom('Site', 'name', 'Count'), value: fc.array(text, { maxLength: 2 }) }),
  ),
});
const event = fc.record({
  userId: text,
  object,
  old: object,
  assignee: text,
  request: fc.array(clause).map((filterClauses) => parseSearchRequest({ filterClauses })),
});

test('the index loses no filter that an event passes, and keeps their order', () => {
  const filters = fc.array(fc.array(clause, { maxLength: 2 }), { minLength: 1 });
  const actions = fc.constantFrom('CREATE', 'ASSIGN', 'SEARCH');
  fc.assert(
    fc.property(filters, actions, event, fc.nat(3), (clauses, action, input, skipped) => {
      const all = clauses.map((filter, place) => ({ ...compile(filter, action), place }));
      const passed = (some) => some.filter(({ matches }) => matches(input)).map(({ place }) => place);
      const from = Math.min(skipped, all.length);
      expect(passed(new FilterIndex(all).candidates(input, all[from - 1]))).toEqual(passed(all.slice(from)));
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('of many filters on one class, an event meets only the one for its own value', () => {
  const all = ['Lyon', 'Oslo', 'Rome'].map((site) =>
    compile([
      {
        criteria: [
          { name: 'classid', values: ['Order'] },
          { name: 'Site', values: [site] },
        ],
      },
    ]),
  );
  const order = { data: { classId: 'Order' }, tags: [{ name: 'Site', value: ['Oslo'] }] };
  expect(new FilterIndex(all).candidates({ userId: 'ann', object: order })).toEqual([all[1]]);
});
