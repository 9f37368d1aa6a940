import type { QueryConfig } from 'pg';

const names = new Map<string, string>();

/** Named, so that each connection parses and plans it once. */
export function constant(text: string, values: unknown[] = []): QueryConfig {
  let name = names.get(text);
  if (!name) names.set(text, (name = `s${names.size}`));
  return { name, text, values };
}

export const BEGIN = constant('BEGIN');
export const COMMIT = constant('COMMIT');
