import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EntryNames } from './entry-names.js';

test.each([
  ['l’été 日本語.pdf', 'l’été 日本語.pdf'],
  ['../../etc/passwd', '.._.._etc_passwd'],
  ['C:\\boot.ini', 'C__boot.ini'],
  ['..', 'unnamed'],
  ['notes. ', 'notes'],
  ['con.txt', '_con.txt'],
  ['.profile', '.profile'],
  ['a\u202efdp.exe', 'a_fdp.exe'],
  [`${'語'.repeat(100)}.pdf`, `${'語'.repeat(66)}.pdf`],
])('%s is packed as %s', (name, path) => {
  expect(new EntryNames().claim('', name)).toBe(path);
});

test('twins are numbered, in each directory on its own', () => {
  const names = new EntryNames();
  const paths = ['a.txt', 'A.TXT', 'a (3).txt', 'a.txt'].map((name) => names.claim('', name));
  expect(paths).toEqual(['a.txt', 'A (2).TXT', 'a (3).txt', 'a (4).txt']);
  expect(names.claim('box/', 'a.txt')).toBe('box/a.txt');
});

test('any names give paths that are safe and differ on every file system', () => {
  const piece = fc.constantFrom(
    'a',
    'A',
    'é',
    'e\u0301',
    '.',
    '..',
    '/',
    '\\',
    ' ',
    ':',
    '\n',
    ' (2)',
    '語'.repeat(50),
  );
  fc.assert(
    fc.property(fc.array(fc.string({ unit: piece, maxLength: 5 }), { maxLength: 30 }), (given) => {
      const names = new EntryNames();
      const paths = given.map((name) => names.claim('', name));
      expect(new Set(paths.map((path) => path.normalize('NFD').toLowerCase())).size).toBe(given.length);
      for (const path of paths) {
        expect(path).toMatch(/^[^/\\:\n]*[^/\\:\n. ]$/);
        expect(Buffer.byteLength(path)).toBeLessThanOrEqual(255);
      }
    }),
    { seed: 1 },
  );
});
