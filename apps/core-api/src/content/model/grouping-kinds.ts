import {
  invalid,
  quote,
  quoteAll,
  type TagCategory,
  tagCategorySchema,
  type Workflow,
  workflowSchema,
} from '#domain';
import { WORKFLOWS } from '../../engine/configuration/scope-config.js';
import type { DefinitionKind } from '../../engine/definitions/definition-kind.js';
import { describe } from '../components/component-access.js';
import { findOneUsing } from '../components/components.repository.js';
import { authorizeModelChange, refuseIfUsed } from './model-access.js';

/** A block of tags on a form. Nothing in the server depends on one. */
export const TAG_CATEGORY_KIND: DefinitionKind<TagCategory> = {
  objectType: 'TAG_CATEGORY',
  noun: 'tag category',
  collection: { kind: 'tagcategory' },
  schema: tagCategorySchema,
  codes: { absent: 'F00012', taken: 'F00900', fields: { id: 'F00898' } },
  authorize: authorizeModelChange,
};

export const WORKFLOW_KIND: DefinitionKind<Workflow> = {
  objectType: 'WORKFLOW',
  noun: 'workflow',
  collection: WORKFLOWS,
  schema: workflowSchema,
  codes: { absent: 'F00012', taken: 'F01401', fields: { id: 'F00898' } },
  usedByComponents: true,
  authorize: authorizeModelChange,

  saved({ model }, { id, startTaskClass, taskClasses = [] }) {
    const unknown = [startTaskClass ?? [], taskClasses]
      .flat()
      .filter((classId) => model.classes.get(classId)?.category !== 'TASK');
    if (unknown.length > 0) {
      throw invalid(
        'F00009',
        `The workflow ${quote(id)} names unknown task classes: ${quoteAll(new Set(unknown))}. Create them first.`,
        { field: 'taskClasses' },
      );
    }
  },

  async removed(op, { id }) {
    const task = await findOneUsing(op, 'workflow', id);
    refuseIfUsed('workflow', id, task && describe(task));
  },
};
