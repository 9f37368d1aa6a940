import { useState } from 'react';
import { useSearchParams } from 'react-router';
import { ApiError } from '../../api/client.js';
import type { CodeEditorProps } from '../../editor/code-editor.js';
import type { Run } from './run.js';

/** How a trial points at the script beside it. */
export interface TrialListeners {
  onTried: (report: { runs: Run[] }) => void;
  onReveal: (line: number) => void;
}

interface ScriptMarks extends TrialListeners {
  marks: Pick<CodeEditorProps, 'problem' | 'reveal'>;
}

/** The editor underlines where a save was refused or a trial failed, and goes to the line that a link names. */
export function useScriptMarks(saveError: Error | null): ScriptMarks {
  const linkedLine = Number(useSearchParams()[0].get('line'));
  const [reveal, setReveal] = useState(linkedLine > 0 ? { line: linkedLine } : undefined);
  const [failure, setFailure] = useState<Run['error']>();
  const problem =
    saveError instanceof ApiError ? { message: saveError.message, line: saveError.details.line } : failure;
  return {
    marks: { problem, reveal },
    onTried: ({ runs }) =>
      setFailure(runs.find(({ parent, outcome }) => !parent && outcome === 'FAILED')?.error),
    onReveal: (line) => setReveal({ line }),
  };
}
