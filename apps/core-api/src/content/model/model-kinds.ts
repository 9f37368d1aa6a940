import type { Definition } from '../../engine/configuration/scope-config.js';
import type { DefinitionKind } from '../../engine/definitions/definition-kind.js';
import { STORED_SEARCH_KIND } from '../search/stored-search-kind.js';
import { ACL_KIND } from './acl-kind.js';
import { CLASS_KINDS } from './class-kinds.js';
import { TAG_CATEGORY_KIND, WORKFLOW_KIND } from './grouping-kinds.js';
import { TAG_CLASS_KIND } from './tag-class-kind.js';

/** Each kind refers only to those before it. */
export const MODEL_KINDS: DefinitionKind<Definition>[] = [
  ACL_KIND,
  TAG_CLASS_KIND,
  TAG_CATEGORY_KIND,
  ...Object.values(CLASS_KINDS),
  WORKFLOW_KIND,
  STORED_SEARCH_KIND,
];
