import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { type Api, component, form, where } from '../support/api.js';
import { addDocument, allow, edit, idsOf, openAcl, runScript, VETO } from '../support/fixtures.js';
import { useServer } from '../support/shared-server.js';

const sepal = useServer();

const search = (api: Api, request: object) => api.post('/documents/search', request);
const ranked = async (api: Api, text: string, rest = {}) =>
  idsOf((await search(api, { text, ...rest })).results);
const found = async (api: Api, text: string, rest = {}) => (await ranked(api, text, rest)).sort();
const markedIn = ({ text, matches }: any) => matches.map(({ start, end }: any) => text.slice(start, end));

/** A scope with one document for each text, as its file. */
async function scopeWith(texts: Record<string, string>) {
  const admin = await sepal.newScope();
  await admin.defineClass('Letter', { Subject: 'STRING', Pages: 'INT' }, await openAcl(admin));
  for (const [id, text] of Object.entries(texts))
    await addDocument(admin, id, { classId: 'Letter', files: { 'letter.txt': text } });
  await admin.settled();
  return admin;
}

describe('what is typed', () => {
  let admin: Api;
  beforeAll(async () => {
    admin = await scopeWith({
      ended: 'The leases were terminated by the landlord.',
      notice: 'Notice of lease termination',
      french: 'Les baux résiliés de l’immeuble, et leurs factures',
      invoice: 'INV-2023/001, due 15 January 2024',
      bank: 'Pay 1,250.50 to DE89 3704 0044 by e-mail',
      broken: 'an early termi-\nnation',
      arabic: 'رسالة إلى مُحَمَّد عن Sepalمشروع',
      japanese: '東京都の請求書を送ります。',
    });
    await addDocument(admin, 'tagged', {
      classId: 'Letter',
      tags: { Subject: 'O’Brien’s landlord', Pages: 77 },
    });
  });

  test.each([
    ['lease termination', ['ended', 'notice']],
    ['"lease termination"', ['notice']],
    ['“termination lease”', []],
    ['lease -landlord', ['notice']],
    ['lease -"of lease"', ['ended']],
    ['landlord OR january', ['ended', 'invoice', 'tagged']],
    ['lease landlord OR january', ['ended']],
    ['land*', ['ended', 'tagged']],
    ['land', []],
    ['tagged landlords', ['tagged']],
    ['invoice january', ['invoice']],
    ['facture resilier', ['french']],
    ["l'immeuble", ['french']],
    ["O'Brien", ['tagged']],
    ['77', []],
    ['INV-2023/001', ['invoice']],
    ['INV-2024/001', []],
    ['DE8937040044', ['bank']],
    ['1250.50 email', ['bank']],
    ['early termination', ['broken']],
    ['nation', ['broken']],
    ['محمد مشروع', ['arabic']],
    ['إلی', ['arabic']],
    ['請求書', ['japanese']],
    ['求請', []],
  ])('%s finds %j', async (text, ids) => {
    expect(await found(admin, text)).toEqual(ids);
  });

  test.each([
    ['CONTAINS', 'termination', ['broken', 'notice']],
    ['CONTAINS', 'termi', ['broken']],
    ['CONTAINS', 'INV-2024/001', []],
    ['CONTAINS', 'INV 2024 001', ['invoice']],
    ['CONTAINS', 'DE8937040044', ['bank']],
    ['CONTAINS', '1250.50', ['bank']],
    ['CONTAINS', 'محمد', ['arabic']],
    ['STARTS_WITH', 'landl', ['ended']],
    ['STARTS_WITH', 'lease term', ['notice']],
  ])('content %s %s finds %j, without stems', async (operator, value, ids) => {
    expect(idsOf((await search(admin, where('content', operator, value))).results).sort()).toEqual(ids);
  });

  test('combines with criteria, a sort, facets and exports', async () => {
    expect(await found(admin, 'landlord', where('Pages', 'GREATER_THAN', '1'))).toEqual(['tagged']);
    const orderClauses = [{ name: 'name', ascending: false }];
    expect(await ranked(admin, 'termination', { orderClauses })).toEqual(['notice', 'ended', 'broken']);
    const { buckets } = await search(admin, { text: 'lease', max: 0, aggregation: { field: 'classid' } });
    expect(buckets).toMatchObject([{ name: 'Letter', count: 2 }]);
    const csv = await admin.post('/documents/search/csv', { text: 'landlord -lease' });
    expect(csv.trim().split('\n').slice(1)).toEqual([expect.stringContaining('tagged')]);
  });

  test('nothing is a syntax error, and passages stay within their text', async () => {
    const pieces = [...'"-*()&|!:\\\'<>%_~ ', ' OR ', 'lease', 'termi', '東', '😀', '\u0301', 'é', '1.', ' '];
    await fc.assert(
      fc.asyncProperty(fc.array(fc.constantFrom(...pieces), { maxLength: 8 }), async (typed) => {
        const { results } = await search(admin, { text: typed.join('') });
        for (const highlight of results.flatMap(({ highlights = [] }: any) => highlights))
          expect(markedIn(highlight)).not.toContain('');
      }),
      { seed: 15, numRuns: 200 },
    );
  });

  test('too many words are refused with the limit', async () => {
    const text = Array.from({ length: 101 }, (_none, at) => `w${at}`).join(' ');
    expect((await admin.send('POST', '/documents/search', { text })).body.message).toContain('100 words');
  });

  test('a script searches with it', async () => {
    const script = `var request = new SearchRequest(); request.setText('landlord'); request.setCountUpTo(1);
      var response = util.getDocumentService().search(request);
      logger.info(response.getFound() + ' ' + response.getMore());`;
    expect(await runScript(admin, script)).toEqual(['1 true']);
  });
});

