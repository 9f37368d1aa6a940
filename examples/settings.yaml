name: invoice-approval
description: Invoices are checked, filed by client, approved and paid.
