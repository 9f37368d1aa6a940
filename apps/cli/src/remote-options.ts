import type { Command } from 'commander';

export interface RemoteOptions {
  url?: string;
  scope: string;
}

/** Apart from remote.ts, so that declaring a command loads no HTTP client. */
export function withRemoteOptions(command: Command): Command {
  return command
    .option('--url <url>', "the server's address (default: from SEPAL_HOST and SEPAL_PORT)")
    .option('--scope <scope>', 'the scope to sign in to', 'default')
    .addHelpText('after', '\nSigns in as SEPAL_USER (default: admin) with the password in SEPAL_PASSWORD.');
}
