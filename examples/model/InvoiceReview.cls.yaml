label: Invoice review
category: task
acl: reviews
workflow: InvoiceApproval
protect: [ACL, owner, creationDate]
tags: [Client, Amount, DueDate]
attachments:
  invoice: { class: Invoice, label: Invoice, required: true }
answers:
  Approve: Approve
  Reject:
    label: Reject
    reasons:
      RejectionReason: { mandatory: true }
