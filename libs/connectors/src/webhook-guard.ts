import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import type { Json } from '#domain';
import type { Method } from './definition.js';
import { textOf, valueAt } from './json.js';
import type { HeaderList } from './ports.js';
import { headerOf } from './requests.js';

const SIGNATURE_HEADERS = ['X-Signature', 'X-Signature-256', 'X-Hub-Signature-256', 'X-Webhook-Signature'];
const DELIVERY_HEADERS = [
  'X-Delivery-Id',
  'Idempotency-Key',
  'Webhook-Id',
  'X-Webhook-Id',
  'X-GitHub-Delivery',
];

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
const same = (a: string, b: string): boolean => timingSafeEqual(digest(a), digest(b));

export function signatureHeadersOf({ signatureHeader }: Method): string[] {
  return signatureHeader === undefined ? SIGNATURE_HEADERS : [signatureHeader];
}

/** Whether the sender knows the method's secret: as `?key=`, or as an HMAC-SHA256 of the body in hex or base64. */
export function isAuthentic(method: Method, key: string | null, headers: HeaderList, body: Buffer): boolean {
  const { secret, open = false } = method;
  if (secret === undefined) return open;
  if (key !== null && same(key, secret)) return true;
  const expected = createHmac('sha256', secret).update(body).digest();
  return signatureHeadersOf(method).some((name) => {
    const given = (headerOf(headers, name) ?? '').trim().replace(/^sha256=/i, '');
    return same(given.toLowerCase(), expected.toString('hex')) || same(given, expected.toString('base64'));
  });
}

/** What the sender calls this delivery, if anything. */
export function deliveryIdOf(method: Method, headers: HeaderList, body: Json): string | undefined {
  const { deliveryField, deliveryHeader } = method;
  if (deliveryField !== undefined) return textOf(valueAt(body, deliveryField) ?? '') || undefined;
  const names = deliveryHeader === undefined ? DELIVERY_HEADERS : [deliveryHeader];
  return names.map((name) => headerOf(headers, name)).find(Boolean);
}
