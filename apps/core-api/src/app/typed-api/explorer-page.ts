import { createHash } from 'node:crypto';

// The token stays in this script's memory: it is in no URL and no storage.
const SCRIPT = `
const form = document.querySelector('form');
const problem = document.querySelector('[role=alert]');

async function json(path, options) {
  const response = await fetch(path, options);
  const body = await response.json();
  if (!response.ok) throw new Error((body.error ?? body).message);
  return body;
}

async function show({ user, password, scope, token }) {
  const signIn = { method: 'POST', body: JSON.stringify({ user, password, scope }) };
  const bearer = token.trim().replace(/^Bearer +/i, '') || (await json('/rest/authentication', signIn)).value;
  const spec = await json('/api/Spec', { headers: { Authorization: 'Bearer ' + bearer } });
  const ui = SwaggerUIBundle({
    spec: { ...spec, servers: [{ url: '/' }] },
    dom_id: '#operations',
    filter: true,
    validatorUrl: null,
    onComplete: () => ui.preauthorizeApiKey('bearer', bearer),
  });
  form.remove();
}

form.addEventListener('submit', (event) => {
  event.preventDefault();
  show(Object.fromEntries(new FormData(form))).catch((error) => (problem.textContent = error.message));
});
`;

/** Swagger UI on /api/Spec. The document depends on the caller, so the page asks who that is. */
export const EXPLORER_PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Sepal: typed API</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/docs/swagger-ui.css">
<style>
  body { margin: 0; font-family: system-ui, sans-serif; color: #1f2933; }
  #sign-in { display: grid; gap: 0.9rem; max-width: 22rem; margin: 10vh auto; padding: 0 1rem; }
  #sign-in :is(h1, p) { margin: 0; }
  #sign-in label { display: grid; gap: 0.25rem; }
  #sign-in :is(input, button) { padding: 0.5rem; font: inherit; border: 1px solid #7b8794; border-radius: 4px; }
  #sign-in button { color: white; background: #1b6b45; border-color: #1b6b45; cursor: pointer; }
  #sign-in [role=alert] { color: #b42318; }
</style>
<main>
  <form id="sign-in" method="post">
    <h1>Typed API</h1>
    <p>Sign in to see and try the operations of your scope.</p>
    <label>User <input name="user" autocomplete="username" autofocus></label>
    <label>Password <input name="password" type="password" autocomplete="current-password"></label>
    <label>Scope <input name="scope" value="default"></label>
    <label>Or paste a token <input name="token" type="password" autocomplete="off"></label>
    <button>Show the operations</button>
    <p role="alert"></p>
  </form>
  <div id="operations"></div>
</main>
<script src="/docs/swagger-ui-bundle.js"></script>
<script>${SCRIPT}</script>
</html>
`;

export const EXPLORER_POLICY = [
  "default-src 'self'",
  `script-src 'self' 'sha256-${createHash('sha256').update(SCRIPT).digest('base64')}'`,
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');
