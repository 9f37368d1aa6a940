import type { Body, Script } from '../project.js';
import type { Keys } from './field.js';
import type { Entry, Reading } from './reading.js';

/** As the REST API takes it, except that methods may be a map and scripts may be files. */
export function readConnector(reading: Reading, { keys }: Entry): [Body, Map<string, Script>] {
  const scripts = new Map<string, Script>();
  const scriptIn = (holder: Keys, name: string): string | undefined => {
    const script = reading.script(holder);
    if (script) scripts.set(name, script);
    return script?.text;
  };
  const body = {
    name: keys.take('label', 'name')?.text(),
    module: reading.moduleIn(keys),
    script: scriptIn(keys, ''),
    methods: keys
      .take('methods')
      ?.members('id')
      .map(({ name, keys: method }) => ({
        id: name,
        script: scriptIn(method, `/${name}`),
        ...method.others(),
      })),
    ...keys.others(),
  };
  return [body, scripts];
}
