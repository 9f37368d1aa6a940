import {
  parseDate,
  STATUSES,
  VALUE_SEPARATOR,
  type Category,
  type Model,
  type TagClass,
  type TagType,
} from '#domain';
import { labelIn, labelOf, optionsOf, type Option } from '../api/model.js';
import { formatDateTime, humanOptions } from '../ui/format.js';

/** A tag or a system field, with what is needed to show and to edit its values. */
export interface Field {
  name: string;
  label: string;
  type: TagType;
  choices?: Option[];
  system?: boolean;
}

export const DAY_MS = 86_400_000;
const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeZone: 'UTC' });
const AMOUNT = new Intl.NumberFormat(undefined, { minimumFractionDigits: 2 });
const YES_OR_NO = [
  { value: 'true', label: 'Yes' },
  { value: 'false', label: 'No' },
];

export function choicesIn(allowed: TagClass['allowedValues'] = []): Option[] {
  const choices = allowed.flatMap((group) => group.allowedValues ?? [group]);
  // The groups of a conditional list may repeat a choice.
  const labels = new Map(
    choices.map(({ symbolicName, displayNames }) => [symbolicName, labelIn(displayNames) ?? symbolicName]),
  );
  return [...labels].map(([value, label]) => ({ value, label }));
}

export function tagField(model: Model, name: string): Field {
  const tagClass = model.tagClasses.get(name) ?? { id: name, type: 'STRING' as const, allowedValues: [] };
  const { type, allowedValues } = tagClass;
  const choices =
    type === 'BOOLEAN' ? YES_OR_NO : allowedValues?.length ? choicesIn(allowedValues) : undefined;
  return { name, label: labelOf(tagClass), type, choices };
}

export function systemField(
  name: string,
  label: string,
  type: TagType = 'STRING',
  choices?: Option[],
): Field {
  return { name, label, type, choices, system: true };
}

/** The system fields of a category, then the tags of its classes, or of one of them. */
export function fieldsOf(model: Model, category: Category, classId?: string): Field[] {
  const classes = model.classesOf(category);
  const tagged = classes.filter(({ id, technical }) => (classId ? id === classId : !technical));
  const tags = new Set(tagged.flatMap(({ id }) => [...model.tagReferences(id).keys()]));
  const system = [
    systemField('name', 'Name'),
    systemField('classid', 'Class', 'CHOICELIST', optionsOf(classes)),
    systemField('status', 'Status', 'CHOICELIST', humanOptions(STATUSES)),
    ...(category === 'TASK'
      ? [
          systemField('assignee', 'Assignee', 'USER'),
          systemField('workflow', 'Workflow', 'CHOICELIST', optionsOf(model.workflows.values())),
        ]
      : []),
    systemField('owner', 'Owner', 'USER'),
    systemField('creationDate', 'Created', 'DATE'),
    systemField('lastUpdateDate', 'Updated', 'DATE'),
    systemField('acl', 'ACL', 'CHOICELIST', optionsOf(model.acls.values())),
    systemField('id', 'Id'),
  ];
  // In a search, a tag with the exact name of a system field takes its place.
  return [...system.filter(({ name }) => !tags.has(name)), ...[...tags].map((name) => tagField(model, name))];
}

/** Requests written elsewhere spell system fields in any letter case. */
export function fieldNamed(model: Model, fields: readonly Field[], name: string): Field {
  const lenient = (field: Field): boolean =>
    !!field.system && !model.tagClasses.has(name) && field.name.toLowerCase() === name.toLowerCase();
  const found = fields.find((field) => field.name === name) ?? fields.find(lenient);
  return found ? { ...found, name } : tagField(model, name);
}

export function isNumeric({ type }: Field): boolean {
  return type === 'INT' || type === 'FLOAT' || type === 'CURRENCY';
}

export function formatValue({ type, choices }: Field, value: string): string {
  if (type === 'DATE') {
    // Midnight in UTC stands for a day, which must not shift with the reader's time zone.
    const time = parseDate(value);
    return time !== undefined && time % DAY_MS === 0 ? DAY.format(time) : formatDateTime(value);
  }
  // As text, so that no digit is lost.
  if (type === 'CURRENCY' && /^-?\d+(\.\d\d?)?$/.test(value)) return AMOUNT.format(value as `${number}`);
  return choices?.find((choice) => choice.value === value)?.label ?? value;
}

/** The joined values of a search row or a fact. */
export function formatValues(field: Field, joined = ''): string {
  return (
    joined &&
    joined
      .split(VALUE_SEPARATOR)
      .map((value) => formatValue(field, value))
      .join(', ')
  );
}
