label: Invoice payment
category: task
acl: payments
workflow: InvoiceApproval
tags: [Client, Amount, DueDate]
attachments:
  invoice: { class: Invoice, label: Invoice, required: true }
answers:
  Pay: Mark as paid
