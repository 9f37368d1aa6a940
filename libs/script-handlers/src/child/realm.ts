import { readFileSync } from 'node:fs';
import { SCRIPT_FILE } from '../wire.js';
import { isolatedVm, type Isolate, type Reference } from './isolated-vm.js';
import { NATIVES, type Natives } from './natives.js';
import type { PreparedScript } from './prepare-script.js';

let runtime: { source: string; cachedData?: unknown } | undefined;

function callNative(name: keyof Natives, ...args: unknown[]): unknown {
  return (NATIVES[name] as (...args: unknown[]) => unknown)(...args);
}

/** An isolate with the runtime loaded. A frozen one serves run after run; any other serves one. */
export class Realm {
  /** Something of the last run may still be in it. */
  tainted = false;
  private readonly isolate: Isolate;
  private readonly context: unknown;
  private readonly guest: Record<'reset' | 'start' | 'finish' | 'globalNames', Reference>;
  private readonly compiled = new Map<PreparedScript, Reference>();

  constructor(memoryMb: number, { frozen }: { frozen: boolean }) {
    const { Isolate, Callback } = isolatedVm();
    this.isolate = new Isolate({ memoryLimit: memoryMb });
    this.context = this.isolate.createContextSync();
    const guest = this.loadRuntime().applySync(undefined, [new Callback(callNative), frozen], {
      result: { reference: true },
    }) as Reference;
    const entry = (name: string): Reference => guest.getSync(name, { reference: true });
    this.guest = {
      reset: entry('reset'),
      start: entry('start'),
      finish: entry('finish'),
      globalNames: entry('globalNames'),
    };
  }

  /** isolated-vm disposes of an isolate that reaches its limit. */
  get outOfMemory(): boolean {
    return this.isolate.isDisposed;
  }

  globalNames(): string[] {
    return JSON.parse(this.guest.globalNames.applySync(undefined, []) as string) as string[];
  }

  /** Removes what the last run left behind, and tells whether all of it went. */
  reset(): boolean {
    return !this.tainted && this.guest.reset.applySync(undefined, []) === true;
  }

  /** Takes a RunInput and gives the result, both as JSON. */
  run(script: PreparedScript, input: string): string {
    const factory = this.compile(script);
    let rejection: string | undefined;
    try {
      // There are no timers, so when this returns every promise that can settle has settled.
      this.guest.start.applySync(undefined, [factory.derefInto(), input]);
    } catch (error) {
      // This is how isolated-vm reports a rejection that nothing handled. Copying it out may have run
      // the script's getters, and left their jobs in the queue.
      this.tainted = true;
      const { name, message, stack } =
        error instanceof Error ? error : { name: '', message: error, stack: '' };
      rejection = JSON.stringify({ name, message: String(message), stack });
    }
    return this.guest.finish.applySync(undefined, [rejection]) as string;
  }

  dispose(): void {
    if (!this.isolate.isDisposed) this.isolate.dispose();
  }

  private loadRuntime(): Reference {
    runtime ??= { source: readFileSync(new URL('runtime.js', import.meta.url), 'utf8') };
    const { source, cachedData } = runtime;
    const caching = cachedData ? { cachedData } : { produceCachedData: true };
    const script = this.isolate.compileScriptSync(source, { filename: 'sepal-runtime', ...caching });
    runtime.cachedData ??= script.cachedData;
    return script.runSync(this.context, { reference: true, release: true });
  }

  private compile(script: PreparedScript): Reference {
    let factory = this.compiled.get(script);
    if (!factory) {
      factory = this.isolate
        .compileScriptSync(script.code, { filename: SCRIPT_FILE, lineOffset: -1 })
        .runSync(this.context, { reference: true, release: true });
      this.compiled.set(script, factory);
    }
    return factory;
  }
}
