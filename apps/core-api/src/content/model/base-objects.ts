import {
  ACTIONS,
  OBJECT_TYPES,
  PERMISSIONS,
  PHASES,
  REGISTRATION_CLASS,
  type Acl,
  type ComponentClass,
  type Permission,
  type TagClass,
} from '#domain';

// What FlowerDocs' clients expect of every scope. Administrators pass every ACL, so these speak of other users.

export const SCOPE_ACL = 'acl-scope';

const label = (value: string): TagClass['displayNames'] => [{ language: 'EN', value }];
const choices = (names: readonly string[]): TagClass['allowedValues'] =>
  names.map((symbolicName) => ({ symbolicName }));
const allow = (id: string, name: string, principal: string, permission: readonly Permission[]): Acl => ({
  id,
  name,
  entries: [{ principal: [principal], permission: [...permission], grant: 'ALLOW' }],
});

const READING: Permission[] = ['READ', 'READ_CONTENT', 'DOWNLOAD_CONTENT', 'READ_HISTORY'];

export const BASE_ACLS: Acl[] = [
  allow('acl-readonly', 'Everyone reads', '*', READING),
  allow('acl-folder', 'Everyone reads folders', '*', READING),
  allow('acl-admin', 'Administrators only', 'ADMIN', PERMISSIONS),
  allow(SCOPE_ACL, 'Everyone enters the scope', '*', ['READ']),
];

// Actions and object types are free lists, checked when a registration is saved, so that new ones need no migration.
export const REGISTRATION_TAGS: TagClass[] = [
  { id: 'OperationHandler', type: 'STRING', displayNames: label('Handler') },
  { id: 'ExecutionPhase', type: 'CHOICELIST', displayNames: label('Phase'), allowedValues: choices(PHASES) },
  { id: 'Action', type: 'FREELIST', displayNames: label('Action'), allowedValues: choices(ACTIONS) },
  {
    id: 'ObjectType',
    type: 'FREELIST',
    displayNames: label('Object type'),
    allowedValues: choices(OBJECT_TYPES),
  },
  { id: 'Enabled', type: 'BOOLEAN', displayNames: label('Enabled') },
  { id: 'Asynchronous', type: 'BOOLEAN', displayNames: label('Asynchronous') },
  { id: 'StopOnException', type: 'BOOLEAN', displayNames: label('Stop on exception') },
  { id: 'RegistrationOrder', type: 'INT', displayNames: label('Order') },
  { id: 'ReserveComponentsAsynchronous', type: 'BOOLEAN', displayNames: label('Reserve components') },
  { id: 'InjectToken', type: 'BOOLEAN', displayNames: label('Inject token') },
  { id: 'Authorization', type: 'STRING', displayNames: label('Authorization') },
];

const MANDATORY = ['OperationHandler', 'ExecutionPhase', 'Action', 'ObjectType'];

const technicalClass = (id: string, name: string, ACL: string, tags: string[]): ComponentClass => ({
  id,
  category: 'DOCUMENT',
  displayNames: label(name),
  data: { ACL },
  technical: true,
  tagReferences: tags.map((tagName, order) => ({
    tagName,
    mandatory: MANDATORY.includes(tagName),
    multivalued: false,
    order,
  })),
});

export const BASE_CLASSES: ComponentClass[] = [
  {
    ...technicalClass(
      REGISTRATION_CLASS,
      'Handler registration',
      'acl-readonly',
      REGISTRATION_TAGS.map(({ id }) => id),
    ),
    versioningMode: 'AUTO',
  },
  technicalClass('Script', 'Script', 'acl-readonly', ['RegistrationOrder']),
  technicalClass('GUIConfiguration', 'GUI configuration', 'acl-admin', ['RegistrationOrder']),
  { id: 'Document', category: 'DOCUMENT', displayNames: label('Document'), data: { ACL: 'acl-readonly' } },
  {
    id: 'Folder',
    category: 'FOLDER',
    displayNames: label('Folder'),
    data: { ACL: 'acl-folder' },
    children: (['DOCUMENT', 'FOLDER', 'TASK', 'VIRTUAL_FOLDER'] as const).map((category) => ({
      category,
      id: '*',
    })),
  },
];
