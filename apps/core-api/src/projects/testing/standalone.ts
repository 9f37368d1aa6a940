import type { Project } from '#projects';
import { openApplication } from '../../application.js';
import { Operations } from '../../operations/operations.js';
import type { Settings } from '../../platform/settings.js';
import { Installation } from '../../scopes/installation.js';
import { Deployer } from '../deploy/deployer.js';
import type { TestResult } from './test-results.js';
import { TestRunner } from './test-runner.js';

/** Runs a project's tests as a build does, in a server that neither listens nor works its queue. */
export async function testOnEmptyDatabase(
  settings: Settings,
  project: Project,
  dependencies: readonly Project[],
  stop: AbortSignal,
): Promise<TestResult[]> {
  const application = await openApplication(settings);
  const { app } = application;
  try {
    await app.get(Installation).prepare();
    return await app.get(Operations).transact(await app.get(Installation).origin(), async (op) => {
      for (const dependency of dependencies) await app.get(Deployer).deploy(op, dependency);
      return app.get(TestRunner).run(op, project, stop);
    });
  } finally {
    await application.close();
  }
}
