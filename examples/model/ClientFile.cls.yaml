# A virtual folder holds nothing: its content is what these searches find.
label: Client file
category: virtual folder
protect: [ACL, owner, creationDate]
tags:
  Client: { mandatory: true }
searches:
  invoices:
    label: Invoices
    where:
      class: Invoice
      Client: ${tags.Client}
    select: [name, InvoiceNumber, Amount, DueDate, ApprovalState]
    groupBy: ApprovalState
  contracts:
    label: Contracts
    where:
      class: Contract
      Client: ${tags.Client}
    select: [name, ContractType, EndDate]
  tasks:
    label: Open tasks
    category: task
    where:
      Client: ${tags.Client}
      status: { not: CLOSED }
