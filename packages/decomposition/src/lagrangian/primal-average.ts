import { type Assignment, FREE, literalOf } from '@pincer/core';
import type { Decomposition } from './decomposition.js';
import type { PartSolution } from './pool.js';

/** What is left of a round's weight one round later. */
const DECAY = 0.8;

/**
 * Primal averaging: each shared variable's mean over its copies and recent rounds, with weights
 * that decay as in Barahona and Anbil, "The volume algorithm".
 */
export class PrimalAverage {
  private readonly ones: Float64Array;
  private total = 0;

  /** `values` holds the variables that are fixed already. */
  constructor(
    private readonly decomposition: Decomposition,
    private readonly values: Int8Array,
  ) {
    this.ones = new Float64Array(decomposition.shared.length);
  }

  /** Takes one solution of each part. */
  add(solutions: readonly PartSolution[]): void {
    const { parts, shared } = this.decomposition;
    this.total = DECAY * this.total + 1;
    for (const [index, { copies }] of shared.entries()) {
      let ones = 0;
      for (const { part, copy } of copies)
        ones += solutions[part].assignment[parts[part].copies[copy]];
      this.ones[index] = DECAY * this.ones[index] + ones / copies.length;
    }
  }

  /** The fixed values, and every other shared variable rounded from its average. */
  round(): Int8Array {
    const rounded = this.values.slice();
    for (const [index, { variable }] of this.decomposition.shared.entries()) {
      if (rounded[variable] === FREE) rounded[variable] = 2 * this.ones[index] > this.total ? 1 : 0;
    }
    return rounded;
  }

  /** The rounded literal of the most fractional free variable, weighted by its copies, or −1. */
  mostFractional(): number {
    let literal = -1;
    let most = -1;
    for (const [index, { variable, copies }] of this.decomposition.shared.entries()) {
      const zeros = this.total - this.ones[index];
      const fractionality = copies.length * Math.max(0, Math.min(this.ones[index], zeros));
      if (this.values[variable] !== FREE || fractionality <= most) continue;
      literal = literalOf(variable, zeros >= this.ones[index]);
      most = fractionality;
    }
    return literal;
  }

  /** Joins one solution of each part. Where copies disagree, the last one wins. */
  assemble(solutions: readonly PartSolution[]): Assignment {
    const whole = new Uint8Array(this.values.length);
    for (const [part, { variables }] of this.decomposition.parts.entries()) {
      const { assignment } = solutions[part];
      for (let own = 0; own < variables.length; own++) whole[variables[own]] = assignment[own];
    }
    return whole;
  }
}
