import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { createContext, use } from 'react';
import { CATEGORIES, Model, type Acl, type ComponentClass, type TagClass, type Workflow } from '#domain';
import { CATEGORY_INFO } from './categories.js';
import { api } from './client.js';

export const ModelContext = createContext(new Model({}));

/** The scope's classes, tag classes, ACLs and workflows. They are loaded before any page shows. */
export function useModel(): Model {
  return use(ModelContext);
}

export function useModelQuery(): UseQueryResult<Model> {
  return useQuery({
    queryKey: ['model'],
    staleTime: 30_000,
    async queryFn() {
      const [tagClasses, workflows, acls, ...classes] = await Promise.all([
        api.get<TagClass[]>('/tagclass'),
        api.get<Workflow[]>('/workflow'),
        api.get<Acl[]>('/acl'),
        ...CATEGORIES.map((category) => api.get<ComponentClass[]>(CATEGORY_INFO[category].classRoute)),
      ]);
      return new Model({ tagClasses, workflows, acls, classes: classes.flat() });
    },
  });
}

export type Labels = NonNullable<TagClass['displayNames']>;

/** The label in the browser's language, else in English, else the first. */
export function labelIn(labels: Labels = []): string | undefined {
  const inLanguage = (code: string): string | undefined =>
    labels.find(({ language, value }) => value && language?.toLowerCase() === code)?.value;
  return (
    inLanguage(navigator.language.slice(0, 2)) ?? inLanguage('en') ?? labels.find(({ value }) => value)?.value
  );
}

export function labelOf(definition: { id: string; displayNames?: Labels }): string {
  return labelIn(definition.displayNames) ?? definition.id;
}

export function classLabel(model: Model, id: string): string {
  return labelOf(model.classes.get(id) ?? { id });
}

export interface Option {
  value: string;
  label: string;
}

/** Definitions as the options of a Select, in the order of their labels. */
export function optionsOf(definitions: Iterable<{ id: string; displayNames?: Labels }>): Option[] {
  return [...definitions]
    .map((definition) => ({ value: definition.id, label: labelOf(definition) }))
    .sort((a, b) => a.label.localeCompare(b.label));
}
