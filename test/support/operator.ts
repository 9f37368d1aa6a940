import { expect, onTestFinished } from 'vitest';
import { spawnSepal, type Outcome } from './server.js';

/** `sepal start` on its embedded database, stopped when the test ends. */
export async function startEmbedded(dataDir: string, env: Record<string, string> = {}, args: string[] = []) {
  const sepal = spawnSepal(['start', ...args], { SEPAL_PORT: '0', SEPAL_DATA_DIR: dataDir, ...env });
  onTestFinished(() => sepal.stop());
  return { ...sepal, url: await sepal.ready() };
}

/** A command's refusal is exit code 1 and a single line. */
export function expectRefusal({ code, stderr }: Outcome, ...phrases: string[]) {
  expect(stderr).toMatch(/^.+\n$/);
  for (const phrase of phrases) expect(stderr).toContain(phrase);
  expect(code).toBe(1);
}
