import { type PackedFiles, unpack, writeProjectFolder } from '#projects';
import type { RemoteOptions } from '../remote-options.js';
import { Remote } from '../remote.js';

export async function run(folder: string, options: RemoteOptions): Promise<void> {
  const exported = await Remote.use(options, (remote) =>
    remote.get<{ files: PackedFiles; leftOut: string[] }>('/projects/export'),
  );
  const files = unpack(exported.files);
  await writeProjectFolder(folder, files);
  for (const item of exported.leftOut)
    process.stderr.write(`Left out the ${item}: a project ignores such a path.\n`);
  process.stdout.write(
    `Wrote the scope ${options.scope} to ${folder}: ${files.size} files, without secrets.\n`,
  );
}
