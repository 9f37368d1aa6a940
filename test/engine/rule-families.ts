import { veto } from '../support/scripts.js';

/** The documents of one round. Those of a room start as `0`, `1` and `2`. */
export interface Room {
  values: Record<string, number>;
  children: string[];
  nextSteps: number;
}

export interface Write {
  action: 'CREATE' | 'UPDATE' | 'DELETE';
  id: string;
  value: number;
  /** No handler fires on it, unless it is a deletion. */
  unchecked: boolean;
}

/** A rule twice: as scripts written the plain way, and as what it means when writes come one at a time. */
export interface Family {
  scripts: Record<string, string>;
  /** The action that most writes have, and their least value: where the rule has something to decide. */
  usual: Write['action'];
  least?: number;
  /** Runs before the write is applied to the room. False refuses it. */
  before?(room: Room, write: Write): boolean;
  after?(room: Room, write: Write): boolean;
}

const others = ({ values }: Room, { id }: Write) =>
  Object.entries(values).flatMap(([other, value]) => (other === id ? [] : value));
const IN_ROOM = "['Room', 'EQUALS_TO', get('Room')]";
const NOT_SELF = "['id', 'DIFFERENT', component.getId()]";
const onSave = (script: string) => ({ 'BEFORE CREATE': script, 'BEFORE UPDATE': script });

export const FAMILIES: Record<string, Family> = {
  unique: {
    usual: 'CREATE',
    scripts: onSave(
      `if (search([['Value', 'EQUALS_TO', get('Value')], ${IN_ROOM}, ${NOT_SELF}]).getFound() > 0) ${veto()}`,
    ),
    before: (room, write) => write.action === 'DELETE' || !others(room, write).includes(write.value),
  },
  quota: {
    usual: 'CREATE',
    scripts: {
      'AFTER CREATE': `let total = 0;
        const request = requestOf([${IN_ROOM}]).aggregation(new FieldAggregation('Value')).build();
        for (const bucket of documents.search(request).getBuckets()) total += bucket.getName() * bucket.getCount();
        if (total > 12) ${veto()}`,
    },
    after: ({ values }, { action }) =>
      action !== 'CREATE' || Object.values(values).reduce((a, b) => a + b) <= 12,
  },
  counter: {
    usual: 'CREATE',
    scripts: {
      'BEFORE CREATE': `const counter = byId(get('Room') + '0');
        set('Value', Number(get('Value', counter)) + 1, counter);
        util.update(counter);
        set('Value', get('Value', counter));`,
    },
    before({ values }, write) {
      if (write.action !== 'CREATE') return true;
      if (values[0] === undefined) return false;
      write.value = ++values[0];
      return true;
    },
  },
  range: {
    usual: 'UPDATE',
    // No equality, so nothing narrows what it reads.
    scripts: onSave(`const value = Number(get('Value'));
      if (search([['Room', 'CONTAINS', get('Room')], ['Value', 'BETWEEN', value - 1, value + 1], ${NOT_SELF}], 5).getResults().size() > 0) ${veto()}`),
    before: (room, write) =>
      write.action === 'DELETE' || others(room, write).every((value) => Math.abs(value - write.value) > 1),
  },
  'at least one stays': {
    usual: 'DELETE',
    scripts: Object.fromEntries(
      ['BEFORE UPDATE', 'BEFORE DELETE'].map((on) => [
        on,
        `if (search([${IN_ROOM}, ['Value', 'LESS_THAN', 2], ${NOT_SELF}]).getFound() === 0) ${veto()}`,
      ]),
    ),
    before: (room, write) => write.action === 'CREATE' || others(room, write).some((value) => value < 2),
  },
  join: {
    usual: 'UPDATE',
    least: 2,
    scripts: {
      'AFTER UPDATE': `if (search([${IN_ROOM}, ['Value', 'LESS_THAN', 2]]).getFound() === 0)
        util.create(ComponentBuilder.folder().classId('Folder').name('next ' + get('Room')).build());`,
    },
    after(room, { action }) {
      if (action === 'UPDATE' && Object.values(room.values).every((value) => value >= 2)) room.nextSteps++;
      return true;
    },
  },
  children: {
    usual: 'CREATE',
    scripts: {
      'AFTER CREATE': `const folders = util.getFolderService();
        if (folders.getChildren(get('Room')).size() >= 2) ${veto()}
        folders.addChildren(get('Room'), [component]);`,
    },
    after: ({ children }, { action, id }) => action !== 'CREATE' || children.push(id) <= 2,
  },
};

/** The status of a batch that is sent alone, and the room after it. */
export function sendAlone(family: Family, start: Room, batch: Write[]): [number, Room] {
  const room = structuredClone(start);
  if (batch.some(({ action, id }) => action !== 'CREATE' && !(id in room.values))) return [404, start];
  for (const write of structuredClone(batch)) {
    const rules: Partial<Family> = write.unchecked && write.action !== 'DELETE' ? {} : family;
    if (rules.before?.(room, write) === false) return [422, start];
    if (write.action === 'DELETE') {
      delete room.values[write.id];
      room.children = room.children.filter((id) => id !== write.id);
    } else room.values[write.id] = write.value;
    if (rules.after?.(room, write) === false) return [422, start];
  }
  return [200, room];
}
