/** Script text that refuses the operation. `message` is a JavaScript expression. */
export const veto = (message = "'No'") =>
  `throw ExceptionBuilder.createFunctionalException(FunctionalErrorCode.F00039, ${message});`;

/** Script text that creates a folder of the base class. `name` is a JavaScript expression. */
export const createFolder = (name = 'component.getName()') =>
  `util.create(ComponentBuilder.folder().classId('Folder').name(${name}).build());`;

export const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));
