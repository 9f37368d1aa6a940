// Stand-ins on loopback for what the data set connects to: an OAuth provider, its API and a Git host.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { devNull } from 'node:os';
import { CENTURY_SECONDS, SECRETS } from './data-set.mjs';

const GIT_ENVIRONMENT = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1', GIT_CONFIG_GLOBAL: devNull };

/** Commits all that is in the folder, on the branch `main`. */
export function commitFolder(cwd, message) {
  const git = (...args) => execFileSync('git', args, { cwd, env: GIT_ENVIRONMENT });
  git('-c', 'init.defaultBranch=main', 'init', '--quiet');
  git('add', '.');
  git('-c', 'user.name=developer', '-c', 'user.email=developer@example.com', 'commit', '-qm', message);
}

function serveGit(root, request, body, response) {
  const { pathname, search } = new URL(request.url, 'http://localhost');
  const output = execFileSync('git', ['http-backend'], {
    input: body,
    env: {
      ...GIT_ENVIRONMENT,
      GIT_PROJECT_ROOT: root,
      GIT_HTTP_EXPORT_ALL: '1',
      PATH_INFO: pathname.replace('/git', ''),
      QUERY_STRING: search.slice(1),
      REQUEST_METHOD: request.method,
      CONTENT_TYPE: request.headers['content-type'],
    },
  });
  const end = output.indexOf('\r\n\r\n');
  const headers = output.subarray(0, end).toString().split('\r\n');
  response.writeHead(200, Object.fromEntries(headers.map((line) => line.split(': '))));
  response.end(output.subarray(end + 4));
}

/** The folders in `gitRoot` are served under /git. */
export async function startOtherSystems(gitRoot) {
  const token = {
    access_token: SECRETS.accessToken,
    refresh_token: SECRETS.refreshToken,
    expires_in: CENTURY_SECONDS,
  };
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    if (request.url.startsWith('/git/')) return serveGit(gitRoot, request, body, response);
    response.setHeader('Content-Type', 'application/json');
    response.end(JSON.stringify(request.url === '/token' ? token : { entry: 'L-1' }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { host: `127.0.0.1:${server.address().port}`, close: () => server.close() };
}
