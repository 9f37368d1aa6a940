/* eslint-disable no-var */
type Action = Constant<ActionName>;
type ActionName =
  | 'CREATE'
  | 'READ'
  | 'UPDATE'
  | 'DELETE'
  | 'SEARCH'
  | 'LOCK'
  | 'UNLOCK'
  | 'ADD_CONTENT'
  | 'DELETE_CONTENT'
  | 'GET_CONTENT'
  | 'ANSWER'
  | 'ASSIGN'
  | 'PROMOTE'
  | 'REVERT'
  | 'VERSION';
/** What an operation does. */
declare var Action: Enum<ActionName>;

type Category = Constant<CategoryName>;
type CategoryName = 'DOCUMENT' | 'FOLDER' | 'TASK' | 'VIRTUAL_FOLDER';
/** The four kinds of component. */
declare var Category: Enum<CategoryName>;

type ObjectType = Constant<ObjectTypeName>;
type ObjectTypeName =
  | CategoryName
  | `${CategoryName}_CLASS`
  | 'TAG_CLASS'
  | 'TAG_CATEGORY'
  | 'WORKFLOW'
  | 'ACL'
  | 'STORED_SEARCH'
  | 'USER'
  | 'GROUP'
  | 'SCOPE';
/** What an operation or a fact is about. */
declare var ObjectType: Enum<ObjectTypeName>;

type Status = Constant<StatusName>;
type StatusName = 'NEW' | 'DRAFT' | 'VALID' | 'INVALID' | 'CLOSED' | 'DELETED' | 'OUT_OF_RETENTION';
/** The status of a component. `DELETED` puts it in the recovery bin. */
declare var Status: Enum<StatusName>;

type Operators = Constant<OperatorName>;
type OperatorName =
  | 'EQUALS_TO'
  | 'DIFFERENT'
  | 'CONTAINS'
  | 'NOT_CONTAINS'
  | 'STARTS_WITH'
  | 'ENDS_WITH'
  | 'EMPTY'
  | 'NOT_EMPTY'
  | 'LESS_THAN'
  | 'LESS_THAN_OR_EQUALS_TO'
  | 'GREATER_THAN'
  | 'GREATER_THAN_OR_EQUALS_TO'
  | 'BETWEEN'
  | 'DISPLAY';
/** How a criterion compares a field with its values. */
declare var Operators: Enum<OperatorName>;

type Types = Constant<TypeName>;
type TypeName = 'STRING' | 'TIMESTAMP' | 'BOOLEAN' | 'INTEGER' | 'CURRENCY' | 'DATE';
/** The type of a criterion. The tag's class decides how values compare, whichever is given. */
declare var Types: Enum<TypeName>;

/** The names of the fields that every component has, for searches. */
declare var FlowerFields: Enum<
  | 'ID'
  | 'NAME'
  | 'CLASSID'
  | 'CREATION_DATE'
  | 'LAST_UPDATE_DATE'
  | 'OWNER'
  | 'STATUS'
  | 'ACL'
  | 'ASSIGNEE'
  | 'WORKFLOW'
  | 'CONTENT'
>;

/** Keys of a search request's context. */
declare var SearchContexts: Enum<'PURGE'>;

/** FlowerDocs' feature flags. Sepal has none: reading one throws. */
declare var InternalFeatures: object;

type TagTypeName =
  | 'STRING'
  | 'TEXT'
  | 'INT'
  | 'FLOAT'
  | 'CURRENCY'
  | 'BOOLEAN'
  | 'USER'
  | 'DATE'
  | 'CHOICELIST'
  | 'ICON'
  | 'FREELIST'
  | 'CONDITIONAL';
