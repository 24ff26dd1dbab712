import { dot, line } from '@observablehq/plot';
import { extentOf, marginFor, scaleFor, shorten } from './axes.js';
import { type ChartOptions, figureOf, penAt } from './figure.js';

export interface ScatterPoint {
  readonly x: number;
  readonly y: number;
  /** Drawn as a ring, such as for a run that was cut short. */
  readonly hollow?: boolean;
}

export interface ScatterPlotOptions extends ChartOptions {
  readonly xLabel: string;
  readonly yLabel: string;
}

const LARGEST_SIDE = 440;

/** Two solvers file by file, on equal axes. Below the diagonal, y has the smaller value. */
export function scatterPlot(
  points: readonly ScatterPoint[],
  options: ScatterPlotOptions,
): HTMLElement {
  const values = points.flatMap(({ x, y }) => [x, y]);
  const side = Math.min(options.width ?? Infinity, LARGEST_SIDE);
  const { stroke } = penAt(0);
  const axis = (label: string) => ({
    ...scaleFor(values, shorten(label, side)),
    grid: true,
    inset: 10,
  });
  const diagonal = extentOf(values).map((value) => [value, value]);
  const fill = ({ hollow }: ScatterPoint): string => (hollow ? 'none' : stroke);
  return figureOf({ ...options, width: side }, [], {
    ariaLabel: 'One solver against another, with a point for each file',
    height: side,
    marginLeft: marginFor(values),
    marginRight: 30,
    x: { ...axis(options.xLabel), tickSpacing: 90 },
    y: axis(options.yLabel),
    color: { type: 'identity' },
    marks: [
      line(diagonal, { strokeOpacity: 0.5, strokeWidth: 1 }),
      dot(points, { x: 'x', y: 'y', stroke, fill, fillOpacity: 0.7, r: 3.5 }),
    ],
  });
}
