import { cactusPlot } from '@pincer/charts';
import { isProved } from '../bench/judge.js';
import type { Standings } from '../bench/summary.js';
import { flagLines, runsTable, summaryTable } from '../bench/tables.js';
import { html } from './html.js';
import { chart, definitions, page, table } from './page.js';

export function benchPage(
  title: string,
  settings: readonly [string, string][],
  all: readonly Standings[],
): string {
  const series = all.map(({ name, runs }) => ({
    name,
    seconds: runs.filter(isProved).map((run) => run.seconds),
  }));
  return page(title, [
    definitions(settings),
    table(summaryTable(all)),
    html`<p>PAR-2 is the mean time in seconds, with twice the limit for a run that proved nothing.
The score (1 is best) and the mean gap compare each solution with the best one known.
Over several seeds, a figure is the median, with its range in brackets.</p>`,
    flagLines(all).map((line) => html`<p class="fault">${line}</p>`),
    html`<h2>Time to a proof</h2>`,
    series.some(({ seconds }) => seconds.length > 0)
      ? chart((options) => cactusPlot(series, options))
      : html`<p>No run ended in a proof.</p>`,
    html`<details><summary>Every run</summary>${table(runsTable(all))}</details>`,
  ]);
}
