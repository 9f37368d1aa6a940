label: Ask for approval
phase: after
action: create
order: 10
filter: { class: Invoice, ApprovalState: PENDING }
