import { TO_SANDBOX } from '../wire.js';

/** Compiled scripts share the isolate's memory with the run, so a process holds only so many. */
const MOST_SCRIPTS = 500;
const MOST_SOURCE_LENGTH = 2_000_000;

/** The scripts that one process holds, by their source. */
export class KnownScripts {
  private readonly scripts = new Map<string, { number: number; quick: boolean }>();
  private sourceLength = 0;

  /** The lines that give the process this script, if it lacks it. */
  introduce(source: string): string {
    if (this.scripts.has(source)) return '';
    const full = this.scripts.size >= MOST_SCRIPTS || this.sourceLength > MOST_SOURCE_LENGTH;
    if (full) {
      this.scripts.clear();
      this.sourceLength = 0;
    }
    this.scripts.set(source, { number: this.scripts.size, quick: false });
    this.sourceLength += source.length;
    return `${full ? `${TO_SANDBOX.forget}\n` : ''}${TO_SANDBOX.script}${JSON.stringify(source)}\n`;
  }

  numberOf(source: string): number | undefined {
    return this.scripts.get(source)?.number;
  }

  /** Its last run here was short, and made no service call. */
  isQuick(source: string): boolean {
    return this.scripts.get(source)?.quick ?? false;
  }

  noteRun(source: string, quick: boolean): void {
    const script = this.scripts.get(source);
    if (script) script.quick = quick;
  }
}
