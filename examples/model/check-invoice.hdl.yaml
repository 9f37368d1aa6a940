# The script is the file of the same name, check-invoice.js.
label: Check a new invoice
phase: before
action: create
filter: { class: Invoice }
