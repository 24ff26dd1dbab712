import { literalOf, negate } from '@pincer/core';
import type { ClauseStore } from './clause-store.js';
import type { ReconstructionStack } from './reconstruction-stack.js';

const MOST_PAIRS = 400;
const LONGEST_RESOLVENT = 20;
const TAUTOLOGY = -1;

/**
 * Bounded variable elimination (Eén and Biere, "Effective Preprocessing in SAT through Variable and
 * Clause Elimination"), and the pure literal rule.
 */
export class Resolver {
  eliminated = 0;
  private readonly marks: Uint8Array;
  private readonly resolvent = new Int32Array(2 * LONGEST_RESOLVENT);

  constructor(
    private readonly store: ClauseStore,
    private readonly stack: ReconstructionStack,
    variableCount: number,
  ) {
    this.marks = new Uint8Array(2 * variableCount);
  }

  /** Replaces a variable's clauses by their resolvents, if those are no more in number. */
  tryEliminate(variable: number): void {
    const { store } = this;
    const positives = store.tidy(literalOf(variable));
    const negatives = store.tidy(literalOf(variable, true));
    const rare = literalOf(variable, negatives < positives);
    if (positives + negatives === 0 || positives * negatives > MOST_PAIRS) return;
    // A pure literal can be made true at no loss, even if it is in soft clauses.
    if (positives * negatives > 0) {
      if (!this.isResolvable(rare) || !this.isResolvable(negate(rare))) return;
      if (!this.resolveAll(rare, positives + negatives, false)) return;
      this.resolveAll(rare, Infinity, true);
    }
    for (let i = 0; i < store.listLengths[rare]; i++) {
      const clause = store.lists[store.listStarts[rare] + i];
      this.stack.push(rare, store.literals, store.starts[clause], store.lengths[clause]);
    }
    this.stack.fix(negate(rare));
    this.removeAll(rare);
    this.removeAll(negate(rare));
    this.eliminated++;
  }

  private isResolvable(literal: number): boolean {
    const { store } = this;
    for (let i = 0; i < store.listLengths[literal]; i++) {
      const clause = store.lists[store.listStarts[literal] + i];
      if (!store.isHard(clause) || store.lengths[clause] > LONGEST_RESOLVENT) return false;
    }
    return true;
  }

  private removeAll(literal: number): void {
    const { store } = this;
    for (let i = 0; i < store.listLengths[literal]; i++) {
      store.remove(store.lists[store.listStarts[literal] + i]);
    }
  }

  /** False as soon as the resolvents are too many, or one is too long or empty. */
  private resolveAll(pivot: number, most: number, keeps: boolean): boolean {
    const { store } = this;
    let count = 0;
    for (let i = 0; i < store.listLengths[pivot]; i++) {
      for (let j = 0; j < store.listLengths[negate(pivot)]; j++) {
        const first = store.lists[store.listStarts[pivot] + i];
        const second = store.lists[store.listStarts[negate(pivot)] + j];
        const length = this.resolve(first, second, pivot);
        if (length === TAUTOLOGY) continue;
        if (++count > most || length > LONGEST_RESOLVENT || length === 0) return false;
        if (keeps) store.add(this.resolvent, length);
      }
    }
    return true;
  }

  /** Writes the resolvent and returns its length. */
  private resolve(first: number, second: number, pivot: number): number {
    const { marks, resolvent } = this;
    const { literals, starts, lengths } = this.store;
    let length = 0;
    for (let i = starts[first]; i < starts[first] + lengths[first]; i++) {
      if (literals[i] === pivot) continue;
      marks[literals[i]] = 1;
      resolvent[length++] = literals[i];
    }
    const marked = length;
    for (let i = starts[second]; i < starts[second] + lengths[second]; i++) {
      if (marks[negate(literals[i])]) {
        length = TAUTOLOGY;
        break;
      }
      if (literals[i] !== negate(pivot) && !marks[literals[i]]) resolvent[length++] = literals[i];
    }
    for (let i = 0; i < marked; i++) marks[resolvent[i]] = 0;
    this.store.meter.add(lengths[first] + lengths[second]);
    return length;
  }
}
