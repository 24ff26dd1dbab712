import { negate } from '@pincer/core';
import { Chains } from './chains.js';
import { CycleStructures } from './cycle-structures.js';
import type { NodeFormula } from './node-formula.js';

/**
 * The inference rules of MaxSatz (Li, Manyà and Planes, "New Inference Rules for Max-SAT"). They
 * raise a formula's constant by MaxSAT resolution, without changing the cost of any assignment.
 */
export class InferenceRules {
  private readonly chains: Chains;
  private readonly cycles: CycleStructures;
  private longest = 0;
  private nextVariable = 0;
  private mayHaveChains = false;

  /** `isEager`: resolve chains after each variable's cycles, before others use up their edges. */
  constructor(
    private readonly formula: NodeFormula,
    private readonly isEager: boolean,
  ) {
    this.chains = new Chains(formula);
    this.cycles = new CycleStructures(formula);
  }

  /** The work since `reset`. */
  get work(): number {
    return this.chains.work + this.cycles.work;
  }

  /** Starts on a new node. */
  reset(): void {
    this.chains.work = 0;
    this.cycles.work = 0;
    this.mayHaveChains = true;
  }

  /** Starts a sweep: chains, then cycles of up to `longest` clauses, then the chains they open. */
  beginSweep(longest: number): void {
    this.longest = longest;
    this.nextVariable = 0;
  }

  /** Returns false if `workLimit` stopped the sweep, which the next call then takes up. */
  advance(cutoff: number, workLimit: number): boolean {
    const { formula, chains, cycles, longest } = this;
    const { variables, variableCount } = formula;
    while (formula.constant < cutoff) {
      if (this.work > workLimit) return false;
      const isChainsTurn =
        this.isEager || this.nextVariable === 0 || this.nextVariable === variableCount;
      if (this.mayHaveChains && isChainsTurn) this.mayHaveChains = chains.resolve();
      else if (this.nextVariable === variableCount) break;
      else {
        const literal = variables[this.nextVariable++];
        if (cycles.resolve(literal, longest)) this.mayHaveChains = true;
        if (cycles.resolve(negate(literal), longest)) this.mayHaveChains = true;
      }
    }
    return true;
  }
}
