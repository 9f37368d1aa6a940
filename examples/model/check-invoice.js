const DAYS_TO_PAY = 30;

function refuse(message, ...values) {
  throw ExceptionBuilder.createFunctionalException(FunctionalErrorCode.F00039, message, ...values);
}

const amount = RuleUtil.getTagValue(component, 'Amount');
if (amount && Number(amount) <= 0) {
  refuse('An invoice needs an amount above zero, and this one has {}.', amount);
}

const number = RuleUtil.getTagValue(component, 'InvoiceNumber');
if (number) {
  const sameNumber = FilterClauseBuilder.and()
    .criterion(CriterionBuilder.name('InvoiceNumber').value(number).build())
    // When the script is tried on a stored invoice, that one is no duplicate of itself.
    .criterion(CriterionBuilder.name('id').operator(Operators.DIFFERENT).value(component.getId()).build())
    .build();
  const search = SearchRequestBuilder.init().filter(sameNumber).max(0).build();
  if (util.getDocumentService().search(search).getFound() > 0) {
    refuse('Invoice {} has already been recorded.', number);
  }
}

if (!RuleUtil.getTagValue(component, 'DueDate')) {
  RuleUtil.setTagValue(component, 'DueDate', Date.now() + DAYS_TO_PAY * 24 * 3600 * 1000);
  logger.info('No due date was given: due in {} days', DAYS_TO_PAY);
}
if (!RuleUtil.getTagValue(component, 'ApprovalState')) {
  RuleUtil.setTagValue(component, 'ApprovalState', 'PENDING');
}
