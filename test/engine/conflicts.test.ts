import type { ServerResponse } from 'node:http';
import { afterAll, describe, expect, test } from 'vitest';
import { component, form, valuesOf, where, type Api, type Tags } from '../support/api.js';
import { startLocalHttp } from '../support/local-http.js';
import { SHORTHANDS, times, veto } from '../support/scripts.js';
import { useTwoNodes } from '../support/two-nodes.js';

const remote = await startLocalHttp();
afterAll(() => remote.close());
const nodes = useTwoNodes(() => ({
  SEPAL_ALLOWED_HOSTS: remote.host,
  SEPAL_SCRIPT_TIMEOUT_MS: '60000',
  SEPAL_ASYNC_ATTEMPTS: '1',
}));

const READ_COUNTER = "const counter = byId('counter'); const number = Number(get('Number', counter)) + 1;";
const RAISE_COUNTER = "set('Number', number, counter); util.update(counter);";
const NUMBER_IT = `${READ_COUNTER} ${RAISE_COUNTER} set('Number', number);`;
const call = (url: string, body = "''") =>
  `http_request({ method: 'POST', url: '${url}', body: { id: component.getId(), sent: ${body} } });`;

async function withCounter() {
  const { admin, on } = await nodes.newScope();
  await admin.defineClass('Note', { Number: 'INT', Text: 'STRING' });
  await admin.defineClass('Counter', { Number: 'INT' });
  await admin.create('/documents', component('Counter', { Number: 0 }, { id: 'counter' }));
  const onNotes = (trigger: string, script: string, tags?: Tags, id = 'rule') =>
    admin.addHandler({
      id,
      on: `${trigger} DOCUMENT`,
      script: SHORTHANDS + script,
      filter: where('classid', 'EQUALS_TO', 'Note'),
      tags,
    });
  const createNotes = (count: number, tagsAt = (_at: number): Tags => ({})) =>
    Promise.all(times(count, (at) => on(at).create('/documents', component('Note', tagsAt(at)))));
  return { admin, on, onNotes, createNotes };
}

const oneTo = (count: number) => times(count, (at) => at + 1);
const sorted = (numbers: unknown[]) => numbers.map(Number).sort((a, b) => a - b);
const numbersOf = (notes: any[]) => sorted(notes.map((note) => valuesOf(note).Number));
const stored = async (api: Api, id: string) => valuesOf((await api.get(`/documents/${id}`))[0]);
const bodiesAt = (segment: string) => remote.receivedAt(segment).map(({ body }) => JSON.parse(body));

/** An address whose calls are answered only when the test says so. */
function gate(segment: string) {
  const waiting: ServerResponse[] = [];
  let isOpen = false;
  return {
    url: remote.on(segment, (_request, response) => (isOpen ? response.end() : waiting.push(response))),
    holds: (count: number) => expect.poll(() => waiting.length).toBe(count),
    open() {
      isOpen = true;
      for (const response of waiting) response.end();
    },
  };
}

