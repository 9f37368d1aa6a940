import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SepalError } from '#domain';
import {
  AND_CLAUSE,
  OR_CLAUSE,
  parseFilterFile,
  parseSearchRequest,
  resolveVariables,
  SEARCH_LIMITS,
} from './index.js';

const where = (...criteria: object[]) => ({ filterClauses: [{ criteria }] });
const named = { name: 'name', values: ['a'] };
const nested = (depth: number): object =>
  depth === 1 ? { criteria: [named] } : { clauses: [nested(depth - 1)] };

function expectRefusal(parse: () => unknown, code: string, words: string) {
  expect(parse).toThrow(
    expect.objectContaining({ status: 400, code, message: expect.stringContaining(words) }),
  );
}

/** Any input either parses, to a request that parses to itself, or is refused as the caller's fault. */
function expectParsedOrRefused(parse: () => unknown) {
  let request;
  try {
    request = parse();
  } catch (error) {
    expect(error).toBeInstanceOf(SepalError);
    expect((error as SepalError).status).toBe(400);
    return;
  }
  expect(parseSearchRequest(JSON.parse(JSON.stringify(request)))).toEqual(request);
}

describe('parseSearchRequest', () => {
  test('fills in the defaults, and takes what Java clients send for nothing', () => {
    const empty = {
      selectClause: { fields: [] },
      filterClauses: [],
      orderClauses: [],
      start: 0,
      max: 20,
      context: [],
    };
    expect(parseSearchRequest({})).toStrictEqual(empty);
    expect(
      parseSearchRequest({ max: null, aggregation: { type: 'FieldAggregation', nested: [] } }),
    ).toStrictEqual(empty);
  });

  test.each([
    [{}, AND_CLAUSE],
    [{ type: OR_CLAUSE }, OR_CLAUSE],
    [{ '@class': OR_CLAUSE }, OR_CLAUSE],
    [{ type: 'OrClause' }, OR_CLAUSE],
    [{ '@class': '.AndClause' }, AND_CLAUSE],
  ])('reads the clause %j', (marker, type) => {
    const request = parseSearchRequest({
      filterClauses: [{ ...marker, filterClauses: [{ criteria: [{ name: 'Count', values: [3] }] }] }],
    });
    const criteria = [{ name: 'Count', operator: 'EQUALS_TO', type: 'STRING', values: ['3'] }];
    expect(request.filterClauses).toEqual([
      { type, criteria: [], clauses: [{ type: AND_CLAUSE, criteria, clauses: [] }] },
    ]);
  });

  test.each([
    ['no object', [], 'F00000', 'expected object'],
    ['an unknown operator', where({ ...named, operator: 'EQUAL' }), 'F00023', 'Did you mean "EQUALS_TO"?'],
    ['an unknown type', where({ ...named, type: 'STRNG' }), 'F00024', 'Did you mean "STRING"?'],
    ['no name', where({ values: ['a'] }), 'F00026', 'criteria[0].name is missing'],
    ['no value', where({ name: 'name', value: 'a' }), 'F00027', 'Give "values"'],
    ['one bound', where({ ...named, operator: 'BETWEEN' }), 'F00027', 'Give two'],
    ['a sort without a name', { orderClauses: [{}] }, 'F00029', 'orderClauses[0].name'],
    ['an unknown clause', { filterClauses: [{ type: 'OrClose' }] }, 'F00031', 'Did you mean "OrClause"?'],
    ['misspelt criteria', { filterClauses: [{ criterias: [named] }] }, 'F00031', 'Did you mean "criteria"?'],
    ['misspelt clauses', { filterClause: [{}] }, 'F00031', 'Did you mean "filterClauses"?'],
    ['a negative start', { start: -1 }, 'F00000', 'request.start is -1'],
    ['U+0000', where({ name: 'Client', values: ['a\0'] }), 'F00036', '"Client"'],
    ['half a surrogate pair', where({ name: 'Client', values: ['\ud800'] }), 'F00036', '"Client"'],
  ])('refuses %s', (_case, input, code, words) => {
    expectRefusal(() => parseSearchRequest(input), code, words);
  });

  const times = <T>(count: number, item: T) => Array<T>(count).fill(item);
  const levels = (depth: number): object => ({ field: 'a', nested: depth > 1 ? [levels(depth - 1)] : [] });
  test.each<[keyof typeof SEARCH_LIMITS, (size: number) => object]>([
    ['pageSize', (max) => ({ max })],
    ['clauseDepth', (size) => ({ filterClauses: [nested(size)] })],
    ['clauses', (size) => ({ filterClauses: times(size, {}) })],
    ['criteria', (size) => where(...times(size, named))],
    ['values', (size) => where({ name: 'id', values: times(size, 'a') })],
    ['valueLength', (size) => where({ name: 'id', values: ['a'.repeat(size)] })],
    ['patterns', (size) => where({ name: 'id', operator: 'CONTAINS', values: times(size, 'a') })],
    ['patternLength', (size) => where({ name: 'id', operator: 'CONTAINS', values: ['a'.repeat(size)] })],
    ['selectedFields', (size) => ({ selectClause: { fields: times(size, 'name') } })],
    ['orderClauses', (size) => ({ orderClauses: times(size, { name: 'name' }) })],
    ['aggregationDepth', (size) => ({ aggregation: levels(size) })],
    ['aggregations', (size) => ({ aggregation: { nested: times(size, { field: 'a' }) } })],
  ])('takes a request at the limit %s, and refuses one more', (limit, requestOf) => {
    expect(() => parseSearchRequest(requestOf(SEARCH_LIMITS[limit]))).not.toThrow();
    expectRefusal(
      () => parseSearchRequest(requestOf(SEARCH_LIMITS[limit] + 1)),
      'F00000',
      ` ${SEARCH_LIMITS[limit]} `,
    );
  });

  test('parses or refuses any JSON', () => {
    const junk = fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.string({ unit: 'binary' }));
    const mostly = (good: fc.Arbitrary<unknown>) => fc.oneof({ arbitrary: good, weight: 12 }, junk);
    const object = (shape: Record<string, fc.Arbitrary<unknown>>) =>
      mostly(fc.record(shape, { requiredKeys: [] }));
    const list = (item: fc.Arbitrary<unknown>) => mostly(fc.array(item, { maxLength: 2 }));
    const word = (...words: unknown[]) => mostly(fc.constantFrom(...words));
    const criterion = object({
      name: word('id'),
      operator: word('BETWEEN', 'EMPTY'),
      type: word('STRING'),
      values: list(word('a', 1)),
    });
    const clause = (inner: fc.Arbitrary<unknown>) =>
      object({ '@type': word('OrClause'), criteria: list(criterion), clauses: list(inner) });
    const request = object({
      filterClauses: list(clause(clause(junk))),
      orderClauses: list(object({ name: word('id'), ascending: word(true) })),
      aggregation: object({ field: word('id', ''), nested: list(object({ field: word('id') })) }),
      context: list(object({ key: word('k'), value: word(true) })),
      start: word(1, '2'),
    });
    fc.assert(
      fc.property(request, (input) => expectParsedOrRefused(() => parseSearchRequest(input))),
      { seed: 1, numRuns: 2000 },
    );
  });
});

