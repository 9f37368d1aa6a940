import { createHash } from 'node:crypto';
import { placeIn, type ProjectItem, withUnixNewlines } from '#projects';
import type { ScopeConfig } from '../../engine/configuration/scope-config.js';
import { DEPLOYMENTS, type ScriptOrigin } from './deployments.js';

function checksumOf(source: string): string {
  return createHash('sha256').update(withUnixNewlines(source)).digest('base64');
}

/** A library is left out: its id is its path already. */
export function originsOf(items: readonly ProjectItem[]): ScriptOrigin[] {
  return items
    .filter(({ kind }) => kind !== 'library')
    .flatMap(({ id, scripts = [] }) =>
      [...scripts].map(([suffix, { text, span }]) => ({
        name: id + suffix,
        checksum: checksumOf(text),
        ...span,
      })),
    );
}

/** A script's line as `model/cap.hdl.yaml:7`, if a project deployed the script as it is now. */
export function placeInProject(
  config: ScopeConfig,
  { name, source }: { name: string; source: string },
  line: number | undefined,
): string | undefined {
  const origin = config
    .all(DEPLOYMENTS)
    .flatMap(({ scripts = [] }) => scripts)
    .find((candidate) => candidate.name === name && candidate.checksum === checksumOf(source));
  if (!origin || line === undefined) return undefined;
  return `${origin.file}:${placeIn(origin, line).line}`;
}