describe('a counter', () => {
  test('gives 300 writers on two nodes 1 to 300, and the run log has the runs that counted', async () => {
    const { admin, onNotes, createNotes } = await withCounter();
    await onNotes('BEFORE CREATE', NUMBER_IT, { StopOnException: false });
    expect(numbersOf(await createNotes(300))).toEqual(oneTo(300));

    await expect.poll(async () => (await admin.runs()).length).toBe(300);
    const runs = await admin.runs();
    expect(new Set(runs.map(({ outcome, rolledBack }) => `${outcome} ${rolledBack}`))).toEqual(
      new Set(['OK false']),
    );
    expect(sorted(runs.map(({ tries }) => tries))).toSatisfy(
      (tries: number[]) => tries[0] === 1 && tries.at(-1)! > 1,
    );
  });

  test('that is the highest number so far, plus one, has no gap and no repeat', async () => {
    const { onNotes, createNotes } = await withCounter();
    await onNotes(
      'BEFORE CREATE',
      `const request = requestOf([['classid', 'EQUALS_TO', 'Note']], 1).build();
      request.getSelectClause().setFields(['Number']);
      request.setOrderClauses([{ name: 'Number', ascending: false }]);
      const [last] = documents.search(request).getResults();
      set('Number', last ? Number(last.getFields().get(0).getValue()) + 1 : 1);`,
    );
    expect(numbersOf(await createNotes(30))).toEqual(oneTo(30));
  });

  test('in queued jobs leaves no dead letter', async () => {
    const { admin, onNotes, createNotes } = await withCounter();
    await onNotes('AFTER CREATE', `${NUMBER_IT} util.update(component);`, { Asynchronous: true });
    const ids = (await createNotes(30)).map(({ id }) => id);
    await admin.settled();
    expect(numbersOf(await admin.get(`/documents/${ids}`))).toEqual(oneTo(30));
  });

  test('in a nested handler, or in a synchronous event handler, counts as well', async () => {
    const { admin, on, onNotes } = await withCounter();
    await onNotes('BEFORE CREATE', NUMBER_IT);
    await admin.post('/eventhandlers', [
      {
        id: 'note',
        events: ['Folder.CREATE'],
        mode: 'SYNC',
        script:
          "util.create(ComponentBuilder.document().classId('Note').id(component.getId()).name('n').build());",
      },
    ]);
    await Promise.all(
      times(20, (at) => on(at).create('/folders', component('Folder', {}, { id: `f${at}` }))),
    );
    expect(numbersOf(await admin.get(`/documents/${times(20, (at) => `f${at}`)}`))).toEqual(oneTo(20));
  });

  test('of views, which a READ handler keeps on its own document, misses none', async () => {
    const { admin, on, onNotes } = await withCounter();
    await admin.create('/documents', component('Note', { Number: 0 }, { id: 'n' }));
    await onNotes('AFTER READ', "set('Number', Number(get('Number')) + 1); util.update(component);", {
      StopOnException: false,
    });
    expect(
      numbersOf(await Promise.all(times(20, async (at) => (await on(at).get('/documents/n'))[0]))),
    ).toEqual(oneTo(20));
  });

  test('and a second one, which half of the writers take in the other order, both count every write', async () => {
    const { admin, onNotes, createNotes } = await withCounter();
    await admin.create('/documents', component('Counter', { Number: 0 }, { id: 'second' }));
    await onNotes(
      'BEFORE CREATE',
      `for (const id of get('Text').split(' ')) {
        const counter = byId(id);
        set('Number', Number(get('Number', counter)) + 1, counter);
        util.update(counter);
      }`,
      { StopOnException: false },
    );
    await createNotes(30, (at) => ({ Text: at % 4 < 2 ? 'counter second' : 'second counter' }));
    expect([await stored(admin, 'counter'), await stored(admin, 'second')]).toEqual(
      times(2, () => ({ Number: '30' })),
    );
  });

  test('does not hide a stale version that the caller sent', async () => {
    const { admin, on, onNotes } = await withCounter();
    const note = await admin.create('/documents', component('Note'));
    await onNotes('BEFORE UPDATE', NUMBER_IT);
    const outcomes = await Promise.all(
      times(6, (at) => on(at).outcome('POST', `/documents/${note.id}`, [note])),
    );
    expect(outcomes.sort()).toEqual(['200', ...times(5, () => '409 T00107')]);
    expect(await stored(admin, 'counter')).toEqual({ Number: '1' });
  });
});

