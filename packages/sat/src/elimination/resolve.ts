import { literalOf, negate } from '@pincer/core';
import type { ClauseStore } from './clause-store.js';
import { GateFinder } from './gates.js';

const MOST_PAIRS = 2500;
const LONGEST_CLAUSE = 100;
const TAUTOLOGY = -1;

/** Replaces one variable's clauses by their resolvents. */
export class Resolver {
  private readonly marks: Uint8Array;
  private readonly resolvent = new Int32Array(2 * LONGEST_CLAUSE);
  private readonly gates: GateFinder;

  constructor(
    private readonly store: ClauseStore,
    /** How many more resolvents than clauses a variable may have. */
    private readonly growth: number,
    private readonly longestResolvent: number,
  ) {
    this.marks = new Uint8Array(2 * store.variableCount);
    this.gates = new GateFinder(store);
  }

  /**
   * Derives the resolvents if they are few enough, and returns the variable's rarer literal, or
   * else −1. The variable's own clauses stay, in tidy lists.
   */
  tryResolve(variable: number): number {
    const { store } = this;
    const positives = store.tidy(literalOf(variable));
    const negatives = store.tidy(literalOf(variable, true));
    const rare = literalOf(variable, negatives < positives);
    if (positives + negatives === 0 || positives * negatives > MOST_PAIRS) return -1;
    // A pure literal can be made true at no loss, even if it is in soft clauses.
    if (positives * negatives === 0) return rare;
    if (!this.isResolvable(rare) || !this.isResolvable(negate(rare))) return -1;
    this.gates.find(rare);
    if (!this.resolveAll(rare, positives + negatives + this.growth, false)) return -1;
    this.resolveAll(rare, Infinity, true);
    return rare;
  }

  private isResolvable(literal: number): boolean {
    const { store } = this;
    for (let i = 0; i < store.listLengths[literal]; i++) {
      const clause = store.lists[store.listStarts[literal] + i];
      if (!store.isHard(clause) || store.lengths[clause] > LONGEST_CLAUSE) return false;
    }
    return true;
  }

  /** False as soon as the resolvents are too many, or one is too long or empty. */
  private resolveAll(pivot: number, most: number, keeps: boolean): boolean {
    const { store } = this;
    const { pivotCount, negationCount } = this.gates;
    const negation = negate(pivot);
    let count = 0;
    for (let i = 0; i < store.listLengths[pivot] && count <= most; i++) {
      const first = store.lists[store.listStarts[pivot] + i];
      const isGate = i < pivotCount;
      const end = isGate || pivotCount === 0 ? store.listLengths[negation] : negationCount;
      const shared = this.markClause(first, pivot);
      for (let j = isGate ? negationCount : 0; j < end && count <= most; j++) {
        const length = this.resolve(shared, store.lists[store.listStarts[negation] + j], negation);
        if (length === TAUTOLOGY) continue;
        count += length > this.longestResolvent || length === 0 ? most + 1 : 1;
        if (keeps) store.derive(this.resolvent, length);
      }
      for (let k = 0; k < shared; k++) this.marks[this.resolvent[k]] = 0;
    }
    return count <= most;
  }

  /** Starts the resolvent with the clause's literals but the pivot, and returns their number. */
  private markClause(clause: number, pivot: number): number {
    const { literals, starts, lengths, meter } = this.store;
    let length = 0;
    for (let i = starts[clause]; i < starts[clause] + lengths[clause]; i++) {
      if (literals[i] === pivot) continue;
      this.marks[literals[i]] = 1;
      this.resolvent[length++] = literals[i];
    }
    meter.add(4 + 2 * length);
    return length;
  }

  /** Completes the resolvent, whose first `shared` literals are marked, and returns its length. */
  private resolve(shared: number, clause: number, pivot: number): number {
    const { marks, resolvent } = this;
    const { literals, starts, lengths, meter } = this.store;
    let length = shared;
    meter.add(2 + lengths[clause]);
    for (let i = starts[clause]; i < starts[clause] + lengths[clause]; i++) {
      if (marks[negate(literals[i])]) return TAUTOLOGY;
      if (literals[i] !== pivot && !marks[literals[i]]) resolvent[length++] = literals[i];
    }
    return length;
  }
}
