import { conflict, type Library, quote, SepalError } from '#domain';
import { checkLibrary, ScriptFault } from '#script-handlers';
import type { ScopeConfig } from '../../engine/configuration/scope-config.js';
import type { Operation } from '../../engine/operations/operation.js';
import type { Transaction } from '../../engine/operations/transaction.js';
import { REGISTRATIONS } from '../../engine/pipeline/registration.js';
import { type AuthoredScript, checkScript, LIBRARIES, librariesOf, refusalOf } from './linking.js';

/** Where scripts are kept. A feature that keeps more adds its own, so that no library change breaks them. */
export const SCRIPT_SOURCES = new Set<(config: ScopeConfig) => AuthoredScript[]>([
  (config) => scriptsOf(config.all(REGISTRATIONS)),
]);

export function scriptsOf(handlers: { id: string; script?: string; module?: string }[]): AuthoredScript[] {
  return handlers.flatMap(({ id, script, module }) =>
    script === undefined ? [] : { name: id, source: script, module },
  );
}

const postponing = new WeakSet<Transaction>();

/** For writes that change libraries and their scripts together, and pass through states that do not fit. */
export async function withScriptsCheckedAtEnd<T>(op: Operation, work: () => Promise<T>): Promise<T> {
  const before = op.config;
  postponing.add(op.transaction);
  const result = await work().finally(() => postponing.delete(op.transaction));
  requireWorkingScripts(op, before);
  return result;
}

/** Refuses a faulty library, and a change of libraries that takes away what a saved script imports. */
export function requireWorkingScripts({ config, transaction }: Operation, before: ScopeConfig): void {
  if (postponing.has(transaction)) return;
  for (const library of config.all(LIBRARIES)) {
    const fault = libraryFault(config, library);
    if (!fault) continue;
    const { library: id = library.id } = fault;
    const untouched = before.get(LIBRARIES, id)?.source === config.get(LIBRARIES, id)?.source;
    throw untouched ? wouldBreak(id, refusalOf(fault)) : refusalOf(fault);
  }
  for (const script of [...SCRIPT_SOURCES].flatMap((source) => source(config))) {
    try {
      checkScript(config, script);
    } catch (error) {
      throw error instanceof SepalError ? wouldBreak(script.name, error) : error;
    }
  }
}

function libraryFault(config: ScopeConfig, library: Library): ScriptFault | undefined {
  try {
    checkLibrary(library, config.view(librariesOf));
    return undefined;
  } catch (error) {
    if (error instanceof ScriptFault) return error;
    throw error;
  }
}

function wouldBreak(name: string, { reason, details }: SepalError): SepalError {
  return conflict('F00000', `This would break ${quote(name)}, so change that first. ${reason}`, details);
}
