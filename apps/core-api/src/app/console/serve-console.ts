import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import express, { type RequestHandler } from 'express';

/** What the API owns. An unknown route there stays a JSON error. */
const API_PATH = /^\/(rest|core|actuator|gui|api|hooks|docs|health|metrics|openapi\.json)(\/|\?|$)/i;

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "connect-src 'self'",
  // Mantine and Monaco write style elements.
  "style-src 'self' 'unsafe-inline'",
  "font-src 'self' data:",
  "img-src 'self' data: blob:",
  // The browser's own PDF viewer, on bytes that the console has labelled as PDF.
  'frame-src blob:',
  'object-src blob:',
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'self'",
].join('; ');

const HEADERS = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
};

const NOT_BUILT =
  'The console is not built. Run "npm run build", then reload this page. The API is at /docs.\n';

/** Serves the built console: its hashed assets, and its page for every link that is not the API's. */
export function serveConsole(folder: string): RequestHandler {
  const assets = express.static(folder, {
    immutable: true,
    maxAge: '1y',
    index: false,
    redirect: false,
    // A worker takes its policy from its own file.
    setHeaders: (response) => response.set(HEADERS),
  });

  return async (request, response, next) => {
    if (!['GET', 'HEAD'].includes(request.method) || API_PATH.test(request.originalUrl)) next();
    else if (request.path.startsWith('/assets/')) assets(request, response, next);
    else {
      const page = await readFile(join(folder, 'index.html')).catch(() => undefined);
      response.set({ ...HEADERS, 'Cache-Control': 'no-cache' });
      if (page) response.type('html').send(page);
      else response.status(503).type('text').send(NOT_BUILT);
    }
  };
}
