id: accounting
label: Accounting
members: [accountant]
---
id: approvers
label: Approvers
members: [approver]
