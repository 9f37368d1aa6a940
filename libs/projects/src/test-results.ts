const LOG_LINES_SHOWN = 20;

export interface TestResult {
  file: string;
  name: string;
  failure?: {
    message: string;
    line?: number;
    /** Of the test, and of the handlers that it set off. */
    logs: string[];
  };
}

export function allPassed(results: readonly TestResult[]): boolean {
  return results.every(({ failure }) => !failure);
}

export function describeResults(results: readonly TestResult[]): string[] {
  const lines = results.flatMap(({ file, name, failure }) => {
    if (!failure) return `ok    ${file}: ${name}`;
    const details = [
      `${file}:${failure.line ?? 1}: ${failure.message}`,
      ...failure.logs.slice(-LOG_LINES_SHOWN),
    ];
    return [`FAIL  ${file}: ${name}`, ...details.map((line) => `      ${line}`)];
  });
  const failed = results.filter(({ failure }) => failure).length;
  return [...lines, `${results.length - failed} passed, ${failed} failed.`];
}
