import { useEffect, type ReactNode } from 'react';
import { notifyError } from '../../../api/queries.js';
import { CodeEditor } from '../../../editor/code-editor.js';

interface ScriptEditorProps {
  label: string;
  value: string | undefined;
  onChange: (script: string | undefined) => void;
  height?: number;
}

/** The code editor, with completion of a connector's variables. */
export function ScriptEditor({ value = '', onChange, ...editor }: ScriptEditorProps): ReactNode {
  useEffect(() => {
    let closed = false;
    let undo: (() => void) | undefined;
    // On demand, as the editor itself is.
    import('./script-variables.js').then(({ declareVariables }) => {
      if (!closed) undo = declareVariables();
    }, notifyError);
    return () => {
      closed = true;
      undo?.();
    };
  }, []);
  return <CodeEditor {...editor} value={value} onChange={(script) => onChange(script || undefined)} />;
}
