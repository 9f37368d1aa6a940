label: Invoices waiting for approval
where: { class: Invoice, ApprovalState: PENDING }
select: [name, Client, Amount, DueDate]
orderBy: DueDate
