import { euros } from 'money';

const invoice = context.event.target;
const isOpen = ['PENDING', 'APPROVED'].includes(RuleUtil.getTagValue(invoice, 'ApprovalState'));
if (isOpen && RuleUtil.getStatus(invoice) !== Status.DELETED) {
  RuleUtil.setTagValue(invoice, 'Overdue', true);
  util.update(invoice);

  const reminder = `${euros(RuleUtil.getTagValue(invoice, 'Amount'))} is overdue.`;
  util.createFact(FactBuilder.with(invoice).action('REMIND').description(reminder).build());
  logger.warn('{}: {}', invoice.getName(), reminder);
}
