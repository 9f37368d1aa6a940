import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Model, type Action, type ObjectType } from '#domain';
import { compileHandlerFilter, parseSearchRequest, type HandlerEvent } from './index.js';

const model = new Model({
  tagClasses: [
    { id: 'Site', type: 'STRING' },
    { id: 'Total', type: 'CURRENCY' },
    { id: 'Due', type: 'DATE' },
  ],
  classes: [{ id: 'Order', category: 'DOCUMENT', data: { ACL: 'a' }, tagReferences: [{ tagName: 'Site' }] }],
});

/** Criteria are written as "name OPERATOR value value". */
function requestOf(...texts: string[]) {
  const criteria = texts
    .map((text) => text.split(' '))
    .map(([name, operator, ...values]) => ({ name, operator, values }));
  return parseSearchRequest({ filterClauses: [{ criteria }] });
}

function compile(target: string, ...criteria: string[]) {
  const [objectType, action] = target.split(' ') as [ObjectType, Action];
  return compileHandlerFilter(requestOf(...criteria), { model, objectType, action });
}

const tagged = (name: string, value: unknown) => ({ object: { tags: [{ name, value }] } });
const searching = (...criteria: string[]) => ({ request: requestOf(...criteria) });
const assigning = { object: { id: 't', assignee: 'new' }, old: { assignee: 'old' }, assignee: 'new' };

test.each<[string, string, Partial<HandlerEvent>, boolean]>([
  ['DOCUMENT CREATE', 'classId EQUALS_TO Order', { object: { data: { classId: 'Order' } } }, true],
  ['DOCUMENT CREATE', 'Site EMPTY', { object: { data: { classId: 'Order' } } }, true],
  ['DOCUMENT CREATE', 'Site EMPTY', { object: { data: { classId: 'Other' } } }, false],
  ['DOCUMENT CREATE', 'Site DIFFERENT Lyon', { object: {} }, true],
  ['DOCUMENT CREATE', 'Total GREATER_THAN 9', tagged('Total', [' 10 ']), true],
  ['DOCUMENT CREATE', 'Total EQUALS_TO 10', tagged('Total', 9.999), true],
  ['DOCUMENT CREATE', 'Total LESS_THAN 9', tagged('Total', ['a lot']), false],
  ['DOCUMENT CREATE', 'Due LESS_THAN 1800000000000', tagged('Due', ['2026-01-01']), true],
  ['DOCUMENT UPDATE', 'owner EQUALS_TO ${user.id}', { object: { data: { owner: 'ann' } } }, true],
  ['DOCUMENT UPDATE', 'owner EQUALS_TO ${user.id}', { object: { data: { owner: 'bob' } } }, false],
  ['DOCUMENT ADD_CONTENT', 'Id EQUALS_TO d', { object: { id: 'd' } }, true],
  ['TASK ASSIGN', 'Id EQUALS_TO new', assigning, true],
  ['TASK ASSIGN', 'id EQUALS_TO t', assigning, false],
  ['TASK ASSIGN', 'assignee EQUALS_TO old', assigning, true],
  ['TASK ASSIGN', 'assignee EMPTY', { ...assigning, old: {} }, true],
  ['TASK UPDATE', 'assignee EQUALS_TO old', assigning, false],
  ['TASK ANSWER', 'ID EQUALS_TO Approve', { object: { id: 't' }, answerId: 'Approve' }, true],
  ['FOLDER ADD_CONTENT', 'Id EQUALS_TO Order', { childClassIds: ['Memo', 'Order'] }, true],
  ['FOLDER DELETE_CONTENT', 'Id EQUALS_TO f', { object: { id: 'f' }, childClassIds: ['Memo'] }, false],
  ['TASK_CLASS UPDATE', 'workflow EQUALS_TO Buying', { object: { workflow: 'Buying' } }, true],
  ['ACL DELETE', 'Id STARTS_WITH acl-', { object: { id: 'ACL-staff' } }, true],
  ['DOCUMENT SEARCH', 'classid EQUALS_TO Order', searching('ClassId EQUALS_TO Memo Order'), true],
  ['DOCUMENT SEARCH', 'Site EQUALS_TO Lyon', searching('Site EQUALS_TO lyon'), false],
  ['DOCUMENT SEARCH', 'Site ENDS_WITH yon', searching('Site EQUALS_TO Lyon'), true],
  ['DOCUMENT SEARCH', 'content CONTAINS pay', searching('content CONTAINS payslip'), true],
  ['DOCUMENT SEARCH', 'Site DIFFERENT Lyon', searching(), true],
  ['DOCUMENT SEARCH', 'Site DIFFERENT Lyon', searching('Site EQUALS_TO Lyon'), false],
  ['DOCUMENT SEARCH', 'Site DIFFERENT Lyon', searching('Site EQUALS_TO Lyon Nice'), true],
  ['DOCUMENT SEARCH', 'Due BETWEEN 2026-01-01 2026-02-01', searching('Due LESS_THAN 2026-01-15'), true],
  ['DOCUMENT SEARCH', 'Due GREATER_THAN 2026-02-01', searching('Due GREATER_THAN 2026-01-15'), false],
])('%s, %s, case %#', (target, criterion, event, matches) => {
  expect(compile(target, criterion)({ userId: 'ann', ...event })).toBe(matches);
});

test('a filter without criteria matches every event', () => {
  expect(compile('ACL CREATE')({ userId: 'ann' })).toBe(true);
});

test.each([
  ['DOCUMENT CREATE', 'Sight EQUALS_TO a', 'Did you mean "Site"?'],
  ['DOCUMENT CREATE', 'assignee EQUALS_TO a', 'Only a task'],
  ['DOCUMENT CREATE', 'content CONTAINS a', 'text is indexed later'],
  ['DOCUMENT CREATE', 'Due CONTAINS 2026', 'does not apply'],
  ['DOCUMENT CREATE', 'Total EQUALS_TO 1,5', 'a point for decimals'],
  ['TAG_CLASS CREATE', 'workflow EQUALS_TO a', 'Use "id".'],
])('%s refuses %s', (target, criterion, words) => {
  expect(() => compile(target, criterion)).toThrow(
    expect.objectContaining({ status: 400, message: expect.stringContaining(words) }),
  );
});

test('the matcher answers for any object', () => {
  const criteria = [
    'Total LESS_THAN 1',
    'Due EQUALS_TO 1',
    'Site CONTAINS a',
    'Site EMPTY',
    'creationDate LESS_THAN 1',
  ];
  const matchers = criteria.map((criterion) => compile('DOCUMENT CREATE', criterion));
  const value = fc.oneof(fc.anything(), fc.array(fc.stringMatching(/^[-+.\de ]{1,5}$/)));
  const tags = fc.array(
    fc.oneof(fc.anything(), fc.record({ name: fc.constantFrom('Total', 'Due', 'Site'), value })),
  );
  const anyObject = fc.record({
    data: fc.oneof(value, fc.record({ creationDate: value })),
    tags: fc.oneof(tags, value),
  });
  fc.assert(
    fc.property(anyObject, (object) => {
      for (const matches of matchers) expect(matches({ userId: 'ann', object })).toBeTypeOf('boolean');
    }),
    { seed: 1, numRuns: 500 },
  );
});
