import { ActionIcon, Tooltip, type ActionIconProps } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import type { ReactNode } from 'react';

interface IconButtonProps extends ActionIconProps {
  label: string;
  icon: Icon;
  onClick: () => void;
}

export function IconButton({ label, icon: Symbol, ...button }: IconButtonProps): ReactNode {
  return (
    <Tooltip label={label}>
      <ActionIcon aria-label={label} {...button}>
        <Symbol />
      </ActionIcon>
    </Tooltip>
  );
}
