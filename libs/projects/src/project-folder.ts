import { mkdir, readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { StartupError } from '#runtime';
import {
  belongsToProject,
  checkPath,
  checkProjectSize,
  isLitter,
  PROJECT_FOLDERS,
  SETTINGS_FILES,
} from './layout.js';
import type { ProjectFiles } from './project.js';

async function namesIn(folder: string): Promise<string[]> {
  return readdir(folder).catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
    throw error;
  });
}

/** The name of a project whose settings give none. */
export function defaultNameOf(folder: string): string {
  return basename(resolve(folder)).replace(/[^\w-]+/g, '-');
}

export async function readProjectFolder(folder: string): Promise<ProjectFiles> {
  const top = await namesIn(folder);
  if (!top.some((name) => SETTINGS_FILES.includes(name)))
    throw new StartupError(
      `There is no settings.yaml in ${resolve(folder)}. Name a project's folder, or make one with sepal init.`,
    );

  const files = new Map<string, Buffer>();
  let bytes = 0;
  const visit = async (path: string): Promise<void> => {
    const entry = await stat(join(folder, path));
    if (entry.isDirectory()) {
      for (const name of await namesIn(join(folder, path)))
        if (!isLitter(name)) await visit(`${path}/${name}`);
    } else if (entry.isFile() && belongsToProject(path)) {
      checkProjectSize(files.size + 1, (bytes += entry.size));
      files.set(path, await readFile(join(folder, path)));
    }
  };
  for (const name of top) if ([...SETTINGS_FILES, ...PROJECT_FOLDERS].includes(name)) await visit(name);
  return files;
}

/** Replaces no file. */
export async function writeProjectFolder(folder: string, files: ProjectFiles): Promise<void> {
  const present = await namesIn(folder);
  for (const path of files.keys()) {
    checkPath(path);
    const taken = present.find((name) => name === path.split('/')[0]);
    if (taken) throw new StartupError(`${join(folder, taken)} already exists. Name an empty folder.`);
  }
  for (const [path, bytes] of files) {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), bytes, { flag: 'wx' });
  }
}
