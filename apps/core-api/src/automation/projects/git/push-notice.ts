import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { isRecord } from '#domain';
import { parseJson } from '../../../platform/http/parameters.js';

function same(given: unknown, expected: string): boolean {
  // Digests, so that not even the length shows in the time taken.
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return typeof given === 'string' && timingSafeEqual(digest(given), digest(expected));
}

/** GitHub signs the body; GitLab sends the secret itself. */
export function isAuthentic(headers: IncomingHttpHeaders, body: Buffer, secret: string): boolean {
  const signature = `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`;
  return same(headers['x-hub-signature-256'], signature) || same(headers['x-gitlab-token'], secret);
}

/** Why a notice calls for no build, if it does not. */
export function reasonToIgnore(
  headers: IncomingHttpHeaders,
  body: Buffer,
  branch: string,
): string | undefined {
  const event = headers['x-github-event'] ?? headers['x-gitlab-event'];
  if (event !== undefined && event !== 'push' && event !== 'Push Hook') return 'This is not a push.';

  // GitHub's default is a form with the JSON in one field.
  const text = body.toString();
  const notice = parseJson(
    text.startsWith('payload=') ? (new URLSearchParams(text).get('payload') ?? '') : text,
    'The notice',
  );
  if (!isRecord(notice) || notice.ref !== `refs/heads/${branch}`) return `This is not a push to ${branch}.`;
  if (notice.deleted === true || /^0+$/.test(String(notice.after))) return 'The branch was deleted.';
  return undefined;
}
