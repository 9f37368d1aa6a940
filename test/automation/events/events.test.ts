import { describe, expect, it } from 'vitest';
import { component, valuesOf } from '../../support/api.js';
import { useServer } from '../../support/shared-server.js';
import { addInvoice, execute, listen, logged, target, trace, traces, withInvoices } from './support.js';

const shared = useServer({ env: { SEPAL_ASYNC_ATTEMPTS: '1' } });
const newScope = async () => withInvoices(await shared.newScope());
const SYNC = { mode: 'SYNC' };
const VETO = `throw ExceptionBuilder.createFunctionalException('F00039', 'No.');`;
const library = (path: string, source: string, module = 'app') => ({ module, path, source });
const at = (id: string) => encodeURIComponent(id);

describe('event handlers', () => {
  it('hear an operation after its commit, each apart from the others', async () => {
    const api = await newScope();
    await api.defineClass('CreditNote', {}, { extends: 'Invoice' });
    await listen(api, 'fails', 'Invoice.CREATE', `${trace(`'undone'`)} throw new Error('down');`);
    await listen(
      api,
      'works',
      'com.acme.billing.Invoice.CREATE',
      trace(`event.name + ' ' + event.object.name`),
    );
    await addInvoice(api, 'i1');
    await addInvoice(api, 'c1', {}, 'CreditNote');
    await api.settled();

    expect(await traces(api)).toEqual(['CreditNote.CREATE c1', 'Invoice.CREATE i1']);
    expect(await api.get('/jobs/errors')).toMatchObject([{ handler: 'fails' }, { handler: 'fails' }]);
    await expect
      .poll(() => api.get('/events/handlers'))
      .toMatchObject([
        { id: 'fails', mode: 'ASYNC', runs: 2, failed: 2 },
        { id: 'works', runs: 2, failed: 0 },
      ]);
  });

  it('roll back their trigger when SYNC, and nothing is queued', async () => {
    const api = await newScope();
    await listen(api, 'later', 'Invoice.CREATE', trace(`'later'`));
    await listen(api, 'z-first', 'Invoice.CREATE', trace(`'first'`), { ...SYNC, order: -1 });
    await listen(api, 'veto', 'Invoice.CREATE', `() => { ${VETO} }`, SYNC);
    const { status, body } = await api.send('POST', '/documents', [component('Invoice')]);
    expect([status, body.message, body.handler]).toEqual([422, 'F00039: No.', 'veto']);
    await api.settled();
    expect([await api.count('/documents', 'Invoice'), await traces(api)]).toEqual([0, []]);
    expect(await api.runs({ handler: 'z-first' })).toMatchObject([{ outcome: 'OK', rolledBack: true }]);
  });

  it('hear what a registration raises, even on a component that is not stored yet', async () => {
    const api = await newScope();
    await api.addHandler({
      on: 'BEFORE CREATE DOCUMENT',
      script: `if (event.name === 'Invoice.CREATE') api.events.raise('Arrived', component, { by: context.user, none: null });`,
    });
    const script = `print(JSON.stringify([event.name, event.target.name, event.params, context.getEvent() === event]))`;
    await listen(api, 'now', 'Arrived', script, SYNC);
    await listen(api, 'later', 'Invoice.Arrived', `component.name = 'seen'; util.update(component);`);
    await addInvoice(api, 'i1');
    await api.settled();
    expect(await logged(api, 'now')).toEqual(['["Arrived","i1",{"by":"admin","none":null},true]']);
    expect(await api.get('/documents/i1')).toMatchObject([{ name: 'seen' }]);
  });

  it('get the last state of a deleted target', async () => {
    const api = await newScope();
    await listen(api, 'gone', 'Invoice.DELETE', trace(`RuleUtil.getTagValue(event.target, 'Note')`));
    await addInvoice(api, 'i1', { Note: 'last' });
    await api.delete('/documents/i1');
    await api.settled();
    expect(await traces(api)).toEqual(['last']);
  });

  it('do not repeat on a target, and stop at depth 16', async () => {
    const api = await newScope();
    await addInvoice(api, 'i1');
    await listen(api, 'ping', 'Ping', `${trace(`'ping'`)} api.events.raise('Pong', event.target)`);
    await listen(api, 'pong', 'Pong', `${trace(`'pong'`)} api.events.raise('Ping', event.target)`);
    await api.post('/events', { name: 'Ping', target: target('i1') });
    await api.settled();
    expect(await traces(api)).toEqual(['ping', 'pong']);

    await listen(api, 'breed', 'Trace.CREATE', trace(`'more'`));
    await api.create('/documents', component('Trace'));
    await api.settled();
    expect((await traces(api)).filter((name) => name === 'more')).toHaveLength(16);
    expect((await api.get('/jobs/errors'))[0].error.message).toContain('more than 16 levels deep');
  });

  it('are listed and not queued in a dry run, and can be tried unsaved', async () => {
    const api = await newScope();
    await addInvoice(api, 'i1');
    await listen(api, 'now', 'Go', `${trace(`'now'`)} api.events.schedule('Later', 'PT0S')`, SYNC);
    await listen(api, 'later', 'Go', trace(`'later'`));
    expect(await api.post('/events?dryRun=true', { name: 'Go' })).toMatchObject({
      result: { handlers: ['later', 'now'] },
      runs: [{ handler: 'now' }, { phase: 'SCHEDULED', skipped: true }, { handler: 'later', skipped: true }],
    });

    const event = { name: 'Invoice.UPDATE', target: target('i1') };
    const script = `${trace(`'tried'`)}\nprint(this.name, context.action);\n${VETO}`;
    expect(await api.post('/events/try', { script, event, classHandler: true })).toMatchObject({
      outcome: 'VETOED',
      error: { line: 3 },
      runs: [{ logs: [{ message: 'i1 UPDATE' }] }],
    });
    await api.settled();
    expect([await traces(api), await api.get('/events/scheduled')]).toEqual([[], []]);
  });

  it('are refused when they could not work', async () => {
    const api = await newScope();
    for (const [handler, reason] of [
      [{ events: ['Invoce.CREATE'] }, 'Did you mean "Invoice"?'],
      [{ events: ['Invoice.SEARCH'] }, 'never happens'],
      [{ events: [] }, 'would never run'],
      [{ event: 'A' }, '"event"'],
      [{ events: ['A'], mode: 'sync' }, 'Did you mean "SYNC"?'],
      [{ events: ['A'], script: '\n\nif (' }, 'syntax error at line 3'],
      [{ events: ['A'], script: `\nimport 'absent';` }, 'bad import at line 2'],
      [{ schedule: 'every day' }, 'cron expression'],
      [{ schedule: '0 0 30 2 *' }, 'never comes'],
      [{ schedule: '0 7 * * *', timeZone: 'Mars/Olympus' }, 'time zone'],
    ] as const) {
      const { status, body } = await api.send('POST', '/eventhandlers', [
        { id: 'h', script: '', ...handler },
      ]);
      expect([status, body.message]).toEqual([400, expect.stringContaining(reason)]);
    }
    expect(await api.outcome('POST', '/events', { name: 'A', target: target('absent') })).toBe('404 F00012');
    expect(await api.outcome('POST', '/events', { name: 'A', when: 'P1D' })).toBe('400 F00000');
  });

  it('and all else here are for administrators only', async () => {
    const api = await newScope();
    await listen(api, 'h', 'A', '');
    await api.create('/libraries', library('a.js', ''));
    await api.create('/assets', { module: 'app', path: 'a.txt', content: '' });
    await api.create('/environment', { id: 'A', value: 'a' });
    const user = await api.addUser('modeller', { profiles: ['FUNCTIONAL_ADMIN'] });
    for (const [path, body] of Object.entries({
      '/eventhandlers': { id: 'mine', events: ['A'], script: '' },
      '/libraries': library('b.js', ''),
      '/assets': { path: 'b.txt', content: '' },
      '/environment': { id: 'B', value: 'b' },
    })) {
      expect((await user.send('POST', path, [body])).status).toBe(403);
      expect(await user.get(path)).toEqual([]);
    }
    for (const path of [
      '/events/scheduled',
      '/events/handlers',
      '/libraries/search',
      '/assets/app%2Fa.txt/content',
    ])
      expect((await user.send('GET', path)).status).toBe(403);
    expect((await user.send('POST', '/events', { name: 'A' })).status).toBe(403);
  });
});

