import {
  type Caller,
  classTagRules,
  type Component,
  invalid,
  type Model,
  parseDate,
  quote,
  SepalError,
  suggestion,
  type Tag,
  tagsDenied,
  validateTags,
} from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import type { ComponentWrite } from './component-write.js';

// A client's clock may be a little ahead of ours.
const CLOCK_SKEW_MS = 5000;

/** The component as it will be stored: checked, with its values in stored form and its version raised. */
export function validated({ model, caller }: Operation, { object, old }: ComponentWrite): Component {
  const { classId, ACL, creationDate } = object.data;
  model.classFor(object.category, classId);
  if (!model.acls.has(ACL)) {
    throw invalid('F00314', `There is no ACL ${quote(ACL)}.${suggestion(ACL, model.acls.keys())}`, {
      field: 'data.ACL',
    });
  }
  if ((parseDate(creationDate) ?? 0) > Date.now() + CLOCK_SKEW_MS) {
    throw invalid(
      'F00013',
      `data.creationDate is ${quote(creationDate)}, in the future. Give a past date, or none.`,
      { field: 'data.creationDate' },
    );
  }
  const tags = validTags(model, caller, object);
  return { ...object, tags, data: { ...object.data, version: (old?.data.version ?? 0) + 1 } };
}

function validTags(model: Model, caller: Caller, { data: { classId }, tags }: Component): Tag[] {
  try {
    return validateTags(model, classTagRules(model, classId), tags, caller);
  } catch (error) {
    // The message would quote the value.
    if (
      !(error instanceof SepalError) ||
      !tagsDenied(model, caller, classId, 'READ').includes(error.details.field ?? '')
    )
      throw error;
    throw invalid(
      error.code,
      'A tag that you may not read would not be valid. Ask someone who may read it to make this change.',
    );
  }
}
