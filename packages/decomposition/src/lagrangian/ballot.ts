import { type Assignment, FREE, literalOf } from '@pincer/core';
import type { Decomposition } from './decomposition.js';
import type { Known } from './pool.js';

/** What is left of a round's votes one round later. */
const MEMORY = 0.8;

/** How the copies of each shared variable have voted in recent rounds. */
export class Ballot {
  private readonly ayes: Float64Array;
  private total = 0;

  /** `values` holds the variables that are fixed already. */
  constructor(
    private readonly decomposition: Decomposition,
    private readonly values: Int8Array,
  ) {
    this.ayes = new Float64Array(decomposition.shared.length);
  }

  /** Takes one solution of each part. */
  count(solutions: readonly Known[]): void {
    const { parts, shared } = this.decomposition;
    this.total = MEMORY * this.total + 1;
    for (const [index, { copies }] of shared.entries()) {
      let ayes = 0;
      for (const { part, copy } of copies)
        ayes += solutions[part].assignment[parts[part].copies[copy]];
      this.ayes[index] = MEMORY * this.ayes[index] + ayes / copies.length;
    }
  }

  /** The fixed values, and every other shared variable as the majority has it. */
  settle(): Int8Array {
    const settled = this.values.slice();
    for (const [index, { variable }] of this.decomposition.shared.entries()) {
      if (settled[variable] === FREE) settled[variable] = 2 * this.ayes[index] > this.total ? 1 : 0;
    }
    return settled;
  }

  /** The majority's literal for the free variable that is most in dispute, or −1 if none is free. */
  mostDisputed(): number {
    let literal = -1;
    let most = -1;
    for (const [index, { variable, copies }] of this.decomposition.shared.entries()) {
      const noes = this.total - this.ayes[index];
      const dispute = copies.length * Math.max(0, Math.min(this.ayes[index], noes));
      if (this.values[variable] !== FREE || dispute <= most) continue;
      literal = literalOf(variable, noes >= this.ayes[index]);
      most = dispute;
    }
    return literal;
  }

  /** Joins one solution of each part. Where copies disagree, the last one wins. */
  assemble(solutions: readonly Known[]): Assignment {
    const whole = new Uint8Array(this.values.length);
    for (const [part, { variables }] of this.decomposition.parts.entries()) {
      const { assignment } = solutions[part];
      for (let own = 0; own < variables.length; own++) whole[variables[own]] = assignment[own];
    }
    return whole;
  }
}
