import { formatDate, type Category, type Component, type Tag } from '#domain';
import type { Client } from './client.js';

export const USER = { id: 'jdoe', password: 'password-of-the-benchmark' };
const ACLS = Array.from({ length: 10 }, (_, at) => `acl-${at}`);
export const READABLE_ACLS = ACLS.slice(0, 7);

const DEPARTMENTS = [
  'Sales',
  'Legal',
  'Finance',
  'Support',
  'Research',
  'Logistics',
  'Marketing',
  'Purchasing',
  'Quality',
  'Facilities',
];
const SYLLABLES = [
  'ba',
  'cor',
  'del',
  'fa',
  'gui',
  'hen',
  'jo',
  'lan',
  'mo',
  'nel',
  'pi',
  'ros',
  'sa',
  'tur',
  'val',
  'zen',
  'ri',
];
const FIRST_DAY = Date.parse('2020-01-01');
const SPAN_MS = Date.parse('2026-01-01') - FIRST_DAY;

/** The first this many documents hold every rare value, so that searches for those find as many at any size. */
export const RARE_WITHIN = 10_000;
export const RARE = { client: 'Quixotic Holdings', name: 'zeppelin', word: 'xylography', amount: 5_000_000 };

/** The same numbers for the same seed (mulberry32). Each call answers a whole number below its argument. */
export function randomFrom(seed: number): (below: number) => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (below) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * below);
  };
}

/** One of 4,913 made-up words. */
export function wordAt(index: number): string {
  const base = SYLLABLES.length;
  return [index, index / base, index / base ** 2]
    .map((digit) => SYLLABLES[Math.floor(digit) % base])
    .join('');
}

const tag = (name: string, value: string): Tag => ({ name, value: [value], readOnly: false });

function stored(
  category: Category,
  id: string,
  name: string,
  classId: string,
  random: (below: number) => number,
): Component {
  const date = formatDate(FIRST_DAY + random(SPAN_MS));
  const who = { owner: 'admin', creationUser: 'admin', lastUpdateUser: 'admin' };
  const ACL = `acl-${random(ACLS.length)}`;
  return {
    id,
    name,
    category,
    data: { classId, ACL, status: 'NEW', version: 1, creationDate: date, lastUpdateDate: date, ...who },
    tags: [],
  };
}

/** Half are invoices. One in 200 is of the client Dupont, and as many of Martin. */
export function documentAt(index: number): Component {
  const random = randomFrom(index);
  const rare = index < RARE_WITHIN && index % 200 === 0;
  const classId = ['Invoice', 'Invoice', 'Contract', 'Letter'][random(4)] as string;
  const word = wordAt(random(4913));
  const client = ['Dupont', 'Martin'][random(200)] ?? `${word.charAt(0).toUpperCase()}${word.slice(1)} SA`;
  const name = `${classId} ${index} ${rare ? RARE.name : wordAt(random(4913))}`;
  return {
    ...stored('DOCUMENT', `d${index}`, name, classId, random),
    tags: [
      tag('B_ClientName', rare ? RARE.client : client),
      tag('Amount', (rare ? RARE.amount + index : random(1_000_000) / 100).toFixed(2)),
      tag('Department', DEPARTMENTS[random(DEPARTMENTS.length)] as string),
      tag('Reference', `REF-${String(index).padStart(8, '0')}`),
    ],
    files: [],
    currentVersion: true,
  };
}

/** One document in 20 has 60 words of text. */
export function textAt(index: number): string | undefined {
  if (index % 20 !== 0) return undefined;
  const random = randomFrom(-index);
  const words = Array.from({ length: 60 }, () => wordAt(random(1 + random(4913))));
  return [...words, ...(index < RARE_WITHIN && index % 200 === 0 ? [RARE.word] : [])].join(' ');
}

/** A folder and a task for every 100 documents. */
export function companionsAt(index: number): Component[] {
  if (index % 100 !== 0) return [];
  const random = randomFrom(index + 1e9);
  const assignee = random(20) === 0 ? USER.id : `user-${random(19)}`;
  return [
    stored('FOLDER', `f${index}`, `Project ${index}`, 'Project', random),
    { ...stored('TASK', `t${index}`, `Review ${index}`, 'Review', random), assignee },
  ];
}

/** What a client sends to create a document like those stored. */
export function newDocument(index: number): object {
  const { name, data, tags } = documentAt(RARE_WITHIN + index);
  return { name, category: 'DOCUMENT', data: { classId: data.classId }, tags };
}

export async function defineModel(admin: Client): Promise<void> {
  const permission = ['CREATE', 'READ', 'READ_CONTENT'];
  await admin.send('POST', '/rest/users', USER);
  await admin.send(
    'POST',
    '/rest/acl',
    ACLS.map((id) => ({
      id,
      entries: [{ principal: READABLE_ACLS.includes(id) ? USER.id : 'others', permission, grant: 'ALLOW' }],
    })),
  );

  const tagClasses = [
    { id: 'B_ClientName', type: 'STRING' },
    { id: 'Amount', type: 'CURRENCY' },
    {
      id: 'Department',
      type: 'CHOICELIST',
      allowedValues: DEPARTMENTS.map((symbolicName) => ({ symbolicName })),
    },
    { id: 'Reference', type: 'STRING' },
  ];
  await admin.send('POST', '/rest/tagclass', tagClasses);
  const data = { ACL: 'acl-0' };
  const tagReferences = tagClasses.map(({ id }) => ({ tagName: id }));
  await admin.send(
    'POST',
    '/rest/documentclass',
    ['Invoice', 'Contract', 'Letter'].map((id) => ({ id, category: 'DOCUMENT', data, tagReferences })),
  );
  await admin.send('POST', '/rest/folderclass', [{ id: 'Project', category: 'FOLDER', data }]);
  await admin.send('POST', '/rest/taskclass', [{ id: 'Review', category: 'TASK', data }]);
}
