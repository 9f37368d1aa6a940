import type { ScopeConfig } from '../configuration/scope-config.js';
import { requireValidSyntax } from './script-handler.js';

export interface AuthoredScript {
  /** For messages: the handler's id. */
  name: string;
  source: string;
  /** The project whose libraries its imports search first. */
  module?: string;
}

/** Refuses a script that could not run, with its line in `details.line`. */
export function checkScript(_config: ScopeConfig, { name, source }: AuthoredScript): void {
  requireValidSyntax(name, source);
}
