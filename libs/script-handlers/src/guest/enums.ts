// A constant is the string of its name, so that ==, === and switch work on constants and on text alike.
import {
  ACTIONS,
  CATEGORIES,
  OBJECT_TYPES,
  OPERATORS,
  PERMISSIONS,
  PHASES,
  STATUSES,
  TAG_TYPES,
  type Category,
} from '#domain';
import { isErrorCode, wrongArgument } from './exceptions.js';
import { listFrom } from './java/list.js';

const constantNames = new Set<string>();

export function isConstant(text: string): boolean {
  return constantNames.has(text) || isErrorCode(text);
}

export function isCategory(value: unknown): value is Category {
  return CATEGORIES.includes(value as Category);
}

export function enumOf(names: readonly string[], valueOf = (name: string): string => name): object {
  for (const name of names) constantNames.add(name);
  const constants = Object.fromEntries(names.map((name) => [name, valueOf(name)]));
  return Object.defineProperties(constants, {
    values: { value: () => listFrom(names.map(valueOf)) },
    valueOf: {
      value: (name: unknown) => {
        if (names.includes(String(name))) return valueOf(String(name));
        throw wrongArgument(`one of ${names.join(', ')}`, name);
      },
    },
  });
}

const FIELDS: Record<string, string> = {
  ID: 'id',
  NAME: 'name',
  CLASSID: 'classid',
  CREATION_DATE: 'creationDate',
  LAST_UPDATE_DATE: 'lastUpdateDate',
  OWNER: 'owner',
  STATUS: 'status',
  ACL: 'acl',
  ASSIGNEE: 'assignee',
  WORKFLOW: 'workflow',
  CONTENT: 'content',
};

export const ENUMS = {
  Action: enumOf(ACTIONS),
  ObjectType: enumOf(OBJECT_TYPES),
  ExecutionPhase: enumOf(PHASES),
  Category: enumOf(CATEGORIES),
  Status: enumOf(STATUSES),
  Operators: enumOf(OPERATORS),
  Types: enumOf(['STRING', 'TIMESTAMP', 'BOOLEAN', 'INTEGER', 'CURRENCY', 'DATE']),
  FlowerFields: enumOf(Object.keys(FIELDS), (name) => FIELDS[name] ?? name),
  SearchContexts: enumOf(['PURGE']),
  TagValueType: enumOf(TAG_TYPES),
  GrantType: enumOf(['ALLOW', 'DENY']),
  Permission: enumOf(PERMISSIONS),
};
