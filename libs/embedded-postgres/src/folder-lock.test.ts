import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../test/support/server.js';
import { createDataFolder } from './data-folder.js';
import { lockFolder } from './folder-lock.js';
import { keepSecret } from './secrets.js';

test.each([
  ['a short path', 'data'],
  ['a path too long for a socket', 'l’été 日本語 '.repeat(10)],
])('one holder at a time, with %s', async (_, name) => {
  const folder = await createDataFolder(join(scratchFolder(), name));
  const lock = await lockFolder(folder, 'Stop it.');
  await expect(lockFolder(folder, 'Stop it.')).rejects.toThrow(
    `Another Sepal (process ${process.pid}) is using ${folder.root}. Stop it.`,
  );
  await lock.release();
  await (await lockFolder(folder, 'Stop it.')).release();
  expect(readdirSync(folder.locks)).toEqual([]);
});

test('of contenders that arrive together, exactly one wins', async () => {
  const folder = await createDataFolder(scratchFolder());
  const outcomes = await Promise.allSettled([1, 2, 3].map(() => lockFolder(folder, '')));
  const winners = outcomes.filter((outcome) => outcome.status === 'fulfilled');
  expect(winners).toHaveLength(1);
  await winners[0].value.release();
});

test('an entry left by a dead holder is cleared, even if its pid is in use again', async () => {
  const folder = await createDataFolder(scratchFolder());
  await (await lockFolder(folder, '')).release();
  writeFileSync(join(folder.locks, `${process.pid}-00000000`), '');
  await (await lockFolder(folder, '')).release();
  expect(readdirSync(folder.locks)).toEqual([]);
});

test('nodes that start together agree on one secret', async () => {
  const folder = await createDataFolder(scratchFolder());
  const keys = await Promise.all(Array.from({ length: 8 }, () => keepSecret(folder, 'token-key')));
  expect(new Set(keys).size).toBe(1);
  expect(readdirSync(folder.secrets)).toEqual(['token-key']);
});