describe('an outside call', () => {
  test.each([
    ['after', (send: string) => `${NUMBER_IT} ${send}`],
    ['before', (send: string) => `${READ_COUNTER} ${send} ${RAISE_COUNTER} set('Number', number);`],
  ])('%s the update of a counter is made once, with the number that is stored', async (when, scriptWith) => {
    const { onNotes, createNotes } = await withCounter();
    await onNotes('BEFORE CREATE', scriptWith(call(remote.on(when), 'number')));
    const notes = await createNotes(20);
    expect(numbersOf(notes)).toEqual(oneTo(20));
    expect(
      bodiesAt(when)
        .map(({ id, sent }) => `${id} ${sent}`)
        .sort(),
    ).toEqual(notes.map((note) => `${note.id} ${valuesOf(note).Number}`).sort());
  });

  test('that comes before the read is answered from the first try, though it holds the time', async () => {
    const { admin, onNotes, createNotes } = await withCounter();
    const { url, holds, open } = gate('early');
    await onNotes('BEFORE CREATE', `${call(url, 'Date.now() + Math.random()')} ${NUMBER_IT}`);
    const creating = createNotes(10);
    await holds(10);
    open();
    const notes = await creating;
    expect(numbersOf(notes)).toEqual(oneTo(10));
    expect(
      bodiesAt('early')
        .map(({ id }) => id)
        .sort(),
    ).toEqual(notes.map(({ id }) => id).sort());
    await expect
      .poll(async () => (await admin.runs()).find(({ tries }) => tries > 1)?.changes.calls)
      .toEqual([{ method: 'POST', url, status: 200, made: true }]);
  });

  test("to a REST hook keeps the hook's edits in the next try, and nothing else of its stale answer", async () => {
    const { admin, onNotes } = await withCounter();
    const url = remote.on('hook', ({ body }, response) => {
      const context = JSON.parse(body);
      context.components[0].tags.push({ name: 'Text', value: ['from the hook'] });
      void admin
        .post('/documents/counter', [component('Counter', { Number: 41 })])
        .then(() => response.end(JSON.stringify(context)));
    });
    await onNotes('BEFORE CREATE', `${READ_COUNTER} set('Number', number);`);
    await admin.addHandler({
      on: 'BEFORE CREATE DOCUMENT',
      tags: { OperationHandler: url, RegistrationOrder: 1 },
    });
    expect(valuesOf(await admin.create('/documents', component('Note')))).toEqual({
      Number: '42',
      Text: 'from the hook',
    });
    expect(remote.receivedAt('hook')).toHaveLength(1);
  });

  test('that the last try no longer makes is named in its run', async () => {
    const { admin, onNotes } = await withCounter();
    const { url, holds, open } = gate('dropped');
    await onNotes('BEFORE CREATE', `${READ_COUNTER} if (number === 1) ${call(url)}`);
    const creating = admin.create('/documents', component('Note'));
    await holds(1);
    await admin.post('/documents/counter', [component('Counter', { Number: 1 })]);
    open();
    await creating;
    expect(await admin.runs()).toMatchObject([
      { tries: 2, logs: [{ level: 'WARN', message: expect.stringContaining(`POST ${url}`) }] },
    ]);
  });
});

describe('writes that do not conflict run side by side, once each', () => {
  test.each([
    ['one search that finds nothing', "search([['Text', 'EQUALS_TO', 'blocked']]);"],
    [
      'a range of their class that none of them is in',
      "search([['classid', 'EQUALS_TO', 'Note'], ['Number', 'GREATER_THAN', 100]]);",
    ],
    [
      'a search for their own number',
      "search([['Number', 'EQUALS_TO', get('Number')], ['classid', 'EQUALS_TO', 'Note']]);",
    ],
    ['one document of settings', "byId('counter');"],
  ])('after %s', async (name, read) => {
    const { admin, onNotes, createNotes } = await withCounter();
    const segment = name.replaceAll(' ', '-');
    await onNotes('BEFORE CREATE', read + call(remote.on(segment)));
    // Each node learns from one write that the rule leaves what it reads unchanged.
    await createNotes(2, (at) => ({ Number: 50 + at }));

    const { holds, open } = gate(segment);
    const creating = createNotes(8, (at) => ({ Number: at + 1 }));
    await holds(8).finally(open);
    const ids = (await creating).map(({ id }) => id);
    const tries = async () =>
      (await admin.runs()).flatMap((run) => (ids.includes(run.component) ? run.tries : []));
    await expect.poll(tries).toEqual(times(8, () => 1));
  });
});