describe('class handlers', () => {
  const says = (name: string, events: string[], text: string) => ({
    ...{ name, events, mode: 'SYNC' },
    script: `function () { ${trace(`'${text} ' + this.name`)} }`,
  });

  it('are inherited and overridden, and edit their target through this', async () => {
    const api = await newScope();
    const stamp = `RuleUtil.setTagValue(this, 'Note', 'stamped'); util.update(this);`;
    const handlers = [
      says('greet', ['CREATE'], 'base'),
      { name: 'stamp', events: ['CREATE'], ...SYNC, script: stamp },
    ];
    await api.defineClass('Base', { Note: 'STRING' }, { handlers });
    await api.defineClass('Heir', {}, { extends: 'Base', handlers: [says('greet', ['CREATE'], 'heir')] });
    await addInvoice(api, 'b1', {}, 'Base');
    expect(valuesOf(await addInvoice(api, 'h1', {}, 'Heir'))).toEqual({ Note: 'stamped' });
    expect(await traces(api)).toEqual(['base b1', 'heir h1']);
  });

  it('hear an event that is raised again on their component', async () => {
    const api = await newScope();
    const script = trace(`[event.name, this.name, event.object.name, event.params.a, event.params.b].join()`);
    await api.defineClass(
      'Box',
      {},
      { category: 'FOLDER', handlers: [{ name: 'note', events: ['Paid', 'Invoice.CREATE'], script }] },
    );
    await api.create('/folders', component('Box', {}, { id: 'box', name: 'box' }));
    await api.create('/eventhandlers', {
      id: 'forward',
      events: ['Invoice.Paid', 'Invoice.CREATE'],
      script: `api.events.raise(context.event, { id: 'box', category: 'FOLDER' }, { b: 2 })`,
    });
    await addInvoice(api, 'i1');
    await api.post('/events', { name: 'Paid', target: target('i1'), params: { a: 1 } });
    await api.settled();
    expect(await traces(api)).toEqual(['Invoice.CREATE,box,i1,,2', 'Paid,box,i1,1,2']);
  });

  it('are checked, and only administrators see or change them', async () => {
    const api = await newScope();
    const handlers = [says('greet', ['CREATE'], 'private')];
    await api.defineClass('Guarded', {}, { handlers });
    const user = await api.addUser('modeller', { profiles: ['FUNCTIONAL_ADMIN'] });
    const [seen] = await user.get('/documentclass/Guarded');
    expect(seen).not.toHaveProperty('handlers');
    expect((await user.send('POST', '/documentclass/Guarded', [{ ...seen, handlers }])).status).toBe(403);
    expect(JSON.stringify(await user.post('/documentclass/Guarded', [seen]))).not.toContain('private');
    expect(await api.get('/documentclass/Guarded')).toMatchObject([{ handlers }]);

    const broken = [{ ...seen, handlers: [{ ...handlers[0], script: '\n)' }] }];
    expect((await api.send('POST', '/documentclass/Guarded', broken)).body.message).toMatch(
      /Guarded.greet.*line 2/,
    );
  });
});