test('a name is above the content, and more and closer occurrences are above fewer', async () => {
  const filler = ' and so on'.repeat(30);
  const admin = await scopeWith({
    'Lease termination': 'nothing',
    twice: `lease termination${filler} lease termination`,
    close: `lease termination${filler}`,
    far: `lease${filler} termination`,
  });
  const best = ['Lease termination', 'twice', 'close', 'far'];
  expect(await ranked(admin, 'lease termination')).toEqual(best);
  expect(await ranked(admin, 'lease termination', { start: 1, max: 2, countUpTo: 1 })).toEqual(
    best.slice(1, 3),
  );
});

test('passages are plain text with the places of the matches, however far into a file', async () => {
  const text = `${'Nothing of note. '.repeat(3000)}😀 The <b>Leases</b> were résiliés. ${'More. '.repeat(999)}`;
  const admin = await scopeWith({ 'The lease': text });
  const [{ highlights }] = (await search(admin, { text: 'lease resilie' })).results;
  const [{ files }] = await admin.get('/documents/The lease');
  expect(highlights).toMatchObject([
    { field: 'name', text: 'The lease' },
    { field: 'content', fileId: files[0].id, text: expect.stringContaining('😀 The <b>Leases</b> were') },
  ]);
  expect(highlights.map(markedIn)).toEqual([['lease'], ['Leases', 'résiliés']]);
  expect(highlights[1].text.length).toBeLessThanOrEqual(200);
});

test('an edit changes what is found', async () => {
  const admin = await scopeWith({ d: 'first' });
  await edit(admin, '/documents/d', (stored) => {
    stored.name = 'Renamed';
    stored.tags = [{ name: 'Subject', value: ['Apples'] }];
  });
  expect(await found(admin, 'renamed apple first')).toEqual(['d']);
  await edit(admin, '/documents/d', (stored) => (stored.tags[0].value = ['Pears']));
  expect([await found(admin, 'apple'), await found(admin, 'pear')]).toEqual([[], ['d']]);
});

test("stored words take the stems of a scope's new language", async () => {
  const admin = await scopeWith({ file: 'Die Kündigungen' });
  await addDocument(admin, 'Alle Kündigungen');
  expect(await found(admin, 'Kündigung')).toEqual([]);
  await edit(admin, `/scope/${admin.scope}`, (scope) => (scope.languages = ['EN', 'DE']));
  await admin.settled();
  expect(await found(admin, 'Kündigung')).toEqual(['Alle Kündigungen', 'file']);
});

describe('what the caller may not read', () => {
  async function payslips() {
    const admin = await sepal.newScope();
    await admin.create('/acl', { id: 'cover', entries: [allow('*', 'READ')] });
    const tags = { Remark: { type: 'STRING', access: [allow('payroll', 'READ')] }, Subject: 'STRING' };
    await admin.defineClass('Payslip', tags, await openAcl(admin));
    const add = (id: string, values: Record<string, string>, text: string, ACL?: string) =>
      addDocument(admin, id, { classId: 'Payslip', tags: values, files: { 'a.txt': text }, ACL });
    await add('sealed', { Subject: 'bonus' }, 'bonus bonus bonus garnished', 'cover');
    await add('remarked', { Remark: 'bonus bonus bonus garnished', Subject: 'bonus' }, 'none');
    await add('plain', { Subject: 'bonus' }, 'none');
    await admin.settled();
    return { admin, clerk: await admin.addUser('clerk') };
  }

  test('neither matches, ranks nor is quoted', async () => {
    const { admin, clerk } = await payslips();
    expect(await found(admin, 'garnished')).toEqual(['remarked', 'sealed']);
    expect((await ranked(admin, 'bonus')).at(-1)).toBe('plain');

    expect(await found(clerk, 'garnished')).toEqual([]);
    expect(await found(clerk, 'bonus -garnished')).toEqual(['plain', 'remarked', 'sealed']);
    const { results } = await search(clerk, { text: 'bonus' });
    expect(idsOf(results)).toEqual(['plain', 'remarked', 'sealed']);
    for (const { highlights } of results)
      expect(highlights).toMatchObject([{ field: 'Subject', text: 'bonus' }]);
  });

  test('a file whose download a handler may refuse is not quoted', async () => {
    const admin = await scopeWith({ d: 'a secret plan' });
    await admin.addHandler({ on: 'BEFORE GET_CONTENT DOCUMENT', script: VETO });
    expect((await search(admin, { text: 'secret' })).results).toMatchObject([{ id: 'd', highlights: [] }]);
  });
});

test('of more matches than can be ranked, names still come first, and pages miss none', async () => {
  const admin = await sepal.newScope();
  await admin.defineClass('Letter', { Subject: 'STRING' });
  await admin.post(
    '/documents/unique',
    form({ 'a.txt': 'lease' }, component('Letter', {}, { id: 'oldest' })),
  );
  const letter = component('Letter', { Subject: 'lease' });
  for (let batch = 0; batch < 10; batch++) await admin.post('/documents', Array(1000).fill(letter));
  await admin.create('/documents', { ...letter, id: 'named', name: 'Lease' });
  await admin.create('/documents', letter);
  await admin.settled();

  const ids: string[] = [];
  for (const [start, max] of [
    [0, 450],
    [450, 100],
    [550, 10_000],
  ])
    ids.push(...(await ranked(admin, 'lease', { start, max })));
  expect([ids[0], ids.at(-1), ids.length, new Set(ids).size]).toEqual(['named', 'oldest', 10_003, 10_003]);
});