describe('resolveVariables', () => {
  const tags = [
    { name: 'Sites', value: ['Lyon', '${user.id}'], readOnly: false },
    { name: 'Blank', value: [], readOnly: false },
  ];
  const resolved = (operator: string, ...values: string[]) =>
    resolveVariables(parseSearchRequest(where({ name: 'Site', operator, values })), { userId: '$&ann', tags })
      .filterClauses[0]!.criteria[0];

  test.each([
    [['${user.id}'], ['$&ann']],
    [['in ${tags.Sites}!'], ['in Lyon!', 'in ${user.id}!']],
    [['${tags.Absent}', 'Nice'], ['Nice']],
    [['${other}'], ['${other}']],
  ])('%j becomes %j', (values, expected) => {
    expect(resolved('EQUALS_TO', ...values)?.values).toEqual(expected);
  });

  test.each([
    ['CONTAINS', '${tags.Blank}'],
    ['DIFFERENT', '${tags.Absent}'],
    ['BETWEEN', 'a', '${tags.Absent}'],
  ])('%s on an absent tag matches nothing', (operator, ...values) => {
    expect(resolved(operator, ...values)).toMatchObject({ name: 'id', operator: 'EMPTY' });
  });

  test('refuses a bound with several values, and values that multiply without end', () => {
    expectRefusal(() => resolved('BETWEEN', '${tags.Sites}', 'z'), 'F00027', 'several values');
    expectRefusal(() => resolved('EQUALS_TO', '${tags.Sites}'.repeat(40)), 'F00000', 'limit of 10000 values');
  });
});

