label: Contract
acl: contracts
versioning: auto
protect: [ACL, owner, creationDate]
tags:
  Client: { mandatory: true }
  ContractType:
    label: Type of contract
    values: { FRAMEWORK: Framework, MAINTENANCE: Maintenance, SUPPLY: Supply }
  EndDate: { type: date, label: End date }
