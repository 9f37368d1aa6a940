label: Invoice payment
category: task
acl: payments
workflow: InvoiceApproval
protect: [ACL, owner, creationDate]
tags: [Client, Amount, DueDate]
attachments:
  invoice: { class: Invoice, label: Invoice, required: true }
answers:
  Pay: Mark as paid
