// The files of the data set's two projects.

/** Deployed with `sepal deploy`. */
export const billing = (host) => ({
  'settings.yaml': 'name: billing',
  'scripts/money.ts': 'export const gross = (net: number): string => (net * 1.2).toFixed(2);',
  'assets/footer.txt': 'Payable à 30 jours',
  'model/people.user.yaml': `
id: clerk
label: Clerk
mail: clerk@example.com
---
id: approver
label: Approver`,
  'model/accounting.group.yaml': 'members: [clerk]',
  'model/approvers.team.yaml': 'members: [approver]',
  'model/access.acl.yaml': `
id: open
entries:
  accounting: all
  approvers: [read, read content, read history, apply answer, appropriate]
---
id: restricted
entries:
  approvers: all
---
id: by-department
rules:
  - { when: '\${tags.Department}==Legal', acl: restricted }
  - { acl: open }`,
  'model/Even.val.yaml': `
script: (value) => value % 2 === 0
message: Give an even number.`,
  'model/Invoice.cls.yaml': `
label: { en: Invoice, fr: Facture }
acl: by-department
versioning: manual
tags:
  Client: { type: string, mandatory: true }
  Reference: { type: string, pattern: 'R-[0-9]+' }
  Amount: currency
  Gross: currency
  Boxes: { type: int, validators: [Even] }
  Margin: { type: float, access: { approvers: [read, update] } }
  DueDate: date
  Paid: { type: boolean, default: false }
  Department: [Legal, Sales]
  Sites: { type: string, multivalued: true }
  Notes: text
  Buyer: user
  Entry: string
handlers:
  mark-paid:
    events: [Payment]
    mode: sync
    script: function () { RuleUtil.setTagValue(this, 'Paid', true); util.update(this); }`,
  'model/CreditNote.cls.yaml': 'extends: Invoice',
  'model/Contract.cls.yaml': `
acl: open
versioning: auto
tags: [Client]`,
  'model/Binder.cls.yaml': `
category: folder
acl: open
children: [{ category: DOCUMENT, id: '*' }, { category: FOLDER, id: Binder }]`,
  'model/Review.cls.yaml': `
category: task
acl: open
workflow: Approval
attachments:
  invoice: { class: Invoice, required: true }
answers:
  Approve: Approve
  Reject:
    reasons:
      Notes: { mandatory: true }`,
  'model/ClientFile.cls.yaml': `
category: virtual folder
acl: open
tags: [Client]
searches:
  papers:
    where: { Client: '\${tags.Client}' }
    select: [name, Amount]
    groupBy: classid`,
  'model/Approval.workflow.yaml': 'steps: [Review]',
  'model/Money.category.yaml': 'tags: [Amount, Gross]',
  'model/Unpaid.search.yaml': `
where: { class: Invoice, Paid: false }
orderBy: DueDate`,
  'model/ledger.con.yaml': `
baseUrl: http://${host}/ledger
auth:
  type: OAUTH2
  flow: AUTHORIZATION_CODE
  clientId: sepal
  authorizationUrl: http://${host}/authorize
  tokenUrl: http://${host}/token
methods:
  - id: book
    httpMethod: POST
    endpoint: entries
    script: |
      function before_action() {
        method_request = { invoice: method_request_mergefields.id, since: last_successful_run_date };
        return true;
      }`,
  'model/rules.hdl.yaml': `
id: check-invoice
phase: before
action: create
filter: { class: Invoice }
script: |
  import { gross } from 'money';
  const amount = Number(RuleUtil.getTagValue(component, 'Amount'));
  if (amount < 0) throw ExceptionBuilder.createFunctionalException(FunctionalErrorCode.F00039, 'Below zero');
  RuleUtil.setTagValue(component, 'Gross', gross(amount));
  logger.info(api.assets.text('footer.txt'));
---
id: book-invoice
phase: after
action: create
filter: { class: Invoice, Department: Sales }
mode: async
handler: connector:ledger/book
---
id: keep-entry
events: [ledger.book.true]
script: |
  if (component) {
    RuleUtil.setTagValue(component, 'Entry', event.params.entry);
    util.update(component);
  }
---
id: file-note
events: [Note, signatures.completed.true]
script: |
  util.create(ComponentBuilder.folder().id(event.params.id).classId('Binder').name(event.name).build());`,
});

/** Built from Git. Each commit gives its label to the class. */
export const letters = (label) => ({
  'settings.yaml': 'name: letters',
  'model/Letter.cls.yaml': `label: ${label}`,
  'tests/letter.test.js': `
test('a letter can be created', () => {
  expect(util.create(ComponentBuilder.document().classId('Letter').name('A').build())).toBeTruthy();
});`,
});
