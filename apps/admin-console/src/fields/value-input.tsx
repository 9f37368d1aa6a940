import { Autocomplete, MultiSelect, Select, Stack, TagsInput, Textarea, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { parseDate } from '#domain';
import { DAY_MS, isNumeric, type Field } from './fields.js';
import { PrincipalInput, PrincipalsInput } from './principal-input.js';

interface InputProps {
  label?: string;
  'aria-label'?: string;
  description?: string;
  placeholder?: string;
  error?: ReactNode;
  required?: boolean;
  withAsterisk?: boolean;
  readOnly?: boolean;
}

interface ValueInputProps extends InputProps {
  field: Field;
  values: string[];
  onChange: (values: string[]) => void;
  multiple?: boolean;
  /** A chosen day means its last moment: for upper bounds. */
  endOfDay?: boolean;
}

/** The input that fits a field's type. Values stay text, so that no digit is lost to a binary number. */
export function ValueInput({
  field,
  values,
  onChange,
  multiple,
  endOfDay,
  ...rest
}: ValueInputProps): ReactNode {
  const { type, choices } = field;
  const input = { ...rest, variant: rest.readOnly ? 'filled' : 'default' };
  const [value = ''] = values;
  const setOne = (text: string | null): void => onChange(text ? [text] : []);
  const many = {
    ...input,
    value: values,
    onChange,
    required: input.required && values.length === 0,
    withAsterisk: input.withAsterisk ?? input.required,
  };

  if (type === 'DATE') {
    const slots = multiple && !input.readOnly ? [...values, ''] : values.length > 0 ? values : [''];
    const setAt = (at: number, text: string): void => onChange(slots.with(at, text).filter(Boolean));
    return (
      <Stack gap={4}>
        {slots.map((slot, at) => (
          <DayInput
            key={at}
            {...(at === 0 ? input : { 'aria-label': `${field.label} ${at + 1}`, readOnly: input.readOnly })}
            value={slot}
            endOfDay={endOfDay}
            onChange={(text) => setAt(at, text)}
          />
        ))}
      </Stack>
    );
  }
  if (choices && type !== 'FREELIST') {
    const strangers = values.filter((held) => !choices.some((choice) => choice.value === held));
    const data = [...choices, ...new Set(strangers)];
    return multiple ? (
      <MultiSelect {...many} data={data} searchable />
    ) : (
      <Select
        {...input}
        data={data}
        searchable
        clearable={!input.required}
        allowDeselect={false}
        value={value || null}
        onChange={setOne}
      />
    );
  }
  if (type === 'USER')
    return multiple ? (
      <PrincipalsInput {...many} />
    ) : (
      <PrincipalInput {...input} value={value} onChange={setOne} />
    );

  const suggestions = choices?.map((choice) => choice.value);
  if (multiple) return <TagsInput {...many} data={suggestions} splitChars={[]} />;
  if (suggestions) return <Autocomplete {...input} data={suggestions} value={value} onChange={setOne} />;
  if (type === 'TEXT')
    return (
      <Textarea
        {...input}
        autosize
        minRows={2}
        maxRows={10}
        value={value}
        onChange={(event) => setOne(event.target.value)}
      />
    );
  return (
    <TextInput
      {...input}
      inputMode={isNumeric(field) ? 'decimal' : undefined}
      value={value}
      onChange={(event) => setOne(event.target.value)}
    />
  );
}

/** The day of a stored date. Days that were chosen here start and end in UTC; other moments are shown locally. */
function dayOf(value: string): string {
  const time = parseDate(value);
  if (time === undefined) return '';
  const wholeDay = time % DAY_MS === 0 || (time + 1) % DAY_MS === 0;
  return new Date(wholeDay ? time : time - new Date(time).getTimezoneOffset() * 60_000)
    .toISOString()
    .slice(0, 10);
}

type DayInputProps = InputProps & { value: string; onChange: (value: string) => void; endOfDay?: boolean };

function DayInput({ value, onChange, endOfDay, ...input }: DayInputProps): ReactNode {
  function choose(day: string): void {
    const start = parseDate(day);
    onChange(start === undefined ? '' : String(endOfDay ? start + DAY_MS - 1 : start));
  }
  return (
    <TextInput
      {...input}
      type="date"
      max="9999-12-31"
      value={dayOf(value)}
      onChange={(event) => choose(event.target.value)}
    />
  );
}
