import type { Project, TestResult } from '#projects';
import { Installation } from './app/scopes/installation.js';
import { openApplication } from './application.js';
import { Deployer } from './automation/projects/deploy/deployer.js';
import { TestRunner } from './automation/projects/testing/test-runner.js';
import { Operations } from './engine/operations/operations.js';
import type { Settings } from './platform/settings.js';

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
