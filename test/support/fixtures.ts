import { buffer } from 'node:stream/consumers';
import { fromBuffer, type Entry, type ZipFile } from 'yauzl';
import { PERMISSIONS } from '#domain';
import { component, form, type Api, type Tags } from './api.js';

export const VETO = "throw ExceptionBuilder.createFunctionalException(FunctionalErrorCode.F00039, 'No');";

export const ref = (id: string, category = 'DOCUMENT') => ({ id, category });
export const idsOf = (items: { id: string }[]) => items.map(({ id }) => id);
export const namesOf = (items: { name: string }[]) => items.map(({ name }) => name);

export const allow = (principal: string, ...permission: string[]) => ({
  principal,
  permission,
  grant: 'ALLOW',
});

/** Every permission but these. */
export const allBut = (...lacking: string[]) =>
  PERMISSIONS.filter((permission) => !lacking.includes(permission));

/** Adds `acl-open`, under which everyone may do everything, and gives the `data` of a class that uses it. */
export async function openAcl(admin: Api) {
  await admin.create('/acl', { id: 'acl-open', entries: [allow('*', ...PERMISSIONS)] });
  return { data: { ACL: 'acl-open' } };
}

export interface DocumentOptions {
  classId?: string;
  ACL?: string;
  tags?: Tags;
  files?: Record<string, string | Uint8Array>;
}

/** A document whose name is its id. */
export async function addDocument(api: Api, id: string, options: DocumentOptions = {}) {
  const { classId = 'Document', ACL, tags, files } = options;
  const document = component(classId, tags, { id, name: id, data: { classId, ACL } });
  if (!files) return api.create('/documents', document);
  return (await api.post('/documents/unique', form(files, document)))[0];
}

export const read = async (api: Api, path: string) => (await api.get(path))[0];

/** Reads a component, changes it and posts it back, as clients do. Answers the outcome. */
export async function edit(api: Api, path: string, change: (stored: any) => unknown) {
  const stored = await read(api, path);
  change(stored);
  return api.outcome('POST', path, [stored]);
}

export const setStatus = (api: Api, path: string, status: string) =>
  edit(api, path, ({ data }) => (data.status = status));

export const actionsOn = async (api: Api, path: string): Promise<string[]> =>
  (await api.get(`${path}/facts`)).map(({ action }: { action: string }) => action);

/** A reply's bytes, which `Api.send` would decode. */
export async function download(api: Api, path: string, init: RequestInit = {}) {
  const response = await fetch(`${api.url}/rest${path}`, {
    ...init,
    headers: { token: api.token, ...(init.headers as object) },
  });
  return {
    status: response.status,
    headers: response.headers,
    bytes: Buffer.from(await response.arrayBuffer()),
  };
}

/** The text of each entry by path. yauzl refuses a path that could leave the folder. */
export async function unzip(bytes: Buffer): Promise<Record<string, string>> {
  const zip = await new Promise<ZipFile>((resolve, reject) => {
    fromBuffer(bytes, { lazyEntries: true, strictFileNames: true }, (error, opened) => {
      if (error) reject(error);
      else resolve(opened);
    });
  });
  const texts: Record<string, string> = {};
  return new Promise((resolve, reject) => {
    zip.on('error', reject).on('end', () => {
      resolve(texts);
    });
    zip.on('entry', (entry: Entry) => {
      zip.openReadStream(entry, (error, stream) => {
        if (error) reject(error);
        else
          buffer(stream).then((content) => {
            texts[entry.fileName] = content.toString();
            zip.readEntry();
          }, reject);
      });
    });
    zip.readEntry();
  });
}

/** Runs a script once on the real sandbox, and answers what it logged. */
export async function runScript(admin: Api, script: string): Promise<string[]> {
  const handler = await admin.addHandler({ on: 'AFTER CREATE TAG_CATEGORY', script });
  await admin.create('/tagcategory', { id: handler });
  await admin.delete(`/documents/${handler}`);
  const [run] = await admin.runs({ handler });
  return run.logs.map(({ message }: { message: string }) => message);
}