describe('a handler reads again when, before its commit,', () => {
  const FOLDER = [{ id: 'folder', category: 'FOLDER' }];
  const NOTE = [{ id: 'other', category: 'DOCUMENT' }];
  test.each<[string, string, (api: Api, other: any) => Promise<unknown>]>([
    [
      'a document that it found is deleted',
      "search([['name', 'STARTS_WITH', 'oth']]).getFound()",
      (api) => api.delete('/documents/other'),
    ],
    [
      'one that it missed is created',
      "(() => { try { return byId('late').getName(); } catch (e) { return 'none'; } })()",
      (api) => api.create('/documents', component('Counter', {}, { id: 'late' })),
    ],
    [
      'one is moved to the bin',
      "search([['id', 'EQUALS_TO', 'other']]).getFound()",
      (api, other) =>
        api.post('/documents/other', [{ ...other, data: { ...other.data, status: 'DELETED' } }]),
    ],
    [
      'a text is indexed',
      "search([['content', 'CONTAINS', 'quince']]).getFound()",
      (api, other) => api.post(`/documents/other/files/${other.files[0].id}/content/index`, 'quince'),
    ],
    [
      'a child is removed',
      "util.getFolderService().getChildren('folder').size()",
      (api) => api.delete('/folders/folder/children', NOTE),
    ],
    [
      'a child is deleted',
      "util.getFolderService().getChildren('folder').size()",
      (api) => api.delete('/documents/other'),
    ],
    [
      'a folder is reserved',
      `util.getReservationService().get(${JSON.stringify(FOLDER)}).size()`,
      (api) => api.post('/reservation/reserve', FOLDER),
    ],
    [
      'a group is created',
      "util.getGroupService().search('staff').size()",
      (api) => api.post('/groups', { id: 'staff' }),
    ],
  ])('%s', async (name, read, compete) => {
    const { admin, on, onNotes } = await withCounter();
    const [other] = await admin.post(
      '/documents/unique',
      form({ 'a.txt': 'pear' }, component('Counter', {}, { id: 'other', name: 'other' })),
    );
    await admin.create('/folders', component('Folder', {}, { id: 'folder' }));
    await admin.put('/folders/folder/children', NOTE);
    await admin.settled();
    const { url, holds, open } = gate(name.replaceAll(' ', '-'));
    await onNotes('BEFORE CREATE', `set('Text', ${read}); ${call(url)}`);
    const answerNow = async () =>
      valuesOf((await admin.post('/documents?dryRun=true', [component('Note')])).result[0]).Text;

    const before = await answerNow();
    const creating = admin.create('/documents', component('Note'));
    await holds(1);
    await compete(on(1), other).finally(open);
    const after = await answerNow();
    expect(after).not.toBe(before);
    expect(valuesOf(await creating).Text).toBe(after);
  });

  test('the reason for its veto goes away', async () => {
    const { admin, onNotes } = await withCounter();
    const { url, holds, open } = gate('veto');
    await onNotes('BEFORE CREATE', `${READ_COUNTER} ${call(url)} if (number === 1) ${veto()}`);
    const creating = admin.outcome('POST', '/documents', [component('Note')]);
    await holds(1);
    await admin.post('/documents/counter', [component('Counter', { Number: 1 })]).finally(open);
    expect(await creating).toBe('200');
  });

  test("its job's own document is updated", async () => {
    const { admin, onNotes } = await withCounter();
    const { url, holds, open } = gate('job');
    await onNotes('AFTER CREATE', `${call(url)} set('Number', 1); util.update(component);`, {
      Asynchronous: true,
    });
    const note = await admin.create('/documents', component('Note'));
    await holds(1);
    await admin.post(`/documents/${note.id}`, [component('Note', { Text: 'edited' })]).finally(open);
    await admin.settled();
    expect([await stored(admin, note.id), remote.receivedAt('job').length]).toEqual([
      { Text: 'edited', Number: '1' },
      1,
    ]);
  });
});

