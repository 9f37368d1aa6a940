# They cannot sign in until an administrator gives them a password.
id: accountant
label: Accountant
---
id: approver
label: Approver
---
id: auditor
label: Auditor
