import type { HandlerDraft } from './registration.js';

export interface Template extends Pick<
  HandlerDraft,
  'script' | 'phase' | 'action' | 'objectType' | 'asynchronous'
> {
  title: string;
}

const BEFORE_CREATE = {
  phase: 'BEFORE',
  action: 'CREATE',
  objectType: 'DOCUMENT',
  asynchronous: false,
} as const;

export const STARTER_SCRIPT = `// \`component\` is what the operation is about.
// Type "util." to see the services.
logger.info('{} on {}', context.getAction(), component.getName());
`;

export const TEMPLATES: Template[] = [
  {
    title: 'Refuse a bad value',
    ...BEFORE_CREATE,
    script: `const amount = Number(RuleUtil.getTagValue(component, 'Amount'));

if (amount <= 0) {
  throw ExceptionBuilder.createFunctionalException(
    FunctionalErrorCode.F00039,
    'The amount must be above zero, not {}.',
    amount,
  );
}
`,
  },
  {
    title: 'Fill in a tag',
    ...BEFORE_CREATE,
    script: `const DAY = 24 * 3600 * 1000;

// In a Before handler, edits are stored with the operation.
if (!RuleUtil.getTagValue(component, 'DueDate')) {
  RuleUtil.setTagValue(component, 'DueDate', Date.now() + 30 * DAY);
}
`,
  },
  {
    title: 'Refuse a duplicate',
    ...BEFORE_CREATE,
    script: `const sameName = FilterClauseBuilder.and()
  .criterion(CriterionBuilder.name('classid').value(RuleUtil.getClassId(component)).build())
  .criterion(CriterionBuilder.name('name').value(component.getName()).build())
  .build();
const search = SearchRequestBuilder.init().filter(sameName).max(0).build();

if (util.getService(component).search(search).getFound() > 0) {
  throw ExceptionBuilder.createFunctionalException(
    FunctionalErrorCode.F00039,
    '"{}" already exists.',
    component.getName(),
  );
}
`,
  },
  {
    title: 'Keep a tag from changing',
    ...BEFORE_CREATE,
    action: 'UPDATE',
    script: `const stored = RuleUtil.getTagValue(context.getOld(), 'Amount');

if (stored !== null && stored !== RuleUtil.getTagValue(component, 'Amount')) {
  throw ExceptionBuilder.createFunctionalException(
    FunctionalErrorCode.F00039,
    'The amount is final once it is set.',
  );
}
`,
  },
  {
    title: 'Add to the history, from the queue',
    ...BEFORE_CREATE,
    phase: 'AFTER',
    asynchronous: true,
    script: `const fact = FactBuilder.with(component)
  .action('RECEIVED')
  .description(\`Received from \${context.getUser()}\`)
  .build();

util.createFact(fact);
`,
  },
  {
    title: 'Close a task when it is answered',
    ...BEFORE_CREATE,
    objectType: 'TASK',
    action: 'ANSWER',
    script: `logger.info('{} answered {}', context.getUser(), RuleUtil.getAnswerId(component));
RuleUtil.setStatus(component, Status.CLOSED);
`,
  },
];
