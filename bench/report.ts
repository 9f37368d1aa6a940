export interface Row {
  work: string;
  figure: number;
  baseline: number;
  unit: '/s' | 'ms' | 'MB' | 'B';
  target: string;
  met: boolean;
}

const shown = (value: number, unit: string): string =>
  `${value.toLocaleString('en', { maximumFractionDigits: value < 100 ? 1 : 0 })} ${unit}`;

/** Prints Markdown tables, a row as soon as it is measured. */
export class Report {
  readonly misses: string[] = [];

  section(title: string, baseline: string): void {
    console.log(
      `\n### ${title}\n\n| Work | Sepal | ${baseline} | Ratio | Target | |\n|---|--:|--:|--:|---|---|`,
    );
  }

  add({ work, figure, baseline, unit, target, met }: Row): void {
    if (!met) this.misses.push(work);
    const cells = [
      work,
      shown(figure, unit),
      shown(baseline, unit),
      (figure / baseline).toPrecision(3),
      target,
      met ? 'met' : '**missed**',
    ];
    console.log(`| ${cells.join(' | ')} |`);
  }

  /** A time that must stay within `most`. */
  addTime(work: string, figure: number, baseline: number, target: string, most: number): void {
    this.add({ work, figure, baseline, unit: 'ms', target, met: figure <= most });
  }

  /** A rate that must reach a share of its baseline. */
  addRate(work: string, figure: number, baseline: number, least: number): void {
    this.add({ work, figure, baseline, unit: '/s', target: `≥ ${least}`, met: figure >= baseline * least });
  }
}

export function progress(text: string): void {
  console.error(`${new Date().toISOString().slice(11, 19)} ${text}`);
}
