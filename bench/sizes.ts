import { ok } from 'node:assert/strict';
import type { SearchResponse } from '#search';
import { inTurns, timed } from './measure.js';
import { Report } from './report.js';
import { FEW_HITS } from './search-cases.js';
import { Site } from './site.js';

const ROUNDS = 41;

/** One timing of some work on a site. */
type Work = (site: Site) => Promise<number>;

const UNUSED_CLASS = { id: 'Unused', category: 'DOCUMENT', data: { ACL: 'acl-0' } };
let isText = false;

const MODEL_WORK: Record<string, Work> = {
  async 'Deleting an unused class'({ admin }) {
    await admin.send('POST', '/rest/documentclass', [UNUSED_CLASS]);
    return timed(() => admin.send('DELETE', `/rest/documentclass/${UNUSED_CLASS.id}`))();
  },
  // The same two documents hold it at any size.
  async "A tag's change of type"({ admin }) {
    const change = (): Promise<unknown> => {
      isText = !isText;
      return admin.send('POST', '/rest/tagclass/Serial', [{ id: 'Serial', type: isText ? 'STRING' : 'INT' }]);
    };
    await change();
    return timed(change)();
  },
  "A document's facts": ({ admin }) => timed(() => admin.send('GET', '/rest/documents/d4321/facts'))(),
};

/** Work that concerns the same few documents, whatever the size. */
export async function compareSizes(report: Report, site: Site, tenth: Site): Promise<void> {
  report.section('Work on a few documents', 'At a tenth of the size');
  const searches = FEW_HITS.map(({ name, request }): [string, Work] => [
    name,
    ({ user }) =>
      timed(async () => {
        const { found } = await user.json<SearchResponse>('POST', '/rest/documents/search', request);
        ok(found > 0 && found < 100, `${name} finds ${found}`);
      })(),
  ]);
  for (const [name, work] of [...searches, ...Object.entries(MODEL_WORK)]) {
    const [figure = NaN, baseline = NaN] = await inTurns(ROUNDS, [() => work(site), () => work(tenth)]);
    report.addTime(name, figure, baseline, '≤ 2', 2 * baseline);
  }
}
