import { Presets, SingleBar } from 'cli-progress';
import { quote } from '#domain';
import type { RowResult } from './importer.js';

/** Cells and handlers' messages must not move the cursor or pass for further lines. */
export function oneLine(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ');
}

/** Shows progress on a terminal, then the refused rows in the sheet's order and the totals. */
export class Report {
  private readonly counts = { created: 0, existing: 0, refused: 0 };
  private readonly refusals: (RowResult & { outcome: 'refused' })[] = [];
  // It draws on standard error, and only if that is a terminal.
  private readonly bar = new SingleBar(
    {
      format: '{bar} {value}/{total} rows, {refused} refused, {eta_formatted} left',
      clearOnComplete: true,
      linewrap: true,
      etaBuffer: 500,
    },
    Presets.shades_classic,
  );

  constructor(
    private readonly rows: number,
    private readonly options: { dryRun?: boolean; json?: boolean },
  ) {
    this.bar.start(rows, 0, { refused: 0 });
  }

  get anyRefused(): boolean {
    return this.counts.refused > 0;
  }

  add(result: RowResult): void {
    this.counts[result.outcome]++;
    if (this.options.json) console.log(JSON.stringify(result));
    else if (result.outcome === 'refused') this.refusals.push(result);
    this.bar.increment({ refused: this.counts.refused });
  }

  finish(): void {
    this.bar.stop();
    for (const { line, id, reason } of this.refusals.sort((first, second) => first.line - second.line)) {
      console.log(oneLine(`Line ${line}${id && ` (id ${quote(id)})`}: ${reason}`));
    }
    const { created, existing, refused } = this.counts;
    const left = this.rows - created - existing - refused;
    const totals = `${created} ${this.options.dryRun ? 'would be created' : 'created'}, ${existing} already there, ${refused} refused`;
    const ending = left > 0 ? `, ${left} left. Run the command again to go on.` : '.';
    const print = this.options.json ? console.error : console.log;
    print(`${this.options.dryRun ? 'Dry run: ' : ''}${totals}${ending}`);
  }
}
