import { areaY, dot, line, type PlotOptions } from '@observablehq/plot';
import { formatTick, marginFor, timeScale } from './axes.js';
import { type ChartOptions, figureOf, penAt } from './figure.js';
import type { ProgressPoint } from './trace.js';

export interface ProgressChartOptions extends ChartOptions {
  /** What the legend calls the objective, such as `cut`. The default is `cost`. */
  readonly objectiveName?: string;
}

const SERIES = ['objective', 'bound'] as const;

/** A first solution can be far off, and on a linear axis would flatten all that follows. */
function valueScale(points: readonly ProgressPoint[], largest: number): PlotOptions['y'] {
  const last = points.at(-1);
  const final = Math.max(1, Math.abs(last?.objective ?? 0), Math.abs(last?.bound ?? 0));
  const scale = { grid: true, tickFormat: formatTick, inset: 6 };
  if (largest < 50 * final) return { ...scale, label: null, nice: true };
  const decades = Math.floor(Math.log10(largest));
  const step = Math.ceil(decades / 7);
  const powers = Array.from({ length: decades / step + 1 }, (_, i) => 10 ** (i * step));
  const ticks = [...powers.map((power) => -power), 0, ...powers];
  const values = valuesOf(points);
  const isShown = (tick: number): boolean =>
    values.some((value) => value <= tick) && values.some((value) => value >= tick);
  return { ...scale, type: 'symlog', ticks: ticks.filter(isShown), label: 'log scale' };
}

function valuesOf(points: readonly ProgressPoint[]): number[] {
  return points.flatMap(({ objective, bound }) => [objective, bound].filter((v) => v !== null));
}

/** The best objective and the proven bound over time, with the gap between them shaded. */
export function progressChart(
  points: readonly ProgressPoint[],
  options: ProgressChartOptions,
): HTMLElement {
  const largest = valuesOf(points).reduce((a, b) => Math.max(a, Math.abs(b)), 0);
  const steps = { x: 'seconds', curve: 'step-after' } as const;
  const lines = SERIES.flatMap((y, index) => {
    const known = points.filter((point) => point[y] !== null);
    const pen = penAt(index);
    return [
      line(known, { ...steps, y, ...pen, strokeWidth: 2 }),
      dot(known.slice(-1), { x: 'seconds', y, fill: pen.stroke, r: 4 - index }),
    ];
  });
  const closing = points.filter(({ objective, bound }) => objective !== null && bound !== null);
  const gap = areaY(closing, { ...steps, y1: 'bound', y2: 'objective', fillOpacity: 0.07 });
  return figureOf(options, [`best ${options.objectiveName ?? 'cost'}`, 'proven bound'], {
    ariaLabel: 'The best objective and the proven bound over time',
    marginLeft: marginFor([largest]),
    x: timeScale(points.map((point) => point.seconds)),
    y: valueScale(points, largest),
    marks: [gap, ...lines],
  });
}
