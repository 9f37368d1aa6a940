description: Flag an invoice that is still open on its due date
# start-approval.js schedules this event.
events: [InvoiceDue]