describe('dynamic handlers', () => {
  it('are replaced by name, listed and removed', async () => {
    const api = await newScope();
    await api.create('/libraries', library('words.ts', `export const word: string = 'second';`));
    const { status } = await execute(
      api,
      `api.events.handle('watch', 'Other', function named() { ${trace(`'first'`)} });
       api.events.handle('watch', { cls: 'Invoice', operation: 'CREATE' }, async (e: ScriptEvent) => {
         const { word } = await import('words');
         ${trace(`word + ' ' + e.target.name`)}
       });
       api.events.handle('custom', 'Custom', () => {});
       print(JSON.stringify([api.events.handlers(), api.events.handlers('Custom').length, api.events.handlers('Other')]));`,
    );
    expect(status).toBe(200);
    const watch = { name: 'watch', event: { cls: 'Invoice', operation: 'CREATE' } };
    expect(JSON.parse((await logged(api, 'once'))[0]!)).toEqual([
      [{ name: 'custom', event: 'Custom' }, watch],
      1,
      [],
    ]);
    await addInvoice(api, 'i1');
    await api.settled();

    await execute(api, `print(api.events.unhandle('watch'), api.events.unhandle('watch'))`);
    expect((await logged(api, 'once')).at(-1)).toBe('true false');
    await addInvoice(api, 'i2');
    await api.settled();
    expect(await traces(api)).toEqual(['second i1']);

    const reused = await execute(
      api,
      `api.events.handle('x', 'A', () => {});
       api.events.raise('A');
       api.events.unhandle('x');
       api.events.handle('x', 'B', (e) => ${trace('e.name')});
       api.events.raise('B');`,
    );
    expect(reused.status).toBe(200);
    await api.settled();
    expect(await traces(api)).toEqual(['B', 'second i1']);
  });

  it("refuse a closure, and the name of an administrator's handler", async () => {
    const api = await newScope();
    const closure = await execute(api, `var limit = 3;\napi.events.handle('h', 'A', () => print(limit));`);
    expect(closure.body.message).toMatch(/line 2: The handler uses "limit"/);
    expect((await execute(api, `api.events.unhandle('once')`)).body.message).toContain(
      'not made by a script',
    );
  });
});