test('a slow rule that counts a class is not starved by writers that run no handler', async () => {
  const { admin, on, onNotes } = await withCounter();
  await onNotes(
    'BEFORE CREATE',
    `set('Number', search([['classid', 'EQUALS_TO', 'Counter']]).getFound());
    for (const until = Date.now() + 300; Date.now() < until; );`,
  );
  let done = false;
  const writers = times(6, async (at) => {
    while (!done) await on(at).create('/documents', component('Counter'));
  });
  await admin.create('/documents', component('Note')).finally(() => (done = true));
  await Promise.all(writers);
  expect((await admin.runs())[0].tries).toBeLessThanOrEqual(3);
});

describe('in a batch', () => {
  const notes = (count: number) => times(count, (at) => component('Note', {}, { id: `n${at}` }));
  const COUNT = "search([['classid', 'EQUALS_TO', 'Note']]).getFound()";

  test('handlers see the items before theirs and none after, in a dry run too', async () => {
    const { admin, onNotes } = await withCounter();
    for (const trigger of ['BEFORE CREATE', 'AFTER CREATE', 'BEFORE DELETE', 'AFTER DELETE'])
      await onNotes(trigger, `logger.info('{}', ${COUNT});`, {}, trigger.replace(' ', '-'));
    const seen = (runs: any[]) => runs.map(({ logs, tries }) => `${logs[0].message}/${tries}`).join(' ');

    expect(seen((await admin.post('/documents?dryRun=true', notes(3))).runs)).toBe('0/1 1/1 1/1 2/1 2/1 3/1');
    await admin.post('/documents', notes(3));
    await admin.delete('/documents/n0,n1');
    expect(seen((await admin.runs()).reverse())).toBe('0/1 1/1 1/1 2/1 2/1 3/1 3/1 2/1 2/1 1/1');
  });

  test('a call that an earlier item made is not made again when a later one asks for data', async () => {
    const { admin, onNotes } = await withCounter();
    await onNotes(
      'BEFORE CREATE',
      `${call(remote.on('batch'))} if (component.getId() == 'n2') set('Number', ${COUNT});`,
    );
    expect(valuesOf((await admin.post('/documents', notes(3)))[2])).toEqual({ Number: '2' });
    expect(bodiesAt('batch').map(({ id }) => id)).toEqual(['n0', 'n1', 'n2']);
  });

  test("a task that an earlier item's handler has closed is not answered", async () => {
    const { admin } = await withCounter();
    await admin.defineClass('Vote', {}, { category: 'TASK', answers: [{ id: 'Yes' }] });
    await admin.post(
      '/tasks',
      ['a', 'b'].map((id) => component('Vote', {}, { id })),
    );
    await admin.addHandler({
      on: 'AFTER ANSWER TASK',
      script:
        "const other = util.getTaskService().get(['b']).get(0); RuleUtil.setStatus(other, Status.CLOSED); util.update(other);",
    });
    expect(await admin.outcome('PUT', '/tasks/a,b/answer', { id: 'Yes' })).toBe('409 F01601');
  });

  test('a folder goes with its child, and a class comes before its parent, though handlers read', async () => {
    const { admin } = await withCounter();
    for (const on of ['BEFORE DELETE FOLDER', 'BEFORE CREATE DOCUMENT_CLASS'])
      await admin.addHandler({ on, script: SHORTHANDS + COUNT });
    await admin.post(
      '/folders',
      ['top', 'sub'].map((id) => component('Folder', {}, { id })),
    );
    await admin.put('/folders/top/children', [{ id: 'sub', category: 'FOLDER' }]);
    expect(await admin.outcome('DELETE', '/folders/top,sub')).toBe('200');
    const base = { category: 'DOCUMENT', data: { ACL: 'acl-readonly' } };
    expect(
      await admin.outcome('POST', '/documentclass', [
        { ...base, id: 'Sub', extends: 'Top' },
        { ...base, id: 'Top' },
      ]),
    ).toBe('200');
  });

  test('more different searches than Postgres has locks are no trouble', { timeout: 400_000 }, async () => {
    const { admin, onNotes } = await withCounter();
    await onNotes(
      'BEFORE CREATE',
      "for (let at = 0; at < 60; at++) search([['Text', 'EQUALS_TO', component.getId() + at]]);",
    );
    expect(await admin.post('/documents', notes(1000))).toHaveLength(1000);
  });
});
