import { createRandom } from '@pincer/core';
import { nearestPowerOfTwo, type SimplexState } from './state.js';

const PERTURBATION = 3e-7;
const TOLERANCE = 1e-9;
const SHARP_TOLERANCE = 1e-13;
/** Reduced costs carry this much noise, relative to the largest cost. */
const NOISE = 1e-15;

/** Sets the costs that the simplex works with: scaled, and perturbed if it stalls. */
export class Costs {
  isPerturbed = false;
  private readonly random = createRandom(1);
  private largest = 0;

  constructor(
    private readonly state: SimplexState,
    readonly given: Float64Array,
  ) {}

  /** Brings the geometric mean of the costs near 1. */
  rescale(): void {
    let logarithms = 0;
    let count = 0;
    let largest = 0;
    for (const cost of this.given) {
      if (cost === 0) continue;
      logarithms += Math.log(Math.abs(cost));
      largest = Math.max(largest, Math.abs(cost));
      count++;
    }
    this.state.costScale = count === 0 ? 1 : nearestPowerOfTwo(Math.exp(-logarithms / count));
    this.largest = largest * this.state.costScale;
    this.restore(false);
  }

  /** Takes off all perturbations and shifts. */
  restore(isSharp: boolean): void {
    const { state, given } = this;
    for (let column = 0; column < given.length; column++) {
      state.costs[column] = given[column] * state.costScale;
    }
    state.costs.fill(0, given.length);
    state.dualTolerance = (isSharp ? SHARP_TOLERANCE : TOLERANCE) + NOISE * this.largest;
    state.isStale = true;
    this.isPerturbed = false;
  }

  /** Pushes each nonbasic reduced cost away from 0, which breaks the ties of the ratio test. */
  perturb(): void {
    const { state } = this;
    const { costs, moves, reduced, values, columnCount } = state;
    state.dualTolerance = TOLERANCE + NOISE * this.largest;
    for (let variable = 0; variable < state.variableCount; variable++) {
      const isFixed = variable < columnCount && state.positions[variable] < 0;
      const direction = moves[variable] || Number(isFixed);
      const size = PERTURBATION * (1 + Math.abs(costs[variable])) * (1 + this.random.float());
      costs[variable] += direction * size;
      reduced[variable] += direction * size;
      state.objective += direction * size * values[variable];
    }
    state.steps += 10 * state.variableCount;
    this.isPerturbed = true;
  }
}
