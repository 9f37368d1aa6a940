import { TAG_TYPES, type TagType } from '#domain';

export const TYPE_LABELS: Record<TagType, string> = {
  STRING: 'Text',
  TEXT: 'Long text',
  INT: 'Whole number',
  FLOAT: 'Decimal number',
  CURRENCY: 'Amount',
  BOOLEAN: 'Yes or no',
  USER: 'User',
  DATE: 'Date',
  CHOICELIST: 'Choice',
  ICON: 'Choice of icons',
  FREELIST: 'Text with suggestions',
  CONDITIONAL: 'Conditional choice',
};

export const TYPE_OPTIONS = TAG_TYPES.map((value) => ({ value, label: TYPE_LABELS[value] }));
