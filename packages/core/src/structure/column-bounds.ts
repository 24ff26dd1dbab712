import { FREE, type SearchNode } from '../contracts/bounder.js';

/**
 * Writes the least and the greatest value that each variable's column can take below a node.
 * Returns false when the digits already spell more than an integer's range.
 */
export function readColumnBounds(
  { formula, values }: SearchNode,
  lower: Float64Array,
  upper: Float64Array,
): boolean {
  const ranges = formula.structure?.ranges;
  for (let variable = 0, column = 0, place = 1; variable < values.length; variable++) {
    lower[variable] = 0;
    upper[variable] = 0;
    if (!ranges || ranges[variable] > 0) {
      column = variable;
      place = 1;
    }
    const range = ranges ? ranges[column] : 1;
    if (values[variable] === 1) lower[column] += place;
    if (values[variable] === 1 || values[variable] === FREE) {
      upper[column] = Math.min(range, upper[column] + place);
    }
    if (lower[column] > range) return false;
    place *= 2;
  }
  return true;
}
