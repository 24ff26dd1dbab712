import { dot, line } from '@observablehq/plot';
import { type ChartOptions, figureOf, penAt, timeScale } from './figure.js';

export interface CactusSeries {
  readonly name: string;
  /** The time of each solved run, in any order. */
  readonly seconds: readonly number[];
}

const MOST_TICKS = 8;

/** For each solver, the time limit that it needs to solve so many runs. Further right is better. */
export function cactusPlot(series: readonly CactusSeries[], options: ChartOptions): HTMLElement {
  const most = series.reduce((count, { seconds }) => Math.max(count, seconds.length), 1);
  const marks = series.flatMap(({ seconds }, index) => {
    const points = seconds.toSorted((a, b) => a - b).map((time, i) => [i + 1, time]);
    const pen = penAt(index);
    return [line(points, pen), dot(points, { fill: pen.stroke, r: 2.5 })];
  });
  const labels = series.map(({ name, seconds }) => `${name} (${seconds.length})`);
  return figureOf(options, labels, {
    ariaLabel: 'The time that each solver needs to prove a number of runs',
    marginLeft: 52,
    x: { domain: [0, most], ticks: Math.min(most, MOST_TICKS), tickFormat: 'd', label: 'proved' },
    y: { ...timeScale(series.flatMap(({ seconds }) => seconds)), grid: true, inset: 6 },
    marks,
  });
}
