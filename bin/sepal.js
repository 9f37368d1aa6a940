#!/usr/bin/env node
import { existsSync } from 'node:fs';

const main = new URL('../dist/apps/cli/src/main.js', import.meta.url);
const [major, minor] = process.versions.node.split('.').map(Number);

function refuse(message) {
  console.error(message);
  process.exit(1);
}

if (major < 20 || (major === 20 && minor < 19))
  refuse(`Sepal needs Node.js 20.19 or later, and this is ${process.versions.node}.`);
if (!existsSync(main)) refuse('Sepal is not built yet. Run `npm start`, or `npm ci`, in its folder.');

await import(main.href);
