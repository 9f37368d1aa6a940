import type { Settings } from '#core-api/platform/settings';
import { VERSION } from '#runtime';

export function banner(
  { url, firstPassword }: { url: string; firstPassword?: string | undefined },
  settings: Settings,
  demo: boolean,
  postgres?: string,
): string {
  const pages = { Console: `${url}/`, 'API docs': `${url}/docs` };
  const rows = {
    ...(settings.role === 'worker' ? { Role: 'worker' } : pages),
    Scopes: demo ? 'default, demo' : 'default',
    User: 'admin',
    Password: passwordLine(firstPassword, settings, demo),
    Data: settings.dataDir,
    ...(postgres === undefined ? {} : { Postgres: postgres }),
  };
  const lines = Object.entries(rows).map(([label, value]) => `  ${`${label}:`.padEnd(10)} ${value}`);
  return ['', `Sepal ${VERSION} is ready at ${url}`, '', ...lines, '', ''].join('\n');
}

function passwordLine(firstPassword: string | undefined, settings: Settings, demo: boolean): string {
  if (settings.adminPassword !== undefined) return '(set by SEPAL_ADMIN_PASSWORD)';
  if (firstPassword !== undefined) return `${firstPassword}  (shown only this once)`;
  // A reset is for one scope, and whoever runs the demo signs in to that one.
  return `(unchanged; \`npx sepal reset-password${demo ? ' --scope demo' : ''}\` makes a new one)`;
}
