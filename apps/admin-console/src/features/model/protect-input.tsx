import { Checkbox, Group, Input } from '@mantine/core';
import type { ReactNode } from 'react';
import { PROTECTABLE_FIELDS, type ComponentClass, type ProtectableField } from '#domain';
import { useHasRole } from '../../api/me.js';
import { useModel } from '../../api/model.js';
import type { FormProps } from '../../ui/definitions-page.js';

const LABELS: Record<ProtectableField, string> = {
  ACL: 'Their ACL',
  owner: 'Their owner',
  creationDate: 'Their creation date',
};

export function ProtectInput({ value, patch, isNew }: FormProps<ComponentClass>): ReactNode {
  const inherited = useModel().protectedFields(value.extends ?? '');
  const editable = useHasRole('ADMIN') || isNew;
  const own = PROTECTABLE_FIELDS.filter(
    (field) => Array.isArray(value.protect) && value.protect.includes(field),
  );
  const toggle = (field: ProtectableField, on: boolean): void => {
    const protect = PROTECTABLE_FIELDS.filter((other) => (other === field ? on : own.includes(other)));
    patch({ protect: protect.length > 0 ? protect : undefined });
  };
  return (
    <Input.Wrapper
      label="Protected fields"
      labelElement="div"
      description="On components of this class, only administrators and handlers set these."
    >
      <Group my={6}>
        {PROTECTABLE_FIELDS.map((field) => (
          <Checkbox
            key={field}
            size="xs"
            label={LABELS[field]}
            disabled={!editable || inherited.includes(field)}
            checked={own.includes(field) || inherited.includes(field)}
            onChange={(event) => toggle(field, event.target.checked)}
          />
        ))}
      </Group>
    </Input.Wrapper>
  );
}
