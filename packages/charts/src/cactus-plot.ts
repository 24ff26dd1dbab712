import { dot, line } from '@observablehq/plot';
import { marginFor, timeScale } from './axes.js';
import { type ChartOptions, figureOf, penAt } from './figure.js';

export interface CactusSeries {
  readonly name: string;
  /** The time of each solved run, in any order. */
  readonly seconds: readonly number[];
  /** How many are solved by each time, from the shortest on. The default is 1, 2, 3 and so on. */
  readonly counts?: readonly number[];
}

const MOST_TICKS = 8;

/** For each solver, the time limit that it needs to solve so many files. Further right is better. */
export function cactusPlot(series: readonly CactusSeries[], options: ChartOptions): HTMLElement {
  const curves = series.map(({ seconds, counts }) =>
    seconds.toSorted((a, b) => a - b).map((time, i) => [counts?.[i] ?? i + 1, time]),
  );
  const totals = curves.map((points) => points.at(-1)?.[0] ?? 0);
  const most = Math.ceil(Math.max(1, ...totals));
  const marks = curves.flatMap((points, index) => {
    const pen = penAt(index);
    return [line(points, pen), dot(points, { fill: pen.stroke, r: 2.5 })];
  });
  const labels = series.map(({ name }, i) => `${name} (${totals[i]})`);
  const times = series.flatMap(({ seconds }) => seconds);
  return figureOf(options, labels, {
    ariaLabel: 'The time that each solver needs to prove a number of files',
    marginLeft: marginFor([0.001]),
    x: {
      domain: [0, most],
      ticks: Math.min(most, MOST_TICKS),
      tickFormat: 'd',
      label: 'files proved',
    },
    y: { ...timeScale(times), grid: true, inset: 6 },
    marks,
  });
}
