import { javascriptDefaults } from 'monaco-editor/languages/features/typescript/register.js';
import { VARIABLES } from '#connectors';

/** Tells the editor of the variables that only a connector's scripts have. Answers how to take them back. */
export function declareVariables(): () => void {
  const declarations = Object.entries(VARIABLES).map(([name, rule]) => {
    const kept = rule.keptIn ? ` Changes count in ${rule.keptIn.join(', ')}.` : '';
    return `/** Available in ${rule.in.join(', ')}.${kept} */\ndeclare var ${name}: any;`;
  });
  const library = javascriptDefaults.addExtraLib(declarations.join('\n'), 'file:///connector.d.ts');
  return () => library.dispose();
}
