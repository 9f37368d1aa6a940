import fc from 'fast-check';
import { expect, test } from 'vitest';
import { numberOf, quoteLongNumbers, toExactJson } from './exact-numbers.js';

test.each([
  ['120.50', '120.5'],
  ['+0012345678901234567890.100', '12345678901234567890.1'],
  ['-.12345678901234567890', '-0.1234567890123456789'],
  ['12345678901234567890.', '12345678901234567890'],
  ['1.0000000000000000001E+5', '1.0000000000000000001E+5'],
  ['0000000000000000000', '0'],
])('%s is written as %s', (stored, json) => {
  expect(toExactJson([numberOf(stored)])).toBe(`[${json}]`);
});

test('a long number keeps its digits, and the text around it is left alone', () => {
  const text = fc.string({ unit: fc.constantFrom('"', '\\', '1234567890123456789', ' ', '\n') });
  fc.assert(
    fc.property(text, fc.bigInt({ min: 10n ** 16n, max: 10n ** 30n }), (around, number) => {
      const json = `[${JSON.stringify(around)}, -${number}, 1.5, ${JSON.stringify(around)}]`;
      expect(JSON.parse(quoteLongNumbers(json))).toEqual([around, `-${number}`, 1.5, around]);
    }),
    { seed: 1 },
  );
});
