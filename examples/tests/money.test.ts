import { euros } from 'money';

test('amounts are written with thousands and cents', () => {
  expect(euros('1250.5')).toBe('€1,250.50');
  expect(euros(12)).toBe('€12.00');
});
