import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { parseSearchRequest } from '#search';
import { curlCommand, paramsOf, selectionOf, stateOf } from './search-state.js';

const stateAt = (params: Record<string, string | undefined>) =>
  stateOf(
    new URLSearchParams(Object.entries(params).flatMap(([name, value]) => (value ? [[name, value]] : []))),
  );

test('a stored request comes back from its link with the same meaning', () => {
  const either = {
    '@class': 'com.flower.docs.domain.search.OrClause',
    criteria: [{ name: 'Site', values: ['a&b=c', '100%'] }],
    filterClauses: [{ criteria: [{ name: 'Total', operator: 'BETWEEN', values: [1, 2] }] }],
  };
  const state = stateAt(paramsOf({ filterClauses: [either], orderClauses: [{ name: 'Total' }] }));

  expect(parseSearchRequest(selectionOf(state, 'TASK'))).toEqual(
    parseSearchRequest({ filterClauses: [either] }),
  );
  expect(state.sort).toEqual({ name: 'Total', ascending: false });
});

test.each([
  '{"criteria": [',
  'null',
  '[1]',
  '{"criteria": [{"name": "Total", "operator": "BETWEEN", "values": ["1", ""]}]}',
])('the broken or unfinished filter %s narrows nothing', (filter) =>
  expect(selectionOf(stateAt({ filter }), 'TASK')).toEqual({ filterClauses: [] }),
);

test.each([
  ['lease term', 'lease term OR term*'],
  ['lease -draft', 'lease -draft'],
  ['"lease term', '"lease term'],
  ['term*', 'term*'],
  ['lease OR', 'lease OR'],
])('%s is sent as %s, and comes back as typed', (typed, sent) => {
  const request = selectionOf(stateAt({ text: typed }), 'TASK');
  expect([request.text, paramsOf(request).text]).toEqual([sent, typed]);
});

test('a shell reads the request of a curl command as text', () => {
  const request = { text: `l'été "$(echo x)" \`echo y\` \\ $HOME` };
  const printLastArgument = 'curl() { for last; do :; done; printf %s "$last"; }\n';
  const printed = execFileSync('sh', ['-c', printLastArgument + curlCommand('/rest/tasks/search', request)]);
  expect(JSON.parse(printed.toString())).toEqual(request);
});
