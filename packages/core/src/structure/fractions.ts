import type { Formula } from '../formula/formula.js';
import { rangesOf } from './structure.js';

/**
 * A fractional value for each column, as a chance for each variable: that of its digit when the
 * value is rounded up or down at random. `readColumns` gives the values back.
 */
export function probabilitiesAt(formula: Formula, values: ArrayLike<number>): Float64Array {
  const ranges = rangesOf(formula);
  const probabilities = new Float64Array(ranges.length);
  let [below, above, fraction] = [0, 0, 0];
  for (let variable = 0; variable < ranges.length; variable++) {
    if (ranges[variable] > 0) {
      const value = Math.max(0, Math.min(ranges[variable], values[variable]));
      below = Math.floor(value);
      above = Math.ceil(value);
      fraction = value - below;
    }
    probabilities[variable] = (below % 2) + fraction * ((above % 2) - (below % 2));
    below = Math.floor(below / 2);
    above = Math.floor(above / 2);
  }
  return probabilities;
}
