import {
  type Component,
  type ComponentClass,
  failed,
  Model,
  quote,
  SepalError,
  type TagClass,
  tagValues,
  valueKey,
} from '#domain';
import type { Entry } from '#sheets';
import { errorFrom, type Remote } from '../remote.js';
import { findFile, type Folders, type LocalFile, uploadOf } from './attachments.js';

export type RowResult = { line: number; id: string } & (
  | { outcome: 'created'; document?: Component }
  | { outcome: 'existing' }
  | { outcome: 'refused'; reason: string }
);

export interface ImportPlan {
  model: Model;
  classId: string;
  folders: Folders;
  dryRun: boolean;
}

interface Prepared {
  entry: Entry;
  file?: LocalFile & { uploadId: string };
}

interface DryRun {
  outcome: 'OK' | 'VETOED' | 'FAILED';
  result?: Component[];
  error?: unknown;
}

interface SearchReply {
  results: { id: string; fields?: { name: string; value?: string }[] }[];
}

const BATCH_ROWS = 50;
/** Uploads expire, so those that wait for their batch are kept few. */
const BATCH_FILE_BYTES = 100 * 1024 * 1024;

/** A document class, the classes that it extends, and the tag classes. */
export async function fetchModel(remote: Remote, classId: string): Promise<Model> {
  const classes: ComponentClass[] = [];
  let next: string | undefined = classId;
  while (next !== undefined && !classes.some(({ id }) => id === next)) {
    const found: ComponentClass[] = await remote.get(`/documentclass/${encodeURIComponent(next)}`);
    classes.push(...found);
    next = found[0]?.extends;
  }
  const model = new Model({ classes, tagClasses: await remote.get<TagClass[]>('/tagclass') });
  model.classFor('DOCUMENT', classId);
  return model;
}

/** The server's refusal concerns one row or batch. Anything else ends the import. */
function refusalOf(error: unknown): SepalError {
  if (error instanceof SepalError) return error;
  throw error;
}

/** Creates the documents of a sheet in its order, and tells what became of each row. */
export class Importer {
  private batch: Prepared[] = [];
  /** The line that has each unique value. A dry run stores nothing, so the server cannot compare its batches. */
  private readonly uniqueLines = new Map<string, number>();

  constructor(
    private readonly remote: Remote,
    private readonly plan: ImportPlan,
    private readonly report: (result: RowResult) => void,
  ) {}

  async run(entries: Entry[]): Promise<void> {
    for (let start = 0; start < entries.length; start += BATCH_ROWS) {
      const slice = entries.slice(start, start + BATCH_ROWS);
      const stored = await this.storedClasses(slice.filter(({ problems }) => problems.length === 0));
      for (const entry of slice) await this.take(entry, stored.get(entry.id));
      await this.flush();
    }
  }

  /** Asking first spares a second run its uploads, and handlers that would take a row for a duplicate. */
  private async storedClasses(entries: Entry[]): Promise<Map<string, string | undefined>> {
    if (entries.length === 0) return new Map();
    const request = {
      selectClause: { fields: ['classid'] },
      filterClauses: [
        {
          type: 'AndClause',
          criteria: [{ name: 'id', operator: 'EQUALS_TO', values: entries.map(({ id }) => id) }],
        },
      ],
      max: entries.length,
    };
    const reply = await this.remote.post<SearchReply>('/documents/search', request).catch(refusalOf);
    // Without an answer, the creation itself tells which ids are taken.
    if (reply instanceof SepalError) return new Map();
    return new Map(
      reply.results.map(({ id, fields }) => [id, fields?.find(({ name }) => name === 'classid')?.value]),
    );
  }

