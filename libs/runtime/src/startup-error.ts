/** A reason why a command cannot go on, shown to the operator as one line with no stack. */
export class StartupError extends Error {
  override readonly name = 'StartupError';
}
