label: Invoice
acl: invoices
versioning: manual
protect: [ACL, owner, creationDate]
tags:
  Client: { type: string, mandatory: true, label: Client }
  InvoiceNumber: { type: string, label: Invoice number }
  Amount: { type: currency, mandatory: true, label: Amount }
  DueDate: { type: date, label: Due date }
  Department:
    label: Department
    values: [Facilities, IT, Logistics, Marketing, Production]
  ApprovalState:
    # Handlers set it. Nobody approves an invoice by editing a tag.
    access: { '*': read }
  Overdue:
    type: boolean
    label: Overdue
    access: { '*': read }
  RejectionReason:
    type: text
    label: Reason for rejection
    access: { '*': read }
