import { dot, line, ruleX, ruleY, type ScaleOptions } from '@observablehq/plot';
import { marginFor, scaleFor } from './axes.js';
import { type ChartOptions, figureOf, penAt } from './figure.js';

export interface LinePoint {
  /** If any point's is text, the axis lists them all in the order given. */
  readonly x: number | string;
  readonly y: number;
  /** The ends of an error bar. */
  readonly low?: number;
  readonly high?: number;
}

export interface LineSeries {
  readonly name: string;
  readonly points: readonly LinePoint[];
  /** A value that does not depend on x, drawn across the chart. */
  readonly level?: number;
}

export interface LineChartOptions extends ChartOptions {
  readonly xLabel: string;
  readonly yLabel: string;
  /** Each value holds until the next point, as a best solution does. The y axis is then linear. */
  readonly steps?: boolean;
}

const PIXELS_A_TICK = 70;

function xScale(values: readonly (number | string)[], options: LineChartOptions): ScaleOptions {
  const distinct = [...new Set(values)];
  const numbers = distinct.filter((value) => typeof value === 'number');
  if (numbers.length < distinct.length) {
    return { type: 'point', domain: distinct, label: options.xLabel };
  }
  const scale = { ...scaleFor(numbers, options.xLabel), inset: 10 };
  const isFew = !options.steps && numbers.length * PIXELS_A_TICK < (options.width ?? Infinity);
  return isFew && numbers.length < 10 && scale.type !== 'log'
    ? { ...scale, ticks: numbers }
    : scale;
}

/** A line for each series, such as a solver's score over time or over an option's values. */
export function lineChart(series: readonly LineSeries[], options: LineChartOptions): HTMLElement {
  const { steps, yLabel } = options;
  const marks = series.flatMap(({ points, level }, index) => {
    const pen = { ...penAt(index), strokeWidth: 1.75 };
    const place = { x: 'x', y: 'y' };
    if (level !== undefined) return [ruleY([level], pen)];
    if (steps) return [line(points, { ...place, ...pen, curve: 'step-after' })];
    return [
      ruleX(points, { x: 'x', y1: 'low', y2: 'high', stroke: pen.stroke }),
      line(points, { ...place, ...pen }),
      dot(points, { ...place, fill: pen.stroke, r: 3 }),
    ];
  });
  const all = series.flatMap(({ points }) => points);
  const heights = [
    ...all.flatMap(({ y, low = y, high = y }) => [y, low, high]),
    ...series.flatMap(({ level }) => level ?? []),
  ];
  const y = steps ? { label: yLabel } : scaleFor(heights, yLabel);
  return figureOf(
    options,
    series.map(({ name }) => name),
    {
      ariaLabel: 'A line for each solver',
      marginLeft: marginFor(heights),
      marginRight: 30,
      x: xScale(
        all.map(({ x }) => x),
        options,
      ),
      y: { ...y, grid: true, inset: 6 },
      marks,
    },
  );
}
