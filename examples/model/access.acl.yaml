# The first entry that names a user decides what they may do.
id: invoices
label: Accounting edits, everyone reads
entries:
  accounting: all
  '*': [read, read content, download content, read history]
---
id: contracts
label: Approvers edit, accounting reads
entries:
  approvers: all
  accounting: [read, read content, download content, read history]
---
id: reviews
label: Approvers answer, accounting follows
entries:
  approvers: [read, read content, read history, apply answer, appropriate, assign]
  accounting: [read, read content, read history]
---
id: payments
label: Accounting answers, approvers follow
entries:
  accounting: [read, read content, read history, apply answer, appropriate, assign]
  approvers: [read, read content, read history]
