import { negate } from '@pincer/core';
import { Chains } from './chains.js';
import { Loops } from './loops.js';
import type { NodeFormula } from './node-formula.js';

/** Raises a formula's constant by resolution, without changing the cost of any assignment. */
export class Rewriter {
  private readonly chains: Chains;
  private readonly loops: Loops;
  private longest = 0;
  private nextVariable = 0;
  private mayHaveChains = false;

  /** `isEager`: resolve chains after each variable's loops, before more loops use up their edges. */
  constructor(
    private readonly formula: NodeFormula,
    private readonly isEager: boolean,
  ) {
    this.chains = new Chains(formula);
    this.loops = new Loops(formula);
  }

  /** The work since `reset`. */
  get work(): number {
    return this.chains.work + this.loops.work;
  }

  /** Starts on a new node. */
  reset(): void {
    this.chains.work = 0;
    this.loops.work = 0;
    this.mayHaveChains = true;
  }

  /** Starts a sweep: chains, then loops of up to `longest` clauses, then the chains they open. */
  beginSweep(longest: number): void {
    this.longest = longest;
    this.nextVariable = 0;
  }

  /** Returns false if `workLimit` stopped the sweep, which the next call then takes up. */
  advance(cutoff: number, workLimit: number): boolean {
    const { formula, chains, loops, longest } = this;
    const { variables, variableCount } = formula;
    while (formula.constant < cutoff) {
      if (this.work > workLimit) return false;
      const isChainsTurn =
        this.isEager || this.nextVariable === 0 || this.nextVariable === variableCount;
      if (this.mayHaveChains && isChainsTurn) this.mayHaveChains = chains.resolve();
      else if (this.nextVariable === variableCount) break;
      else {
        const literal = variables[this.nextVariable++];
        if (loops.resolve(literal, longest)) this.mayHaveChains = true;
        if (loops.resolve(negate(literal), longest)) this.mayHaveChains = true;
      }
    }
    return true;
  }
}
