import { expect } from 'vitest';
import { where, type Api } from '../support/api.js';
import { addDocument, idsOf } from '../support/fixtures.js';
import { sample } from '../support/files.js';
import { runSepal, type Sepal } from '../support/server.js';

/** A document with one file of test/files. */
export const addSample = (api: Api, name: string, id = name) =>
  addDocument(api, id, { files: { [name]: sample(name) } });

export const readingsOf = (api: Api, id: string): Promise<any[]> => api.get(`/documents/${id}/readings`);
export const statusesOf = async (api: Api, id: string) =>
  (await readingsOf(api, id)).map(({ status }) => status);

export const find = async (api: Api, words: string) =>
  idsOf((await api.post('/documents/search', where('content', 'CONTAINS', words))).results).sort();

export const remoteSettings = ({ url, adminPassword }: Sepal) => ({
  SEPAL_PORT: new URL(url).port,
  SEPAL_PASSWORD: adminPassword,
});

/** Runs `sepal reindex` to its end. */
export async function reindex(server: Sepal, scope: string) {
  const outcome = await runSepal(['reindex', '--scope', scope], remoteSettings(server));
  expect(outcome.code, outcome.stderr).toBe(0);
  return outcome;
}
