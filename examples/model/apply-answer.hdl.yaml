label: Move an invoice on when its task is answered
phase: before
action: answer
objectType: task
filter: { workflow: InvoiceApproval }
