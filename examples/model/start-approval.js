const review = ComponentBuilder.task()
  .id(`approval-${component.getId()}`)
  .classId('InvoiceReview')
  .name(`Review ${component.getName()}`)
  .build();
for (const tag of ['Client', 'Amount', 'DueDate']) {
  RuleUtil.setTagValue(review, tag, RuleUtil.getTagValue(component, tag));
}
review.setAssignee('approver');
review.setAttachments([{ id: 'invoice', componentIds: [component.getId()] }]);
// An imported invoice has been waiting since its own date.
review.getData().setCreationDate(component.getData().getCreationDate());
util.create(review);

api.events.schedule('InvoiceDue', Number(RuleUtil.getTagValue(component, 'DueDate')), component);
