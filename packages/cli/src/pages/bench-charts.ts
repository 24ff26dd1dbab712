import { type ChartOptions, cactusPlot, lineChart, scatterPlot, toSvg } from '@pincer/charts';
import {
  pairedPoints,
  proofCurve,
  qualityCurves,
  rankedCurve,
  sweepCurves,
} from '../bench/curves.js';
import type { Measure } from '../bench/measures.js';
import { measuresFor, type Report, slugOf } from '../bench/report.js';
import type { Standings } from '../bench/summary.js';
import { blankDocument } from './page.js';

export interface BenchChart {
  /** Fit for a file's name. */
  readonly name: string;
  readonly title: string;
  readonly note: string;
  draw(options: ChartOptions): HTMLElement;
}

/** At 96 pixels an inch, about the width of a paper's text. */
const FILE_WIDTH = 600;

function sweepChart({ all, sweep }: Report, measure: Measure): BenchChart {
  const axes = { xLabel: sweep?.name ?? '', yLabel: measure.title };
  return {
    name: slugOf('sweep', measure.title),
    title: `By ${axes.xLabel}: ${measure.title}`,
    note: 'A point is the median over the seeds, and a bar is their range.',
    draw: (options) => lineChart(sweepCurves(all, measure), { ...options, ...axes }),
  };
}

function filesChart(all: readonly Standings[], measure: Measure): BenchChart {
  const heading = { name: slugOf('files', measure.name), title: `By file: ${measure.label}` };
  if (all.length !== 2) {
    const curves = all.map((one) => rankedCurve(one, measure));
    const axes = { xLabel: 'files, in order', yLabel: measure.label };
    const note = "Each solver's files, from its least value to its greatest.";
    return { ...heading, note, draw: (options) => lineChart(curves, { ...options, ...axes }) };
  }
  const points = pairedPoints(all[0], all[1], measure);
  const [xLabel, yLabel] = all.map(({ name }) => `${name}: ${measure.label}`);
  const note = 'A point is a file. It is hollow unless both solvers proved it.';
  return {
    ...heading,
    note,
    draw: (options) => scatterPlot(points, { ...options, xLabel, yLabel }),
  };
}

function timeCharts(all: readonly Standings[]): BenchChart[] {
  const charts: BenchChart[] = [];
  const proofs = all.map(proofCurve);
  if (proofs.some(({ seconds }) => seconds.length > 0)) {
    charts.push({
      name: 'proofs',
      title: 'Time to a proof',
      note: 'The time limit that a solver needs to prove so many files. Further right is better.',
      draw: (options) => cactusPlot(proofs, options),
    });
  }
  const scores = qualityCurves(all);
  if (scores.some(({ points }) => points.length > 0)) {
    const axes = { xLabel: 'seconds', yLabel: 'score', steps: true };
    charts.push({
      name: 'quality',
      title: 'Quality against time',
      note: 'The score that a solver would have had if it had been stopped then.',
      draw: (options) => lineChart(scores, { ...options, ...axes }),
    });
  }
  return charts;
}

/** The charts that have something to show. */
export function benchCharts(report: Report): BenchChart[] {
  const { all, shown, sweep } = report;
  const hasValues = (measure: Measure): boolean =>
    all.some(({ runs }) => runs.some((run) => measure.of(run) !== undefined));
  const byFile = sweep || shown.length === 0 ? [] : measuresFor('files', report);
  return [
    ...measuresFor('sweep', report)
      .filter(hasValues)
      .map((measure) => sweepChart(report, measure)),
    ...byFile.filter(hasValues).map((measure) => filesChart(all, measure)),
    ...timeCharts(all),
  ];
}

/** Each chart as the text of an SVG file, by name. */
export function benchFigures(report: Report): [string, string][] {
  const options = { document: blankDocument(), width: FILE_WIDTH };
  return benchCharts(report).map(({ name, draw }) => [name, toSvg(draw(options))]);
}
