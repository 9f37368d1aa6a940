export { scriptDeclarations } from './declarations.js';
export { SCRIPT_LIMITS } from './limits.js';
export { SandboxPool, type SandboxOptions } from './pool/sandbox-pool.js';
export type * from './connector-protocol.js';
export type * from './protocol.js';
export { checkSyntax, type SyntaxFault } from './syntax.js';
