import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

export interface Server {
  url: string;
  pid: number;
  stop(): Promise<void>;
}

/** Runs a Node.js program until it says where it is ready. */
export async function startProgram(args: string[], settings: Record<string, string>): Promise<Server> {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('SEPAL_'));
  const child = spawn(process.execPath, args, {
    env: { ...Object.fromEntries(inherited), ...settings },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const url = await new Promise<string>((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => {
      const [, ready] = /is ready at (\S+)/.exec(line) ?? [];
      if (ready) resolve(ready);
      else if (line.includes('"level":"error"')) console.error(line);
    });
    void exited.then(() => reject(new Error(`${args.join(' ')} ended before it was ready.`)));
  });
  return {
    url,
    pid: child.pid as number,
    async stop(): Promise<void> {
      child.kill();
      await exited;
    },
  };
}

/** The resident memory of a process and its children together, in MB. */
export function familyMemory(pid: number): number {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' }).trim().split('\n');
  const family = rows
    .map((row) => row.trim().split(/\s+/).map(Number))
    .filter(([own, parent]) => own === pid || parent === pid);
  return family.reduce((sum, [, , kilobytes = 0]) => sum + kilobytes, 0) / 1024;
}
