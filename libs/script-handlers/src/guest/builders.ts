// A step changes its builder and returns it, so a script may chain steps or drop their results.
import { beanOf, required } from './domain/bean.js';
import { asComponent, categoryOf, classOf, ComponentReference, referenceOf } from './domain/components.js';
import { Fact, I18NLabel, Search } from './domain/definitions.js';
import {
  AndClause,
  Criterion,
  OrClause,
  OrderClause,
  ResultField,
  SearchRequest,
  type FilterClause,
} from './domain/search.js';
import { Tag } from './domain/tags.js';
import { listOfArguments } from './java/list.js';

type Steps = Record<string, (...args: never[]) => unknown>;

export function builder(build: () => unknown, steps: Steps): object {
  const made: Steps = { build };
  for (const [name, step] of Object.entries(steps)) {
    made[name] = (...args) => {
      step(...args);
      return made;
    };
  }
  return made;
}

function componentBuilder(category: unknown): object {
  const component = new (classOf(categoryOf(category)))();
  return builder(() => component, {
    id: (id: unknown) => component.setId(id),
    name: (name: unknown) => component.setName(name),
    classId: (classId: unknown) => component.setClassId(classId),
    acl: (acl: unknown) => component.getData().setACL(acl),
    owner: (owner: unknown) => component.getData().setOwner(owner),
    status: (status: unknown) => component.getData().setStatus(status),
    tag: (tag: unknown, ...values: unknown[]) =>
      component.getTags().add(tag instanceof Tag ? tag : new Tag(listOfArguments(values), tag)),
    tags: (...tags: unknown[]) => component.getTags().addAll(listOfArguments(tags)),
  });
}

export const ComponentBuilder = {
  component: componentBuilder,
  document: (): object => componentBuilder('DOCUMENT'),
  folder: (): object => componentBuilder('FOLDER'),
  task: (): object => componentBuilder('TASK'),
  virtualFolder: (): object => componentBuilder('VIRTUAL_FOLDER'),
};

export const TagBuilder = {
  name(name: unknown): object {
    const tag = new Tag([], name);
    const append = (...values: unknown[]): boolean => tag.getValue().addAll(listOfArguments(values));
    return builder(() => tag, {
      value: append,
      values: append,
      readonly: (on: unknown = true) => tag.setReadOnly(on),
    });
  },
};

function criterionBuilder(name: unknown): object {
  const criterion = new Criterion();
  criterion.setName(name);
  criterion.setOperator('EQUALS_TO');
  criterion.setType('STRING');
  const append = (...values: unknown[]): boolean => criterion.getValues().addAll(listOfArguments(values));
  return builder(() => criterion, {
    operator: (operator: unknown) => criterion.setOperator(operator),
    type: (type: unknown) => criterion.setType(type),
    value: append,
    values: append,
  });
}

export const CriterionBuilder = { name: criterionBuilder, field: criterionBuilder };

/** A step takes what a builder made, or the builder itself. */
function built(value: unknown): never {
  const { build } = (value ?? {}) as { build?: () => unknown };
  return (typeof build === 'function' ? build() : value) as never;
}

function clauseBuilder(clause: FilterClause): object {
  return builder(() => clause, {
    criterion: (criterion: unknown) =>
      clause.getCriteria().add(required(beanOf(Criterion), built(criterion), 'a criterion')),
    filter: (nested: unknown) => clause.getClauses().add(built(nested)),
  });
}

export const FilterClauseBuilder = {
  init: (): object => clauseBuilder(new AndClause()),
  and: (): object => clauseBuilder(new AndClause()),
  or: (): object => clauseBuilder(new OrClause()),
};

export const SearchRequestBuilder = {
  init(): object {
    const request = new SearchRequest();
    return builder(() => request, {
      filter: (clause: unknown) => request.getFilterClauses().add(built(clause)),
      display: (...fields: unknown[]) =>
        request.getSelectClause().getFields().addAll(listOfArguments(fields)),
      order: (order: OrderClause) => request.getOrderClauses().add(order),
      aggregation: (aggregation: unknown) => request.setAggregation(aggregation),
      start: (start: unknown) => request.setStart(start),
      max: (max: unknown) => request.setMax(max),
      text: (text: unknown) => request.setText(text),
      countUpTo: (most: unknown) => request.setCountUpTo(most),
    });
  },
};

function searchBuilder(id?: unknown): object {
  const search = new Search();
  search.setId(id);
  return builder(() => search, {
    id: (searchId: unknown) => search.setId(searchId),
    category: (category: unknown) => search.setCategory(category),
    request: (request: unknown) => search.setRequest(built(request)),
    displayName: (value: unknown, language: unknown) =>
      search.getDisplayNames().add(new I18NLabel(value, language)),
  });
}

export const SearchBuilder = { init: (): object => searchBuilder(), id: searchBuilder };

function factBuilder(objectId: unknown, objectType?: unknown): object {
  const fact = new Fact();
  fact.setObjectId(objectId);
  fact.setObjectType(objectType);
  return builder(() => fact, {
    type: (type: unknown) => fact.setObjectType(type),
    action: (action: unknown) => fact.setAction(action),
    description: (description: unknown) => fact.setDescription(description),
    technical: (on: unknown = true) => fact.setTechnical(on),
    field: (name: unknown, value: unknown) => fact.getUpdatedFields().add(new ResultField(name, value)),
  });
}

export const FactBuilder = {
  objectId: (objectId: unknown): object => factBuilder(objectId),
  with: (component: unknown): object => factBuilder(asComponent(component).getId(), categoryOf(component)),
};

export const ReferenceBuilder = {
  from(component: unknown): ComponentReference {
    const { id, category } = referenceOf(component);
    return new ComponentReference(id, category);
  },
};
