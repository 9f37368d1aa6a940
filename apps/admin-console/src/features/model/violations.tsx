import { Anchor, Button, Group, Modal, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { constraintsIn, describeConstraint, type Violation } from '#domain';
import { componentLink } from '../../api/categories.js';
import { api, path } from '../../api/client.js';
import { useModel } from '../../api/model.js';
import { useAction } from '../../api/queries.js';

function ViolationList({ violations }: { violations: Violation[] }): ReactNode {
  const model = useModel();
  return violations.map(({ classId, tag, constraint, count, ids }) => {
    const category = model.classes.get(classId)?.category ?? 'DOCUMENT';
    const type = model.tagClasses.get(tag)?.type ?? 'STRING';
    return (
      <Stack key={`${classId} ${tag} ${constraint}`} gap={2}>
        <Text fw={600}>
          In {classId}, {tag} must be{' '}
          {describeConstraint(type, constraintsIn(model, classId, tag), constraint)}:{' '}
          {count === 1 ? '1 is not' : `${count} are not`}
        </Text>
        <Group gap="2px 12px" mah={120} style={{ overflowY: 'auto' }}>
          {ids.map((id) => (
            <Anchor key={id} component={Link} to={componentLink({ category, id })} target="_blank" size="sm">
              {id}
            </Anchor>
          ))}
          {count > ids.length && <Text c="dimmed">and {count - ids.length} more</Text>}
        </Group>
      </Stack>
    );
  });
}

/** What a save has found. */
export function ViolationsDialog({
  violations,
  onClose,
}: {
  violations: Violation[];
  onClose: () => void;
}): ReactNode {
  return (
    <Modal
      opened
      onClose={onClose}
      size="lg"
      zIndex={250}
      title="Stored components break the new constraints"
    >
      <Stack gap="sm">
        <Text c="dimmed">The class is saved. They keep their values, and can still be updated.</Text>
        <ViolationList violations={violations} />
        <Button ml="auto" onClick={onClose}>
          Done
        </Button>
      </Stack>
    </Modal>
  );
}

/** Looks on demand, since that reads every component that has a constrained tag. */
export function ViolationsCheck({ classId }: { classId: string }): ReactNode {
  const check = useAction(() => api.get<Violation[]>(path`/classes/${classId}/violations`));
  return (
    <Stack gap="xs" align="flex-start">
      <Button variant="default" size="xs" loading={check.isPending} onClick={() => check.mutate()}>
        Check what is stored
      </Button>
      {check.data?.length === 0 && (
        <Text c="dimmed">Nothing that you may read breaks the saved constraints.</Text>
      )}
      {check.data && <ViolationList violations={check.data} />}
    </Stack>
  );
}
