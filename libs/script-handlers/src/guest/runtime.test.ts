import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { absent } from '#domain';
import { invoice, useSandbox } from '../../test/harness.js';

const { run, evaluate } = useSandbox();

const task = {
  ...invoice,
  category: 'TASK',
  files: undefined,
  assignee: 'clerk',
  attachments: [{ id: 'Scan', category: 'DOCUMENT', componentIds: ['inv-1'] }],
};
const onTask = { objectType: 'TASK', component: task } as const;
const stored = (_category: string, components: any[]) =>
  components.map((given) => ({
    id: 'new-1',
    ...given,
    data: { ...given.data, version: (given.data.version ?? 0) + 1 },
  }));

describe('the component', () => {
  it.each([
    [
      `[component.getName(), component.name, component.data.classId, component.getClassId().getValue()]`,
      ['Invoice 1', 'Invoice 1', 'Invoice', 'Invoice'],
    ],
    [
      `[component instanceof Document, component.getData().getCreationDate().getTime()]`,
      [true, 1770624930250],
    ],
    [
      `'' + RuleUtil.getTagValue(component, 'No') + RuleUtil.getTagValues(component, 'No') + component.getVersionLabel() + context.getOld()`,
      'nullnullnullnull',
    ],
    [`'' + RuleUtil.getTagValues(component, 'Sites')`, '[Lyon, Oslo]'],
    [
      `[component.getTags().getTags().size(), component.tags.length, component.tags[1].value.get(1)]`,
      [2, 2, 'Oslo'],
    ],
    [
      `[component.getId() === new Id('inv-1'), component.getId() == 'inv-1', 'inv-1'.equals(component.id), '' + component.id]`,
      [true, true, true, 'inv-1'],
    ],
    [
      `[RuleUtil.getStatus(component) === Status.NEW, Status.NEW.name(), Status.valueOf('VALID'), typeof 'text'.name]`,
      [true, 'NEW', 'VALID', 'undefined'],
    ],
    [
      `[context.getUser().getValue(), context.getScope(), context.getPhase(), context.action, context.getComponents().get(0) === component]`,
      ['clerk', 'acme', 'BEFORE', 'CREATE', true],
    ],
    [`[RuleUtil.getClassId(new Task()), typeof request]`, ['', 'undefined']],
  ])('%s', async (expression, expected) => {
    expect(await evaluate(`return ${expression}`)).toEqual(expected);
  });

  it('comes back only when it was changed', async () => {
    const source = `component.getTags(); RuleUtil.setTagValue(component, 'Amount', '120.50');`;
    expect(await run(source)).toEqual({ logs: [], calls: [] });
  });

  it('comes back with edits made by methods, properties and live lists, and is otherwise whole', async () => {
    const { component } = await run(`
      component.name = 'Renamed';
      component.data.ACL = 'acl-board';
      RuleUtil.setStatus(component, Status.VALID);
      RuleUtil.getTagValues(component, 'Sites').remove('Lyon');
      util.addTagValues(component, 'Sites', ['Bern', 7]);
      RuleUtil.setTagValue(component, 'Amount', null);
      component.getTags().getTags().add(TagBuilder.name('Due').value(new Date(5)).readonly(true).build());
      component.tags.push({ name: 'Plain', value: 'x' });`);
    expect(component).toEqual({
      ...invoice,
      name: 'Renamed',
      data: { ...invoice.data, ACL: 'acl-board', status: 'VALID' },
      tags: [
        { name: 'Amount', value: [], readOnly: false },
        { name: 'Sites', value: ['Oslo', 'Bern', '7'], readOnly: false },
        { name: 'Due', value: ['5'], readOnly: true },
        { name: 'Plain', value: ['x'], readOnly: false },
      ],
    });
  });

  it('carries any text unchanged', async () => {
    const property = fc.asyncProperty(fc.string({ unit: 'binary' }), async (text) => {
      const name = `${text}\n\u2028`.repeat(3000);
      const result = await run(`component.name += '.'`, { operation: { component: { ...invoice, name } } });
      expect(result.component).toMatchObject({ name: `${name}.` });
    });
    await fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it('has the answer being given, with its reasons and parameters', async () => {
    const answer = { id: 'Reject', tags: [{ name: 'Why', value: ['late'], readOnly: false }], notify: true };
    const body = `return [RuleUtil.getAnswerId(component), RuleUtil.getTagValue(context.getAnswer(), 'Why'), component.getAnswer().getParameter('notify')]`;
    expect(await evaluate(body, { operation: { ...onTask, answer } })).toEqual(['Reject', 'late', true]);
  });
});

describe('vetoes and logs', () => {
  it.each([
    [
      `createFunctionalException(FunctionalErrorCode.F00039, 'Over {} €\\non {}', 100, component.getId(), new Error('why'))`,
      'functional',
      'F00039',
      'Over 100 €\non inv-1',
    ],
    [
      `createFunctionalException(FunctionalErrorCode.F00033)`,
      'functional',
      'F00033',
      'A mandatory tag is missing.',
    ],
    [`createFunctionalException('No code')`, 'functional', 'F00039', 'No code'],
    [`createTechnicalException(TechnicalErrorCode.T00001, 'a\\0b')`, 'technical', 'T00001', 'a\ufffdb'],
  ])('%s', async (call, kind, code, message) => {
    const { error, component } = await run(`component.setName('x');\nthrow ExceptionBuilder.${call};`);
    expect(error).toMatchObject({ kind, code, message, line: 2 });
    expect(component).toBeUndefined();
  });

  it('keeps a veto from an async function that nothing awaits', async () => {
    const { error } = await run(
      `(async () => { throw ExceptionBuilder.createFunctionalException('F00039', 'No'); })()`,
    );
    expect(error).toMatchObject({ kind: 'functional', code: 'F00039', message: 'No' });
  });

  it('formats and cleans log lines', async () => {
    const { logs } = await run(`logger.debug('{} of {} \\\\{}', component.getId(), { n: 1 });
      logger.error('Failed', new Error('why'));
      console.log('%s:', 'list', [1], undefined);
      console.warn('a\\0b\\ud800');
      RuleUtil.log('rule');`);
    expect(logs.map(({ level, message }) => `${level} ${message}`)).toEqual([
      'DEBUG inv-1 of {"n":1} {}',
      'ERROR Failed Error: why (line 2)',
      'INFO list: [1] undefined',
      'WARN a\ufffdb\ufffd',
      'INFO [Drools] rule',
    ]);
  });
});

describe('services', () => {
  it('write the id and the version back, so that one object can be stored again and again', async () => {
    const { calls, error } = await run(
      `var folder = ComponentBuilder.folder().classId('Box').name('A').tag('Year', 2026).build();
       var year = folder.getTags().get(0);
       util.create(folder);
       util.update(folder);
       year.setValue(['2027']);
       util.getFolderService().update([folder]);`,
      { host: { createComponents: stored, updateComponents: stored } },
    );
    expect(error).toBeUndefined();
    expect(
      calls.map(([method, , [folder]]) => [method, folder.id, folder.data.version, folder.tags[0].value]),
    ).toEqual([
      ['createComponents', undefined, undefined, ['2026']],
      ['updateComponents', 'new-1', 1, ['2026']],
      ['updateComponents', 'new-1', 2, ['2027']],
    ]);
  });

  it('throw errors that can be caught, and that keep their status when they are not', async () => {
    const host = { getComponents: () => Promise.reject(absent('F00012', 'No {} document.')) };
    const get = `util.getDocumentService().get(['x'])`;
    const body = `try { ${get} } catch (e) { return [e.getCode() == FunctionalErrorCode.F00012, e.getMessage(), '' + e, e instanceof java.lang.Exception] }`;
    expect(await evaluate(body, { host })).toEqual([
      true,
      'F00012: No {} document.',
      'FunctionalException: F00012: No {} document.',
      true,
    ]);
    expect((await run(`\n${get}`, { host })).error).toMatchObject({
      kind: 'service',
      code: 'F00012',
      status: 404,
      message: 'No {} document.',
      line: 2,
    });
  });

  const reference = { id: 'inv-1', category: 'DOCUMENT' };
  it.each([
    [
      `util.getService(component).delete(Ids.of('a', new Id('b')))`,
      ['deleteComponents', 'DOCUMENT', ['a', 'b']],
    ],
    [`util.getDocumentService().deleteFiles(component.getId(), ['f-1'])`, ['deleteFiles', 'inv-1', ['f-1']]],
    [
      `util.getFolderService().addChildren('box', [ReferenceBuilder.from(component)])`,
      ['addChildren', 'box', [reference], false],
    ],
    [
      `util.getFolderService().replaceChildren('box', [component])`,
      ['addChildren', 'box', [reference], true],
    ],
    [
      `util.getFolderService().deleteChildren('box', Sets.newHashSet(component))`,
      ['deleteChildren', 'box', [reference]],
    ],
    [`util.getTaskService().answer(['t'], new Answer('Approve'))`, ['answerTasks', ['t'], { id: 'Approve' }]],
    [`util.getTaskService().assign(['t'], context.getUser())`, ['assignTasks', ['t'], 'clerk']],
    [`util.getVersionService().deleteVersions('d')`, ['deleteVersions', 'd', null]],
    [`util.getVersionService().getVersions('d').getVersions()`, ['getVersions', 'd']],
    [
      `util.getReservationService().reserve([new ComponentReference('inv-1', Category.DOCUMENT)])`,
      ['reserve', [reference]],
    ],
    [`util.getClassService(component).getAll()`, ['getDefinitions', 'DOCUMENT_CLASS', null]],
    [`util.getAclService().getForComponent(component)`, ['getAclOf', reference]],
    [`util.getGroupService().search('fin')`, ['searchIdentities', 'GROUP', 'fin']],
    [
      `var u = new User(); u.setId('u'); u.setPassword('p'); util.getUserService().create(u)`,
      ['createDefinitions', 'USER', [{ id: 'u', password: 'p' }]],
    ],
    [`util.getText(component)`, ['getText', 'inv-1', ['f-1']]],
    [`context.setReplyHeader('X-Count', 3)`, ['setReplyHeader', 'X-Count', '3']],
  ])('%s', async (source, call) => {
    expect(await run(source)).toEqual({ logs: [], calls: [call] });
  });

  it('name an argument that is wrong, before any call', async () => {
    const { error, calls } = await run(`util.getFolderService().create([component])`);
    expect(error?.message).toContain('Expected a component of the category FOLDER, but got DOCUMENT');
    expect(calls).toEqual([]);
  });

  it('change a class, and drop the tags that it does not declare', async () => {
    const { component } = await run(`util.changeClass(component, 'Receipt')`, {
      host: { tagNamesOf: () => ['Amount', 'Shop'] },
    });
    expect(component).toMatchObject({ data: { classId: 'Receipt' }, tags: [{ name: 'Amount' }] });
  });

  it('store facts, and read attachments and users', async () => {
    const host = {
      createFact: (fact: object) => fact,
      getComponents: () => [invoice],
      getIdentities: () => [{ id: 'u', profiles: ['ADMIN'] }],
    };
    const body = `const users = util.getUserService();
      return [
        util.createFact(FactBuilder.with(component).action('SEEN').field('By', context.getUser()).build()),
        util.getAttachments(component).get(0).getFiles().get(0).getName(),
        users.get('u', true).getProfiles().contains('ADMIN'), users.get(['u'], true).size()];`;
    const fact = {
      objectId: 'inv-1',
      objectType: 'TASK',
      action: 'SEEN',
      updatedFields: [{ name: 'By', value: 'clerk' }],
    };
    expect(await evaluate(body, { operation: onTask, host })).toEqual([fact, 'note.txt', true, 1]);
  });

  it('read and write the content of files', async () => {
    const { calls, error } = await run(
      `var text = new String(component.getFiles().get(0).getContent().getInputStream().readAllBytes(), 'UTF-8');
       var file = new DocumentFile();
       file.setName('copy.txt');
       file.setContent(new javax.activation.DataHandler(new javax.mail.util.ByteArrayDataSource((text + '!').getBytes(), 'text/plain')));
       util.getDocumentService().addFiles(component.getId(), [file], false);`,
      { host: { getFileContent: () => Buffer.from('été').toString('base64'), addFiles: () => invoice } },
    );
    expect(error).toBeUndefined();
    expect(calls).toEqual([
      ['getFileContent', 'inv-1', 'f-1'],
      [
        'addFiles',
        'inv-1',
        [{ name: 'copy.txt', formatCode: 'text/plain', content: Buffer.from('été!').toString('base64') }],
        false,
      ],
    ]);
  });

  it.each([
    [
      'TAG_CLASS',
      'getTagClassService()',
      {
        type: 'CHOICELIST',
        searchable: false,
        pattern: null,
        colour: { a: [1] },
        allowedValues: [{ symbolicName: 'A', icon: 'x' }],
      },
    ],
    [
      'DOCUMENT_CLASS',
      'getClassService(component)',
      {
        category: 'DOCUMENT',
        data: { ACL: 'a', more: 1 },
        tagReferences: [{ tagName: 'T', mandatory: false, access: [] }],
        tagCategories: [],
      },
    ],
    [
      'ACL',
      'getAclService()',
      { rules: [], entries: [{ principal: '*', permission: ['READ'], grant: 'ALLOW' }] },
    ],
  ])('lose nothing of a %s', async (type, service, fields) => {
    const definition = { id: 'x', ...fields };
    const { calls } = await run(`util.${service}.update(util.${service}.get(['x']))`, {
      host: { getDefinitions: () => [definition] },
    });
    expect(calls[1]).toEqual(['updateDefinitions', type, [definition]]);
  });
});

describe('search', () => {
  const type = (name: string) => `com.flower.docs.domain.search.${name}`;
  const response = {
    found: 2,
    results: ['a', 'b'].map((id) => ({ id, fields: [{ name: 'name', value: id.toUpperCase() }] })),
  };

  it('sends what the builders made as REST JSON, and reads the response', async () => {
    const { calls, logs } = await run(
      `var dates = CriterionBuilder.field(FlowerFields.CREATION_DATE).operator(Operators.BETWEEN).type(Types.TIMESTAMP);
       dates.value(new Date(1)); dates.value(new Date(2));
       var clause = FilterClauseBuilder.or().criterion(dates.build()).filter(FilterClauseBuilder.and().build()).build();
       var request = SearchRequestBuilder.init().filter(clause).display('name').order(new OrderClause('name', Types.STRING, false)).max(5).build();
       var response = util.getTaskService().search(request);
       logger.info('{} {}', response.getFound(), response.getResults().get(1).getFieldValue('name'));`,
      { host: { search: () => response } },
    );
    const criteria = [{ name: 'creationDate', operator: 'BETWEEN', type: 'TIMESTAMP', values: ['1', '2'] }];
    const request = {
      selectClause: { fields: ['name'] },
      filterClauses: [{ type: type('OrClause'), criteria, clauses: [{ type: type('AndClause') }] }],
      orderClauses: [{ name: 'name', type: 'STRING', ascending: false }],
      max: 5,
    };
    expect(calls).toEqual([['search', 'TASK', request, false]]);
    expect(logs[0]?.message).toBe('2 B');
  });

  it("gives back edits to a search's request and response", async () => {
    const request = { filterClauses: [{ '@class': 'OrClause', filterClauses: [{}] }], max: 3 };
    const result = await run(
      `if (request.getFilterClauses().get(0) instanceof OrClause) request.getFilterClauses().add(new AndClause());
       response.getResults().removeIf((row) => row.getId() == 'a');
       response.setFound(1);`,
      { operation: { action: 'SEARCH', component: undefined, request, response } },
    );
    const and = { type: type('AndClause') };
    expect(result.request).toEqual({ filterClauses: [{ type: 'OrClause', clauses: [and] }, and], max: 3 });
    expect(result.response).toEqual({ found: 1, results: [response.results[1]] });
  });
});
