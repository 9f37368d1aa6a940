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
export const RARE = {
  client: 'Quixotic Holdings',
  /** In turns, as the last word of a name. */
  names: ['zeppelin', 'Дирижабль', '飛行船協会'],
  word: 'xylography',
  amount: 5_000_000,
};
/** Half of the texts hold it. */
export const COMMON_WORD = 'payment';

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

/** One word in ten is Cyrillic, and one Chinese. */
function nameWord(random: (below: number) => number): string {
  const letters = (first: number, kinds: number, length: number): string =>
    String.fromCodePoint(...Array.from({ length }, () => first + random(kinds)));
  const script = random(10);
  return script === 0
    ? letters(0x430, 32, 7)
    : script === 1
      ? letters(0x4e00, 3000, 4)
      : wordAt(random(4913));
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

/** Half are receipts. One in 200 is of the client Dupont, and as many of Martin. */
export function documentAt(index: number): Component {
  const random = randomFrom(index);
  const rare = index < RARE_WITHIN && index % 200 === 0;
  const classId = ['Receipt', 'Receipt', 'Purchase', 'Letter'][random(4)] as string;
  const word = wordAt(random(4913));
  const client = ['Dupont', 'Martin'][random(200)] ?? `${word.charAt(0).toUpperCase()}${word.slice(1)} SA`;
  const name = `${classId} ${index} ${(rare && RARE.names[index % 3]) || nameWord(random)}`;
  return {
    ...stored('DOCUMENT', `d${index}`, name, classId, random),
    tags: [
      tag('B_ClientName', rare ? RARE.client : client),
      tag('Amount', (rare ? RARE.amount + index : random(1_000_000) / 100).toFixed(2)),
      tag('CostCentre', DEPARTMENTS[random(DEPARTMENTS.length)] as string),
      tag('Reference', `REF-${String(index).padStart(8, '0')}`),
    ],
    files: [],
    currentVersion: true,
  };
}

/** Each document has some 20 words of text. */
export function textAt(index: number): string {
  const random = randomFrom(-index);
  const words = Array.from({ length: 20 }, () => wordAt(random(1 + random(4913))));
  if (random(2) === 0) words.splice(random(20), 0, COMMON_WORD);
  if (index < RARE_WITHIN && index % 200 === 0) words.splice(random(20), 0, RARE.word);
  return words.join(' ');
}

/** 20 kB of such words. */
export const FILE_TEXT = Array.from({ length: 130 }, (_, at) => textAt(RARE_WITHIN + at))
  .join('.\n')
  .slice(0, 20_000);

/** A folder and a task for every 100 documents. */
export function companionsAt(index: number): Component[] {
  if (index % 100 !== 0) return [];
  const random = randomFrom(index + 1e9);
  const assignee = random(20) === 0 ? USER.id : `user-${random(19)}`;
  return [
    stored('FOLDER', `f${index}`, `Project ${index}`, 'Project', random),
    { ...stored('TASK', `t${index}`, `Review ${index}`, 'Audit', random), assignee },
  ];
}

/** What a client sends to create a document like those stored. */
export function newDocument(index: number): object {
  const { name, data, tags } = documentAt(RARE_WITHIN + index);
  return { name, category: 'DOCUMENT', data: { classId: data.classId }, tags };
}

/** Beside the demo's model, which has the tag `Amount`. */
export async function defineModel(admin: Client): Promise<void> {
  const permission = ['CREATE', 'READ', 'READ_CONTENT', 'UPDATE'];
  await admin.send('POST', '/rest/users', { ...USER, profiles: ['accounting'] });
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

    {
      id: 'CostCentre',
      type: 'CHOICELIST',
      allowedValues: DEPARTMENTS.map((symbolicName) => ({ symbolicName })),
    },
    { id: 'Reference', type: 'STRING' },
    { id: 'Serial', type: 'INT' },
  ];
  await admin.send('POST', '/rest/tagclass', tagClasses);
  const data = { ACL: 'acl-0' };
  const tagReferences = ['Amount', ...tagClasses.map(({ id }) => id)].map((tagName) => ({ tagName }));
  await admin.send(
    'POST',
    '/rest/documentclass',
    ['Receipt', 'Purchase', 'Letter', 'Ticket'].map((id) => ({
      id,
      category: 'DOCUMENT',
      data,
      tagReferences,
    })),
  );
  await admin.send('POST', '/rest/folderclass', [{ id: 'Project', category: 'FOLDER', data }]);
  await admin.send('POST', '/rest/taskclass', [{ id: 'Audit', category: 'TASK', data }]);
}
