import { progressChart } from '@pincer/charts';
import { explain } from '@pincer/charts/wording';
import type { StageReport } from '@pincer/core';
import type { Answer } from '../solve/answer.js';
import { solutionRows, summaryRows } from '../solve/forms.js';
import type { RunHistory } from '../solve/report.js';
import { isDecision, objectiveName } from '../wording.js';
import { type Fragment, html } from './html.js';
import { chart, definitions, page, table } from './page.js';

function formatMetric(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(8)));
}

function notesOf({ message, metrics }: StageReport): string {
  const figures = Object.entries(metrics).map(([name, value]) => `${name} ${formatMetric(value)}`);
  return message ?? figures.join(', ');
}

/** One row for each plugin. It may have run as several stages, or only inside another's. */
function pluginRows({ stages }: Answer, { contributions }: RunHistory): string[][] {
  const names = new Set([...stages.map((stage) => stage.name), ...contributions.keys()]);
  return [...names].map((name) => {
    const own = stages.filter((stage) => stage.name === name);
    const seconds = own.reduce((sum, stage) => sum + stage.seconds, 0);
    const { solutions = 0, bounds = 0 } = contributions.get(name) ?? {};
    return [
      name,
      own.length > 0 ? seconds.toFixed(3) : '',
      String(solutions),
      String(bounds),
      [...new Set(own.map((stage) => stage.outcome))].join(', '),
      own.map(notesOf).filter(Boolean).join('; '),
    ];
  });
}

function chartSection({ kind }: Answer, { trace: { points } }: RunHistory): Fragment {
  if (isDecision(kind) || points.length === 0) return undefined;
  const name = objectiveName(kind);
  return [
    html`<h2>Best ${name} and bound</h2>`,
    chart((options) => progressChart(points, { ...options, objectiveName: name })),
  ];
}

export function reportPage(
  title: string,
  answer: Answer,
  history: RunHistory,
  alerts: readonly string[],
): string {
  const header = ['plugin', 'seconds', 'solutions', 'bounds', 'outcome', 'notes'];
  const solution = solutionRows(answer);
  const { headline, rows } = explain(answer);
  return page(title, [
    alerts.map((alert) => html`<div class="fault" role="alert">${alert}</div>`),
    html`<h2>${headline}</h2>`,
    definitions(rows),
    chartSection(answer, history),
    html`<h2>Figures</h2>`,
    definitions(summaryRows(answer)),
    html`<h2>Plugins</h2>`,
    table([header, ...pluginRows(answer, history)]),
    html`<p>Solutions and bounds count the times that a plugin improved on the best so far.</p>`,
    solution.length > 0
      ? html`<details><summary>Solution</summary>${definitions(solution)}</details>`
      : undefined,
  ]);
}
