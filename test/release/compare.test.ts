import { describe, expect, test } from 'vitest';
import { changesIn, lostFrom } from './compare.js';

describe('a reply', () => {
  const released = { id: 'a', error: null, tags: [{ value: ['1', '2'] }] };

  test('may gain keys at any depth', () => {
    expect(changesIn(released, { ...released, more: 1, tags: [{ value: ['1', '2'], more: 1 }] })).toEqual([]);
  });

  test.each([
    [{ id: 'b' }, '.id was "a", and is "b"'],
    [{ error: undefined }, '.error was null, and is missing'],
    [{ tags: [{ value: [1, '2'] }] }, '.tags[0].value[0] was "1", and is 1'],
    [{ tags: [{ value: ['2', '1'] }] }, '.tags[0].value[0] was "1", and is "2"'],
    [{ tags: [{ value: ['1', '2', '3'] }] }, '.tags[0].value had 2 items, and has 3'],
    [{ tags: [] }, '.tags had 1 items, and has 0'],
  ])('may not change to %j', (change, complaint) => {
    expect(changesIn(released, { ...released, ...change })).toContain(complaint);
  });
});

describe('the interface', () => {
  const released = { 'GET /a': ['query id', 'query max?'], 'GET /b': [] };

  test('may gain names and entries, and an input may become optional', () => {
    const today = { 'GET /a': ['query id?', 'query max?', 'query start?'], 'GET /b': [], 'GET /c': [] };
    expect(lostFrom(released, today)).toEqual([]);
  });

  test('may not lose a name or an entry, or require what was optional', () => {
    expect(lostFrom(released, { 'GET /a': ['query max'] })).toEqual([
      'GET /a: query id',
      'GET /a: query max?',
      'GET /b',
    ]);
  });
});
