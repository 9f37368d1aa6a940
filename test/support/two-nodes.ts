import { afterAll, beforeAll } from 'vitest';
import { Api } from './api.js';
import { createDatabase } from './database.js';
import { startSepal, type Sepal } from './server.js';

/** Two servers on one database, for a test file. */
export function useTwoNodes(env: () => Record<string, string> = () => ({})) {
  let nodes: Sepal[] = [];
  beforeAll(async () => {
    const options = { databaseUrl: (await createDatabase()).url, env: env() };
    nodes = await Promise.all([startSepal(options), startSepal(options)]);
  });
  afterAll(() => Promise.all(nodes.map((node) => node.stop())));
  return {
    get databaseUrl() {
      return nodes[0]!.databaseUrl;
    },
    /** A new scope's administrator. `on(n)` is the same user on the first node or the second, by turns. */
    async newScope() {
      const admin = await Api.inNewScope(nodes[0]!);
      return { admin, on: (turn: number) => admin.on(nodes[turn % 2]!) };
    },
  };
}