  private async take(entry: Entry, storedClass: string | undefined): Promise<void> {
    if (entry.problems.length > 0) this.refuse(entry, entry.problems.join(' '));
    else if (storedClass === this.plan.classId)
      this.report({ line: entry.line, id: entry.id, outcome: 'existing' });
    else if (storedClass !== undefined) {
      this.refuse(entry, `A document of the class ${quote(storedClass)} has this id. Give the row another.`);
    } else {
      const prepared = await this.prepare(entry).catch(refusalOf);
      if (prepared instanceof SepalError) this.refuse(entry, prepared.reason);
      else this.batch.push(prepared);
      if (this.batch.reduce((bytes, { file }) => bytes + (file?.size ?? 0), 0) > BATCH_FILE_BYTES)
        await this.flush();
    }
  }

  private async prepare(entry: Entry): Promise<Prepared> {
    if (entry.file === undefined) return { entry };
    const file = await findFile(entry.file, this.plan.folders);
    const { id } = await this.remote.json<{ id: string }>('POST', '/files/tmp', uploadOf(file));
    return { entry, file: { ...file, uploadId: id } };
  }

  private async flush(): Promise<void> {
    const batch = this.batch.splice(0);
    if (batch.length > 0) await this.create(batch);
  }

  private async create(batch: Prepared[]): Promise<void> {
    const created = await this.send(batch).catch(refusalOf);
    if (created instanceof SepalError && batch.length > 1) {
      // Halving the batch would run the handlers of its good rows many times over.
      for (const prepared of batch) await this.create([prepared]);
      return;
    }
    for (const [at, { entry, file }] of batch.entries()) {
      if (created instanceof SepalError) this.reportRefusal(entry, created);
      else this.reportCreation(entry, created[at]);
      if (file && (this.plan.dryRun || created instanceof SepalError)) {
        await this.remote.call('DELETE', `/files/tmp/${encodeURIComponent(file.uploadId)}`).catch(refusalOf);
      }
    }
  }

  private async send(batch: Prepared[]): Promise<Component[]> {
    const documents = batch.map(({ entry: { id, name, tags }, file }) => ({
      id,
      name: name ?? file?.name,
      data: { classId: this.plan.classId },
      tags,
      files: file && [{ id: file.uploadId, name: file.name }],
    }));
    if (!this.plan.dryRun) return this.remote.post('/documents', documents);
    const {
      outcome,
      result = [],
      error,
    } = await this.remote.post<DryRun>('/documents?dryRun=true', documents);
    if (outcome === 'OK') return result;
    throw errorFrom(error, 422) ?? failed('T00000', `The dry run ended as ${outcome}.`);
  }

  private reportCreation(entry: Entry, document: Component | undefined): void {
    const { model, classId, dryRun } = this.plan;
    const values = [...(dryRun ? model.uniqueTags(classId).keys() : [])].flatMap((tag) =>
      tagValues(document ?? { tags: [] }, tag).map((value) => ({
        tag,
        value,
        key: `${tag} ${valueKey(model.tagClasses.get(tag)?.type ?? 'STRING', value)}`,
      })),
    );
    const taken = values.find(({ key }) => this.uniqueLines.has(key));
    if (taken) {
      const line = String(this.uniqueLines.get(taken.key));
      this.refuse(
        entry,
        `The tag ${quote(taken.tag)} is unique, and line ${line} has ${quote(taken.value)} too.`,
      );
      return;
    }
    for (const { key } of values) this.uniqueLines.set(key, entry.line);
    this.report({ line: entry.line, id: entry.id, outcome: 'created', document });
  }

  private reportRefusal(entry: Entry, { code, message, reason, details: { handler } }: SepalError): void {
    // A handler may run into a taken id of its own, which does not make this row a stored one.
    if (code === 'T00108' && handler === undefined && reason.includes(quote(entry.id))) {
      this.report({ line: entry.line, id: entry.id, outcome: 'existing' });
    } else {
      this.refuse(entry, handler === undefined ? message : `${message} (handler ${quote(handler)})`);
    }
  }

  private refuse({ line, id }: Entry, reason: string): void {
    this.report({ line, id, outcome: 'refused', reason });
  }
}
