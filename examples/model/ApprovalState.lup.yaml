label: Approval
values:
  PENDING: Waiting for approval
  APPROVED: Approved
  REJECTED: Rejected
  PAID: Paid
