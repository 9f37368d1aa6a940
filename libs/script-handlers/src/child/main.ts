// A sandbox process. It blocks on its channel, so that a run and its service calls cross no thread.
import { writeSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { FROM_SANDBOX, TO_SANDBOX } from '../wire.js';
import { receive, send } from './channel.js';
import { Runner } from './runner.js';
import { startWatchdog } from './watchdog.js';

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
    if (kind === TO_SANDBOX.run) {
      const space = payload.indexOf(' ');
      send(FROM_SANDBOX.done, runner.run(Number(payload.slice(0, space)), payload.slice(space + 1)));
      runner.tidy();
      // Node and isolated-vm free memory from the event loop.
      await setImmediate();
    }
  }
}

serve(Number(process.argv[2])).catch((error: unknown) => {
  writeSync(2, (error as Error).message);
  process.exit(1);
});
