label: Keep the amount that is being approved
phase: before
action: update
filter: { class: Invoice }
script: |
  const before = RuleUtil.getTagValue(context.getOld(), 'Amount');
  if (Number(RuleUtil.getTagValue(component, 'Amount')) !== Number(before)) {
    throw ExceptionBuilder.createFunctionalException(
      FunctionalErrorCode.F00039,
      'The amount of a recorded invoice stays {}. Have it rejected, and record a new one.',
      before,
    );
  }
