import { quote, suggestion } from '#domain';
import type { Script } from '../project.js';
import type { Field } from './field.js';
import type { Entry, Reading } from './reading.js';

/** A `.val.yaml`. Nothing is deployed for it: each class that uses it gets its rules. */
export interface Validator {
  id: string;
  mandatory: boolean;
  pattern?: string;
  /** A function of one value and its component, which answers whether the value is good. */
  script?: Script;
  message?: string;
  field: Field;
}

export function readValidator(reading: Reading, entry: Entry): Validator {
  const { id, keys } = entry;
  keys.take('description');
  const validator = {
    id,
    mandatory: keys.take('mandatory', 'required')?.flag() ?? false,
    pattern: keys.take('pattern', 'regex')?.text(),
    script: reading.script(keys) ?? reading.scriptBeside(entry),
    message: keys.take('message')?.text(),
    field: keys.field,
  };
  keys.refuseRest();
  if (!validator.mandatory && !validator.pattern && !validator.script)
    keys.field.fail('A validator needs a "pattern", a "script" or "mandatory: true".');
  try {
    new RegExp(validator.pattern ?? '');
  } catch {
    keys.take('pattern', 'regex')?.fail(`${quote(validator.pattern)} is not a regular expression.`);
  }
  return validator;
}

export function validatorsNamed(
  reading: Reading,
  entry: Entry,
  names: Field | undefined,
  known: ReadonlyMap<string, Validator>,
): Validator[] {
  return (names?.items() ?? []).flatMap((name) => {
    const found = known.get(reading.resolve(entry, name.text(), 'val'));
    if (!found)
      name.fail(`There is no validator ${quote(name.value)}.${suggestion(name.text(), known.keys())}`);
    return found ?? [];
  });
}

/** The script of a class handler that applies a validator to a tag. The author's lines come first, so they keep their numbers. */
export function validatorScript({ id, pattern, script, message, field }: Validator, tag: string): Script {
  const literal = JSON.stringify;
  const matches = pattern ? `new RegExp(${literal(`^(?:${pattern})$`)}).test(value) && ` : '';
  const reason = message ?? `It does not pass the validator ${id}.`;
  const text = `const isGood = (${script?.text.replace(/[;\s]+$/, '') ?? '() => true'}
);
for (const value of RuleUtil.getTagValues(this, ${literal(tag)}) ?? []) {
  if (${matches}(await isGood(value, this))) continue;
  throw ExceptionBuilder.createFunctionalException('F00039', 'The tag "{}" cannot hold "{}". {}', ${literal(tag)}, value, ${literal(reason)});
}
`;
  return { text, span: script?.span ?? { ...field.place, lastLine: field.place.line } };
}
