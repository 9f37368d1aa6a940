import { readSync, writeSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { CHANNEL_FD } from '../wire.js';

const buffer = Buffer.allocUnsafe(64 * 1024);
const decoder = new StringDecoder('utf8');
let unread = '';

export function send(kind: string, payload: string): void {
  const bytes = Buffer.from(`${kind}${payload}\n`);
  for (let sent = 0; sent < bytes.length;) sent += writeSync(CHANNEL_FD, bytes, sent);
}

/** Blocks until the pool sends a line. */
export function receive(): { kind: string; payload: string } {
  let line = '';
  let end = unread.indexOf('\n');
  while (end < 0) {
    line += unread;
    const count = readSync(CHANNEL_FD, buffer, 0, buffer.length, null);
    if (count === 0) process.exit(0);
    unread = decoder.write(buffer.subarray(0, count));
    end = unread.indexOf('\n');
  }
  line += unread.slice(0, end);
  unread = unread.slice(end + 1);
  return { kind: line.charAt(0), payload: line.slice(1) };
}
