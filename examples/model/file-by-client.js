// Search, then create: of two documents of a new client that arrive together, only one opens the file.
const client = RuleUtil.getTagValue(component, 'Client');
const ofClient = FilterClauseBuilder.and()
  .criterion(CriterionBuilder.name('classid').value('ClientFile').build())
  .criterion(CriterionBuilder.name('Client').value(client).build())
  .build();
const search = SearchRequestBuilder.init().filter(ofClient).max(0).build();

if (util.getVirtualFolderService().search(search).getFound() === 0) {
  const file = ComponentBuilder.virtualFolder().classId('ClientFile').name(client).build();
  RuleUtil.setTagValue(file, 'Client', client);
  util.create(file);
  logger.info('Opened a file for {}', client);
}
