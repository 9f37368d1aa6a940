import { expect, test } from 'vitest';
import { readSettings } from '#core-api/platform/settings';
import { banner } from './banner.js';

test('after the first start, the banner names the reset for the scope that its reader signs in to', () => {
  const settings = { ...readSettings({}), databaseUrl: '', tokenKey: '', role: 'all' as const };
  const server = { url: 'http://127.0.0.1:8080' };

  expect(banner(server, settings, true)).toContain('`npx sepal reset-password --scope demo`');
  expect(banner(server, settings, false)).toContain('`npx sepal reset-password`');
});
