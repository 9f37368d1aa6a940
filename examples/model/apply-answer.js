const STATE_AFTER = { Approve: 'APPROVED', Reject: 'REJECTED', Pay: 'PAID' };

const answer = RuleUtil.getAnswerId(component);
const [invoice] = util.getAttachments(component);
if (answer !== 'Reject' && RuleUtil.getStatus(invoice) === Status.DELETED) {
  throw ExceptionBuilder.createFunctionalException(
    FunctionalErrorCode.F00039,
    'The invoice is in the recovery bin. Have it restored first.',
  );
}
RuleUtil.setTagValue(invoice, 'ApprovalState', STATE_AFTER[answer]);
if (answer === 'Reject') {
  RuleUtil.setTagValue(
    invoice,
    'RejectionReason',
    RuleUtil.getTagValue(context.getAnswer(), 'RejectionReason'),
  );
}
if (answer !== 'Approve') RuleUtil.removeTag(invoice, 'Overdue');
util.update(invoice);
logger.info('{} is now {}', invoice.getName(), STATE_AFTER[answer]);

if (answer === 'Approve') {
  // The same task takes the workflow's next step.
  util.changeClass(component, 'InvoicePayment');
  component.setName(`Pay ${invoice.getName()}`);
  component.getData().setACL('payments');
  component.setAssignee('accountant');
} else {
  RuleUtil.setStatus(component, Status.CLOSED);
}
