import { Autocomplete, TagsInput, type AutocompleteProps, type TagsInputProps } from '@mantine/core';
import type { ReactNode } from 'react';
import { usePrincipals, type PrincipalKind } from '../api/people.js';

const ALL: PrincipalKind[] = ['Users', 'Groups', 'Teams'];
const MOST_SHOWN = 50;

interface Choice {
  kinds?: PrincipalKind[];
  /** Offers `*`. */
  everyone?: boolean;
}

function useSuggestions({ kinds = ALL, everyone }: Choice): { group: string; items: string[] }[] {
  const principals = usePrincipals();
  const groups = kinds.map((kind) => ({ group: kind, items: principals[kind] }));
  return everyone ? [{ group: 'Everyone', items: ['*'] }, ...groups] : groups;
}

// Both take any name, since an outside issuer's users and groups are in no list here.

export function PrincipalInput({ kinds, everyone, ...input }: Choice & AutocompleteProps): ReactNode {
  return <Autocomplete {...input} limit={MOST_SHOWN} data={useSuggestions({ kinds, everyone })} />;
}

export function PrincipalsInput({ kinds, everyone, ...input }: Choice & TagsInputProps): ReactNode {
  return (
    <TagsInput {...input} limit={MOST_SHOWN} splitChars={[]} data={useSuggestions({ kinds, everyone })} />
  );
}
