/** How a search's criterion compares a field with its values. */
export const OPERATORS = [
  'EQUALS_TO',
  'DIFFERENT',
  'CONTAINS',
  'NOT_CONTAINS',
  'STARTS_WITH',
  'ENDS_WITH',
  'LESS_THAN',
  'LESS_THAN_OR_EQUALS_TO',
  'GREATER_THAN',
  'GREATER_THAN_OR_EQUALS_TO',
  'BETWEEN',
  'EMPTY',
  'NOT_EMPTY',
  'DISPLAY',
] as const;
export type Operator = (typeof OPERATORS)[number];
