import { type Report, shownMetrics, tablesOf } from '../bench/report.js';
import { flagLines, runsTable } from '../bench/tables.js';
import { benchCharts } from './bench-charts.js';
import { html, type Markup } from './html.js';
import { chart, definitions, page, table } from './page.js';

/** A flag is a sentence, and stands above in full. */
function everyRun(report: Report): string[][] {
  const [header, ...rows] = runsTable(report.all, shownMetrics(report));
  const [status, flag] = [header.indexOf('status'), header.indexOf('flag')];
  const marked = rows.map((row) => (row[flag] ? row.with(status, 'flagged') : row));
  return [header, ...marked].map((row) => row.toSpliced(flag, 1));
}

function folded(title: string, content: Markup): Markup {
  return html`<details><summary>${title}</summary>${content}</details>\n`;
}

export function benchPage(
  title: string,
  settings: readonly [string, string][],
  report: Report,
): string {
  const [summary] = tablesOf('summary', report);
  const star = html`<p>A star marks a file that was proved with every seed.</p>`;
  return page(title, [
    definitions(settings),
    table(summary.table),
    html`<p>PAR-2 is the mean time in seconds, with twice the limit for a run that proved nothing.
The score and the bound score (1 is best) and the gap compare with the best solution known.
Over several seeds, a figure is the median, with its range in brackets.</p>`,
    flagLines(report.all).map((line) => html`<p class="fault">${line}</p>`),
    benchCharts(report).map(
      ({ title, note, draw }) => html`<h2>${title}</h2><p>${note}</p>${chart(draw)}`,
    ),
    tablesOf('sweep', report).map((one) => folded(one.title, table(one.table))),
    tablesOf('files', report).map((one) => folded(one.title, html`${star}${table(one.table)}`)),
    folded('Every run', table(everyRun(report))),
  ]);
}