describe('libraries and assets', () => {
  it('serve a handler that imports without awaiting, and a change is live at once', async () => {
    const api = await newScope();
    const notifier = (word: string) =>
      library('notification.js', `export function notify(to, what) ${trace(`'${word} ' + to.name + what`)}`);
    await api.create('/libraries', notifier('old'));
    await listen(
      api,
      'n',
      'Invoice.CREATE',
      `() => { import('notification').then(module => { module.notify(event.object, '!'); }); }`,
      SYNC,
    );
    await addInvoice(api, 'i1');
    await api.post(`/libraries/${at('app/notification.js')}`, [notifier('new')]);
    await addInvoice(api, 'i2');
    expect(await traces(api)).toEqual(['new i2!', 'old i1!']);
    expect(await api.get('/libraries/search?name=NOTIF')).toMatchObject([{ id: 'app/notification.js' }]);
  });

  it("serve registrations, name the author's lines, and cannot be changed so as to break them", async () => {
    const api = await newScope();
    const on = 'BEFORE CREATE DOCUMENT';
    const script = `import { check } from 'rules';\n\nconst name: string = component.name;\ncheck(name);`;
    expect((await api.sendHandler({ on, script })).body.message).toContain('There is no library "rules"');
    await api.create(
      '/libraries',
      library('rules.ts', `type N = string;\nexport function check(n: N) {\n  throw new Error(n);\n}`),
    );
    await api.addHandler({ id: 'checked', on, script });
    const { body } = await api.send('POST', '/documents', [component('Invoice')]);
    expect(body.message).toBe(
      'T00000: The handler "checked" failed at line 4: Error: Invoice (in app/rules.ts:3)',
    );

    const path = `/libraries/${at('app/rules.ts')}`;
    for (const [method, source, status, reason] of [
      ['DELETE', undefined, 409, 'would break "checked"'],
      ['POST', 'export const other = 1;', 409, 'does not export "check"'],
      ['POST', '\nexport const = 1;', 400, 'The library "app/rules.ts" has a syntax error at line 2'],
    ] as const) {
      const reply = await api.send(method, path, source && [library('rules.ts', source)]);
      expect([reply.status, reply.body.message]).toEqual([status, expect.stringContaining(reason)]);
    }
  });

  it('keep bytes out of listings, and give them to scripts and downloads', async () => {
    const api = await newScope();
    const asset = (module: string, text: string) => ({
      module,
      path: 'mail/été.txt',
      content: Buffer.from(text).toString('base64'),
    });
    await api.post('/assets', [asset('a', 'theirs'), asset('app', 'ours €')]);
    const [, listed] = await api.get('/assets/search?name=ete');
    expect(listed).toMatchObject({ id: 'app/mail/été.txt', size: 8, contentType: 'text/plain' });
    expect(listed).not.toHaveProperty('content');
    await api.post(`/assets/${at(listed.id)}`, [listed]);
    expect(await api.get(`/assets/${at(listed.id)}/content`)).toBe('ours €');

    const script = `print(api.assets.text('mail/été.txt'), api.assets.list('mail').length); api.assets.get('mail/ete.txt');`;
    const { runs, error } = await api.post('/events/try', { script, module: 'app', event: { name: 'A' } });
    expect([runs[0].logs[0].message, error.message]).toEqual([
      'ours € 2',
      expect.stringContaining('Did you mean'),
    ]);

    for (const [bad, status] of [
      [{ content: 'not base64!' }, 400],
      [{ path: '../up.txt' }, 400],
      [{ id: 'other' }, 400],
      [{ content: Buffer.alloc(8 * 1024 * 1024 + 1).toString('base64') }, 413],
    ] as const)
      expect((await api.send('POST', '/assets', [{ ...asset('b', ''), ...bad }])).status).toBe(status);
  });
});

