import { createRequire } from 'node:module';

// Both packages are optional, and npm installs only the one that fits this Node. So the part of their
// common interface that we use is declared here.

export interface Reference {
  applySync(receiver: undefined, args: unknown[], options?: { result: { reference: true } }): unknown;
  getSync(key: string, options: { reference: true }): Reference;
  derefInto(): unknown;
}

export interface CompiledScript {
  cachedData?: unknown;
  runSync(context: unknown, options: { reference: true; release: true }): Reference;
}

export interface Isolate {
  readonly isDisposed: boolean;
  createContextSync(): unknown;
  compileScriptSync(
    code: string,
    options: { filename: string; lineOffset?: number; cachedData?: unknown; produceCachedData?: boolean },
  ): CompiledScript;
  dispose(): void;
}

interface IsolatedVm {
  Isolate: new (options: { memoryLimit: number }) => Isolate;
  Callback: new (callback: (...args: never[]) => unknown) => unknown;
}

let loaded: IsolatedVm | undefined;

export function isolatedVm(): IsolatedVm {
  const name = Number.parseInt(process.versions.node) >= 22 ? 'isolated-vm-6' : 'isolated-vm';
  try {
    return (loaded ??= createRequire(import.meta.url)(name) as IsolatedVm);
  } catch (error) {
    const [cause] = (error as Error).message.split('\n');
    throw new Error(
      `The package ${name} does not load on Node ${process.versions.node} (${cause}). Run "npm install" with this version of Node, with optional dependencies and install scripts allowed. On Node 20 it needs Python, make and a C++ compiler.`,
      { cause: error },
    );
  }
}
