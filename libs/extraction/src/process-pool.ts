import { ExtractionProcess } from './extraction-process.js';
import type { ExtractionLimits, OcrEngine } from './protocol.js';

/** Bounds the extractions that run at once, and keeps their processes briefly for the next. */
export class ProcessPool {
  private readonly living = new Set<ExtractionProcess>();
  private readonly idle = new Map<ExtractionProcess, NodeJS.Timeout>();
  private readonly waiting = new Set<() => void>();
  private turns = 0;

  constructor(
    private readonly limits: ExtractionLimits,
    private readonly ocr?: OcrEngine,
  ) {}

  /** Runs `work` when its turn comes, in order of arrival. */
  async inTurn<T>(signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    signal.throwIfAborted();
    if (this.turns < this.limits.processes) this.turns++;
    else await this.waitForTurn(signal);
    try {
      return await work();
    } finally {
      const [next] = this.waiting;
      if (next) next();
      else this.turns--;
    }
  }

  /** Lends a process, during a turn. One whose work fails or is aborted is killed. */
  async withProcess<T>(signal: AbortSignal, work: (child: ExtractionProcess) => Promise<T>): Promise<T> {
    signal.throwIfAborted();
    const child = this.takeIdle() ?? this.start();
    const kill = (): void => child.kill();
    signal.addEventListener('abort', kill);
    try {
      const result = await work(child);
      if (child.usable) this.idle.set(child, setTimeout(kill, this.limits.idleMs));
      return result;
    } catch (error) {
      kill();
      throw error;
    } finally {
      signal.removeEventListener('abort', kill);
    }
  }

  async close(): Promise<void> {
    for (const child of this.living) child.kill();
    await Promise.all([...this.living].map((child) => child.exited));
  }

  private waitForTurn(signal: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        this.waiting.delete(leave);
        signal.removeEventListener('abort', leave);
        if (signal.aborted) reject(signal.reason as Error);
        else resolve();
      };
      this.waiting.add(leave);
      signal.addEventListener('abort', leave);
    });
  }

  private takeIdle(): ExtractionProcess | undefined {
    const child = [...this.idle.keys()].findLast(({ usable }) => usable);
    if (child) this.forgetIdle(child);
    return child;
  }

  private forgetIdle(child: ExtractionProcess): void {
    clearTimeout(this.idle.get(child));
    this.idle.delete(child);
  }

  private start(): ExtractionProcess {
    const child = new ExtractionProcess({ limits: this.limits, ocr: this.ocr });
    this.living.add(child);
    void child.exited.then(() => {
      this.living.delete(child);
      this.forgetIdle(child);
    });
    return child;
  }
}