describe('parseFilterFile', () => {
  const xml = `<SearchRequest xmlns="http://flower.com/docs/domain/search">
  <selectClause/>
  <filterClauses xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:type="s:OrClause">
    <criteria><name>Site</name><operator>STARTS_WITH</operator><type>STRING</type>
      <values>Orléans &amp; </values><values><![CDATA[<€>]]></values></criteria>
    <clauses><criteria><name>Count</name><values>
      007
    </values></criteria></clauses>
  </filterClauses>
  <start>0</start><max>0</max><aggregation/>
</SearchRequest>`;
  const request = parseSearchRequest({
    filterClauses: [
      {
        type: 'OrClause',
        criteria: [{ name: 'Site', operator: 'STARTS_WITH', values: ['Orléans & ', '<€>'] }],
        clauses: [{ criteria: [{ name: 'Count', values: ['007'] }] }],
      },
    ],
  });

  test.each([
    ['plain XML', Buffer.from(xml)],
    ['prefixes', Buffer.from(xml.replace(/<(\/?)(?=\w)/g, '<$1ns2:'))],
    [
      'a BOM, a blank line and CRLF',
      Buffer.from(`\ufeff\n<?xml version="1.0"?>\n${xml}`.replaceAll('\n', '\r\n')),
    ],
    ['UTF-16', Buffer.from(`\ufeff<?xml version="1.0" encoding="UTF-16"?>${xml}`, 'utf16le')],
    ['Windows-1252', Buffer.from(xml.replace('€', '\x80'), 'latin1')],
    [
      'a declared encoding',
      Buffer.from(`<?xml version="1.0" encoding="ISO-8859-15"?>${xml.replace('€', '\xa4')}`, 'latin1'),
    ],
    ['JSON', Buffer.from(`\ufeff ${JSON.stringify({ ...request, max: 0 })}`)],
  ])('reads %s', (_case, bytes) => {
    expect(parseFilterFile(bytes)).toEqual(request);
  });

  test.each([
    ['', 'F00031', 'is empty'],
    ['Site=Lyon', 'F00031', 'XML or JSON'],
    [`\n${xml.replace('</name>', '</nom>')}`, 'F00031', 'at line 5'],
    [xml.replace('STARTS_WITH', 'START_WITH'), 'F00023', 'at line 4: operator is "START_WITH"'],
    [xml.replaceAll('clauses>', 'clause>'), 'F00031', 'at line 6: "clause" is not known'],
    [xml.replace('&amp;', '&site;'), 'F00031', 'undefined entity'],
    [`<!DOCTYPE a [<!ENTITY site "Lyon">]>${xml}`, 'F00031', 'DOCTYPE'],
    ['<Document/>', 'F00031', 'Give a SearchRequest'],
    [`<SearchRequest>${'<filterClauses>'.repeat(5000)}`, 'F00031', 'levels of clauses'],
    ['{\n"max": 1,\n}', 'F00031', 'at line 3'],
    [' '.repeat(SEARCH_LIMITS.filterFileBytes + 1), 'F00031', 'over the limit'],
  ])('refuses file %#', (text, code, words) => {
    expectRefusal(() => parseFilterFile(Buffer.from(text)), code, words);
  });

  test('parses or refuses any damaged file', () => {
    const damage = fc.array(
      fc.tuple(
        fc.nat(700),
        fc.nat(30),
        fc.oneof(fc.uint8Array({ maxLength: 3 }), fc.constantFrom('<a>', '&#0;', '"', '<values/>')),
      ),
      { maxLength: 3 },
    );
    fc.assert(
      fc.property(fc.constantFrom(xml, JSON.stringify(request), ''), damage, (text, edits) => {
        const bytes = edits.reduce(
          (file, [at, cut, added]) =>
            Buffer.concat([file.subarray(0, at), Buffer.from(added), file.subarray(at + cut)]),
          Buffer.from(text),
        );
        expectParsedOrRefused(() => parseFilterFile(bytes));
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});
