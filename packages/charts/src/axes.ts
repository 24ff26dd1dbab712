import type { ScaleOptions } from '@observablehq/plot';

const DIGIT_PIXELS = 7;
/** An axis is logarithmic when its values are positive and span more than this factor. */
const LINEAR_SPAN = 20;
const MOST_DECADES = 7;
/** The letters that an axis adds to its label: an arrow, and perhaps "(log)". */
const LABEL_EXTRAS = 8;

export function formatTick(value: number): string {
  const magnitude = Math.abs(value);
  if (magnitude < 1e9 && (magnitude >= 1e-4 || magnitude === 0)) {
    return value.toLocaleString('en-US', { maximumFractionDigits: 6 });
  }
  return Number(value.toPrecision(6)).toExponential();
}

export function extentOf(values: readonly number[]): [number, number] {
  if (values.length === 0) return [0, 1];
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** The room that the ticks of a vertical axis need. */
export function marginFor(values: readonly number[]): number {
  const widths = extentOf(values).map((value) => formatTick(Number(value.toPrecision(4))).length);
  return 20 + DIGIT_PIXELS * Math.max(4, ...widths);
}

/** Powers of ten, and on a short axis their doubles and fivefolds. */
function logTicks(least: number, most: number): number[] {
  const [first, last] = [Math.floor(Math.log10(least)), Math.ceil(Math.log10(most))];
  const step = Math.ceil((last - first) / MOST_DECADES);
  const multiples = most < 200 * least ? [1, 2, 5] : [1];
  const ticks: number[] = [];
  for (let power = first; power <= last; power += step) {
    ticks.push(...multiples.map((multiple) => Number(`${multiple}e${power}`)));
  }
  return ticks.filter((tick) => tick >= least && tick <= most);
}

/** Millions and more as `10M`, since a logarithmic axis has only round ticks. */
function formatLogTick(value: number): string {
  const isLarge = value >= 1e6 && value < 1e15;
  return isLarge ? value.toLocaleString('en-US', { notation: 'compact' }) : formatTick(value);
}

/** An axis that holds these values. Among counts, a logarithmic one has a place for 0. */
export function scaleFor(values: readonly number[], label: string): ScaleOptions {
  const [least, most] = extentOf(values);
  const [smallest] = extentOf(values.filter((value) => value > 0));
  const isWide = least >= 0 && most > LINEAR_SPAN * smallest && (least > 0 || smallest >= 1);
  if (!isWide) {
    return { domain: [least, most > least ? most : least + 1], tickFormat: formatTick, label };
  }
  const scale = { domain: [least, most], tickFormat: formatLogTick, label: `${label} (log)` };
  if (least > 0) return { ...scale, type: 'log', ticks: logTicks(least, most) };
  return { ...scale, type: 'symlog', ticks: [0, ...logTicks(1, most)] };
}

/** Cuts the middle out of a label that would not fit in so many pixels. */
export function shorten(label: string, pixels: number): string {
  const letters = [...label];
  const half = Math.max(4, Math.floor((pixels / DIGIT_PIXELS - LABEL_EXTRAS) / 2));
  if (letters.length <= 2 * half) return label;
  return [...letters.slice(0, half), '…', ...letters.slice(1 - half)].join('');
}

/** A linear time axis starts at 0. */
export function timeScale(times: readonly number[]): ScaleOptions {
  const scale = scaleFor(times, 'seconds');
  return scale.type === 'log' ? scale : { ...scale, domain: [0, extentOf(times)[1] || 1] };
}
