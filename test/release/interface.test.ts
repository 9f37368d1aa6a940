import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { Api } from '../support/api.js';
import { scratchFolder, SEPAL_BIN } from '../support/server.js';
import { useServer } from '../support/shared-server.js';
import { lostFrom } from './compare.js';
import { FORMATS } from './formats.js';
import { PARTS, readPart } from './interface.mjs';

const shared = useServer();

test.each(PARTS)('every release still has its %s', async (part) => {
  const { url, token } = await Api.admin(shared.server);
  const today = await readPart(part, {
    root: dirname(dirname(SEPAL_BIN)),
    url,
    token,
    scratch: scratchFolder(),
  });

  const pinned = FORMATS.filter((format) => part in format.interface);
  expect(pinned).not.toEqual([]);
  for (const format of pinned) expect(lostFrom(format.interface[part]!, today), format.name).toEqual([]);
});

test('no part of a released interface goes unread', () => {
  expect(PARTS).toEqual(expect.arrayContaining(FORMATS.flatMap((format) => Object.keys(format.interface))));
});
