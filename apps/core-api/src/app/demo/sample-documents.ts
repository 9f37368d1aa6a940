import { createHash } from 'node:crypto';
import { simplePdf } from './pdf.js';

const DAY_MS = 24 * 3600 * 1000;
const INVOICES = 180;
const CONTRACTS = 20;
/** The newest invoices go through the workflow. The older ones arrive settled, as in a migration. */
const IN_WORKFLOW = 30;

const CLIENTS = [
  'Alder Freight',
  'Bluefield Energy',
  'Café Lumière',
  'Dunmore Print',
  'Eastgate Hotels',
  'Fjord Instruments',
  'Granite Works',
  'Harbour Foods',
  'Ironwood Furniture',
  'Müller Optik',
];
const GOODS = {
  Facilities: ['Office cleaning', 'Lift maintenance', 'Oak shelving', 'Heating service'],
  IT: ['Laptop rental', 'Network cabling', 'Backup storage', 'Support hours'],
  Logistics: ['Pallet transport', 'Warehouse space', 'Customs clearance', 'Express delivery'],
  Marketing: ['Catalogue printing', 'Trade fair stand', 'Product photography', 'Translation'],
  Production: ['Steel brackets', 'Calibration', 'Safety equipment', 'Spare parts'],
};
const REJECTIONS = [
  'The quantities differ from the delivery note.',
  'The purchase order number is missing.',
  'The agreed discount was not applied.',
];
const CONTRACT_TYPES = ['Framework', 'Maintenance', 'Supply'];

export interface SampleDocument {
  id: string;
  name: string;
  classId: 'Invoice' | 'Contract';
  created: number;
  tags: Record<string, string | number | undefined>;
  file: { name: string; content: Buffer };
  /** To give to its task, in turn. */
  answers: { id: 'Approve' | 'Reject' | 'Pay'; tags?: object[] }[];
}

/** From 0 to 1, and the same on every run. */
function chance(key: string): number {
  return createHash('sha256').update(key).digest().readUInt32BE() / 2 ** 32;
}

/** Earlier items come up more often, so that charts have a shape. */
function pick<T>(items: readonly T[], key: string): T {
  return items[Math.floor(chance(key) ** 1.4 * items.length)] as T;
}

const day = (time: number): string => new Date(time).toISOString().slice(0, 10);

function invoice(at: number, now: number): SampleDocument {
  const fromLast = INVOICES - at;
  const created = Math.round(now - (fromLast * 2 - chance(`hour ${at}`) * 1.9) * DAY_MS);
  const number = `INV-${1001 + at}`;
  const client = pick(CLIENTS, `client ${at}`);
  const [department, goods] = pick(Object.entries(GOODS), `department ${at}`);
  const items = goods
    .filter((name, line) => line === at % goods.length || chance(`${name} ${at}`) < 0.35)
    .map((name) => ({ name, cents: Math.round(6000 + chance(`price ${name} ${at}`) ** 3 * 700_000) }));
  const amount = (items.reduce((sum, { cents }) => sum + cents, 0) / 100).toFixed(2);
  const due = Date.parse(day(created + 30 * DAY_MS));
  const lines = [
    `Client: ${client}`,
    `Date: ${day(created)}`,
    `Department: ${department}`,
    '',
    ...items.map(({ name, cents }) => `${name}: ${(cents / 100).toFixed(2)} EUR`),
    '',
    `Total: ${amount} EUR, payable by ${day(due)}`,
  ];

  const reason = at % 11 === 5 ? pick(REJECTIONS, `reason ${at}`) : undefined;
  const settled = fromLast > IN_WORKFLOW;
  return {
    id: number.toLowerCase(),
    name: `${number} ${client}`,
    classId: 'Invoice',
    created,
    tags: {
      Client: client,
      InvoiceNumber: number,
      Amount: amount,
      DueDate: due,
      Department: department,
      ...(settled && { ApprovalState: reason ? 'REJECTED' : 'PAID', RejectionReason: reason }),
    },
    file:
      at % 3 === 0
        ? { name: `${number}.txt`, content: Buffer.from([`Invoice ${number}`, '', ...lines, ''].join('\n')) }
        : { name: `${number}.pdf`, content: simplePdf(`Invoice ${number}`, lines) },
    answers: settled ? [] : answersFor(fromLast, reason),
  };
}

function answersFor(fromLast: number, reason?: string): SampleDocument['answers'] {
  if (fromLast <= 12) return [];
  if (reason) return [{ id: 'Reject', tags: [{ name: 'RejectionReason', value: [reason] }] }];
  return fromLast <= 21 ? [{ id: 'Approve' }] : [{ id: 'Approve' }, { id: 'Pay' }];
}

function contract(at: number, now: number): SampleDocument {
  const client = CLIENTS[at % CLIENTS.length] as string;
  const type = CONTRACT_TYPES[at % CONTRACT_TYPES.length] as string;
  const created = Math.round(now - (363 - at * 17 - chance(`signed ${at}`)) * DAY_MS);
  const end = Date.parse(day(created + (1 + (at % 2)) * 365 * DAY_MS));
  const lines = [
    `Client: ${client}`,
    `In force from ${day(created)} to ${day(end)}.`,
    '',
    '1. Invoices are payable within thirty days.',
    '2. Prices are revised once a year.',
    '3. Either party may end this agreement with three months of notice.',
  ];
  return {
    id: `contract-${at + 1}`,
    name: `${type} agreement, ${client}`,
    classId: 'Contract',
    created,
    tags: { Client: client, ContractType: type.toUpperCase(), EndDate: end },
    file: { name: `contract-${at + 1}.pdf`, content: simplePdf(`${type} agreement`, lines) },
    answers: [],
  };
}

/** A made-up year of paperwork that ends at `now`, oldest first. */
export function sampleDocuments(now: number): SampleDocument[] {
  return [
    ...Array.from({ length: INVOICES }, (_, at) => invoice(at, now)),
    ...Array.from({ length: CONTRACTS }, (_, at) => contract(at, now)),
  ].sort((a, b) => a.created - b.created);
}
