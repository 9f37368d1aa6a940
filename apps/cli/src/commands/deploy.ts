import { describePlan, type Plan } from '#core-api/automation/projects/deploy/plan';
import type { DryRunReport } from '#core-api/engine/operations/operations';
import { defaultNameOf, pack, readProjectFolder } from '#projects';
import { StartupError } from '#runtime';
import type { RemoteOptions } from '../remote-options.js';
import { Remote } from '../remote.js';

export async function run(folder: string, options: RemoteOptions & { dryRun: boolean }): Promise<void> {
  const project = { name: defaultNameOf(folder), files: pack(await readProjectFolder(folder)) };
  const plan = await Remote.use(options, async (remote) => {
    if (!options.dryRun) return remote.post<Plan>('/projects/deploy', project);
    const { result, error } = await remote.post<DryRunReport<Plan>>('/projects/deploy?dryRun=true', project);
    if (!result) throw new StartupError(error?.message);
    return result;
  });
  const outcome = options.dryRun
    ? 'This was a dry run: nothing was changed.'
    : `Deployed ${plan.project} to the scope ${options.scope}.`;
  process.stdout.write(`${[...describePlan(plan), outcome].join('\n')}\n`);
}
