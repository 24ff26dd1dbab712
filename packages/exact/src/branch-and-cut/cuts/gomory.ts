import type { Task } from '@pincer/core';
import type { Workspace } from '../workspace.js';
import { EXACT, LARGEST_DIVISOR, type Rounding } from './rounding.js';

const LEAST_FRACTION = 0.02;
const LARGEST_DENOMINATOR = 20_000;
const NEARLY_WHOLE = 1e-8;

/** The denominator of the first convergent of the continued fraction that matches the value. */
function denominatorOf(value: number): number {
  let [before, denominator] = [0, 1];
  let rest = value - Math.floor(value);
  while (denominator <= LARGEST_DENOMINATOR) {
    const scaled = denominator * value;
    if (Math.abs(scaled - Math.round(scaled)) < NEARLY_WHOLE * denominator) return denominator;
    const whole = Math.floor(1 / rest);
    rest = 1 / rest - whole;
    [before, denominator] = [denominator, whole * denominator + before];
  }
  return Infinity;
}

/** A scale that makes the multipliers whole if a small one does, or else the finest that is exact. */
function scaleFor(multipliers: readonly number[], size: number): number {
  let scale = 1;
  for (let i = 0; i < multipliers.length && scale <= LARGEST_DENOMINATOR; i++) {
    scale *= denominatorOf(scale * multipliers[i]);
  }
  if (scale <= LARGEST_DENOMINATOR && size < 1e7) return scale;
  return 2 ** Math.floor(Math.log2(Math.min(LARGEST_DIVISOR, EXACT / (2 * size))));
}

/** Gomory's mixed-integer cuts. The tableau only suggests multipliers, so its errors do no harm. */
export function* separateGomory(workspace: Workspace, rounding: Rounding, most: number): Task {
  const { lp, meter, program, context } = workspace;
  const { simplex } = lp;
  const sources: { position: number; score: number }[] = [];
  for (let position = 0; position < simplex.rows.count; position++) {
    const column = simplex.basics[position];
    if (column >= program.ranges.length) continue;
    const distance = Math.abs(simplex.values[column] - Math.round(simplex.values[column]));
    if (distance < LEAST_FRACTION) continue;
    sources.push({ position, score: distance * (1 + context.random.float()) });
  }
  sources.sort((left, right) => right.score - left.score);
  const dense = new Float64Array(simplex.rows.count);
  for (const { position } of sources.slice(0, most)) {
    simplex.readTableauRow(position, dense);
    const rows: number[] = [];
    let size = 0;
    for (let row = 0; row < dense.length; row++) {
      const part = Math.abs(dense[row]) * rounding.magnitudes[row];
      if (part < 1e-9) continue;
      rows.push(row);
      size += part;
    }
    const multipliers = rows.map((row) => dense[row]);
    const scale = scaleFor(multipliers, size);
    const whole = multipliers.map((multiplier) => Math.round(scale * multiplier));
    if (scale > 1 && rounding.aggregate(rows, whole)) rounding.cut(scale);
    meter.add((dense.length >> 1) + 10 * rows.length);
    if (lp.charge()) yield meter.take();
  }
}
