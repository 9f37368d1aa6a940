import { realpath } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { quote, SepalError } from '#domain';
import { StartupError } from '#runtime';
import { readSheet, readSheetBytes, type SheetOptions } from '#sheets';
import type { RemoteOptions } from '../remote-options.js';
import { Remote } from '../remote.js';
import { fetchModel, Importer } from './importer.js';
import { oneLine, Report } from './report.js';

export interface ImportOptions extends RemoteOptions, SheetOptions {
  class: string;
  filesWithin?: string;
  dryRun?: boolean;
  json?: boolean;
}

/** Resolves to false when a row was refused. */
export async function runImport(path: string, options: ImportOptions): Promise<boolean> {
  const { class: classId, dryRun = false } = options;
  const bytes = await readSheetBytes(path);
  const sheet = dirname(resolve(path));
  const allowed = await realpath(options.filesWithin ?? sheet).catch(() => {
    throw new StartupError(`--files-within ${quote(options.filesWithin)} is not a folder.`);
  });

  return Remote.use(options, async (remote) => {
    const model = await fetchModel(remote, classId).catch((error: unknown) => {
      if (!(error instanceof SepalError)) throw error;
      throw new StartupError(
        `Cannot read --class ${quote(classId)} in the scope ${quote(options.scope)}. ${error.message}`,
      );
    });
    const entries = readSheet(bytes, model, classId, options, (note) => console.error(oneLine(note)));
    if (entries.length === 0) console.error('The sheet has no rows under its header.');

    const report = new Report(entries.length, options);
    try {
      const plan = { model, classId, dryRun, folders: { sheet, allowed } };
      await new Importer(remote, plan, (result) => report.add(result)).run(entries);
    } finally {
      report.finish();
    }
    return !report.anyRefused;
  });
}
