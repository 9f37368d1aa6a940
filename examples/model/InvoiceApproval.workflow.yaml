label: Invoice approval
steps: [InvoiceReview, InvoicePayment]
