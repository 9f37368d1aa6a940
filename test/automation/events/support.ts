import { component, type Api, type Tags } from '../../support/api.js';

export const target = (id: string, category = 'DOCUMENT') => ({ id, category });

export async function withInvoices(api: Api): Promise<Api> {
  await api.defineClass('Invoice', { Note: 'STRING' });
  await api.defineClass('Trace');
  return api;
}

export const addInvoice = (api: Api, id: string, tags: Tags = {}, classId = 'Invoice') =>
  api.create('/documents', component(classId, tags, { id, name: id }));

export const listen = (api: Api, id: string, event: string, script: string, rest: object = {}) =>
  api.create('/eventhandlers', { id, events: [event], script, ...rest });

/** A statement that stores a document with this name, so that a run's effects can be counted. */
export const trace = (name: string) =>
  `{ const trace = ComponentBuilder.document().classId('Trace').build(); trace.setName(${name}); util.create(trace); }`;

export async function traces(api: Api): Promise<string[]> {
  const { results } = await api.post('/documents/search', {
    filterClauses: [{ criteria: [{ name: 'classid', operator: 'EQUALS_TO', values: ['Trace'] }] }],
    max: 1000,
  });
  return results.map(({ fields }: any) => fields.find(({ name }: any) => name === 'name').value).sort();
}

/** Runs a script once, for real. */
export async function execute(api: Api, script: string, on?: object) {
  await listen(api, 'once', 'Once', script, { mode: 'SYNC' });
  const reply = await api.send('POST', '/events', { name: 'Once', target: on });
  await api.delete('/eventhandlers/once');
  return reply;
}

/** What a handler has logged, oldest run first. */
export async function logged(api: Api, handler: string): Promise<string[]> {
  return (await api.runs({ handler }))
    .reverse()
    .flatMap(({ logs }) => logs.map(({ message }: any) => message));
}
