// A sandbox process. It blocks on its channel, so that a run and its service calls cross no thread.
import { writeSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { FROM_SANDBOX, TO_SANDBOX } from '../wire.js';
import { receive, send } from './channel.js';
import { hasCalledHost } from './natives.js';
import { Runner } from './runner.js';
import { startWatchdog } from './watchdog.js';

function runInTurn(runner: Runner, runs: readonly string[], latest: number): void {
  for (const [at, run] of runs.entries()) {
    const space = run.indexOf(' ');
    const result = runner.run(Number(run.slice(0, space)), run.slice(space + 1));
    const goesOn = at + 1 < runs.length && !hasCalledHost() && Date.now() < latest;
    send(goesOn ? FROM_SANDBOX.next : FROM_SANDBOX.done, result);
    runner.tidy();
    if (!goesOn) return;
  }
}

async function serve(memoryMb: number): Promise<never> {
  // Ctrl-C reaches the whole process group, but the server ends its sandboxes once requests have drained.
  process.on('SIGINT', () => undefined);
  startWatchdog(memoryMb);
  const runner = new Runner(memoryMb);
  send(FROM_SANDBOX.ready, '');
  for (;;) {
    const { kind, payload } = receive();
    if (kind === TO_SANDBOX.script) runner.add(JSON.parse(payload) as string);
    if (kind === TO_SANDBOX.forget) runner.forget();
    if (kind === TO_SANDBOX.runs) {
      const [latest, ...runs] = payload.split('\t');
      runInTurn(runner, runs, Number(latest));
      // Node and isolated-vm free memory from the event loop.
      await setImmediate();
    }
  }
}

serve(Number(process.argv[2])).catch((error: unknown) => {
  writeSync(2, (error as Error).message);
  process.exit(1);
});