describe('environment values', () => {
  it('reach scripts, and a secret appears nowhere else', async () => {
    const api = await newScope();
    const secret = 'k3y-of-the-ledger';
    const replies: unknown[] = [
      await api.post('/environment', [
        { id: 'URL', value: 'ledger' },
        { id: 'KEY', value: 'old', secret: true },
      ]),
    ];
    replies.push(await api.post('/environment/KEY', [{ value: secret }]));
    const misspelt = await api.send('POST', '/environment', [{ id: 'TYPO', value: secret, secrt: true }]);
    expect(misspelt.status).toBe(400);
    replies.push(misspelt.body);
    replies.push(await api.post('/environment/KEY', await api.get('/environment/KEY')));
    expect(await api.get('/environment')).toEqual([
      { id: 'KEY', secret: true },
      { id: 'URL', value: 'ledger', secret: false },
    ]);

    await addInvoice(api, 'i1');
    await listen(api, 'relay', 'Relay', `print(event.params.key); throw new Error(event.params.key);`);
    await listen(
      api,
      'leak',
      'Leak',
      `const { URL, KEY } = context.env;
       print(URL, KEY, KEY.length);
       RuleUtil.setTagValue(component, 'Note', KEY);
       util.update(component);
       api.events.raise('Relay', null, { key: KEY });
       api.events.schedule('Later', 'P1D', null, { key: KEY });
       if (event.params.fail) throw new Error(KEY);`,
      SYNC,
    );
    const event = { name: 'Leak', target: target('i1') };
    replies.push(await api.post('/events?dryRun=true', event));
    replies.push((await api.send('POST', '/events', { ...event, params: { fail: true } })).body);
    await api.post('/events', event);
    await expect.poll(() => logged(api, 'relay'), { timeout: 30_000 }).toEqual(['***']);
    for (const path of ['/handlers/runs', '/documents/i1/facts', '/events/scheduled', '/jobs/errors'])
      replies.push(await api.get(path));

    await api.addHandler({ on: 'BEFORE CREATE DOCUMENT', script: `component.name = context.env.KEY;` });
    expect((await api.post('/documents?dryRun=true', [component('Invoice')])).result[0].name).toBe('***');
    expect(await logged(api, 'leak')).toContain(`ledger *** ${secret.length}`);
    expect(JSON.stringify(replies) + shared.server.output()).not.toContain(secret);
  });
});
