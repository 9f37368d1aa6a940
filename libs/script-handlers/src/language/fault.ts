import type { SyntaxFault } from '../syntax.js';

/** Why a script cannot run: a syntax error, or an import that leads nowhere. */
export class ScriptFault extends Error {
  constructor(
    readonly kind: 'syntax' | 'import',
    readonly place: SyntaxFault,
    /** The id of the library that holds it, if the script itself does not. */
    readonly library?: string,
  ) {
    super(place.message);
  }
}
