label: Open a file for a new client
phase: after
action: create
filter: { class: [Invoice, Contract] }
