import { negate } from '@pincer/core';
import { ImplicationForest } from './implication-forest.js';
import { NONE } from './node-formula.js';

/**
 * Chain resolution, which covers rules 2 to 4 of MaxSatz.
 *
 * The clauses (a), (¬a ∨ b), …, (¬y ∨ z), (¬z) cost exactly 1 more
 * than (a ∨ ¬b), …, (y ∨ ¬z) do, on every assignment. So a chain's least weight moves into the
 * constant and its edges turn round, as on an augmenting path of a flow.
 */
export class Chains extends ImplicationForest {
  /** Grows a tree from each unit, and resolves where two meet. Returns whether any did. */
  resolve(): boolean {
    const { queue, roots, parents, edges, formula } = this;
    const { links, binaryHeads, weights } = formula;
    const before = formula.constant;
    let size = this.queueUnits();
    let work = formula.variableCount;
    for (let head = 0; head < size; head++) {
      const literal = queue[head];
      const root = roots[literal];
      for (let link = binaryHeads[literal]; link !== NONE; link = links[link]) {
        if (weights[root] === 0) break;
        work++;
        const clause = links[link + 1];
        const implied = links[link + 2];
        if (roots[implied] !== NONE || weights[clause] === 0) continue;
        const otherRoot = roots[negate(implied)];
        if (otherRoot === NONE) {
          roots[implied] = root;
          parents[implied] = literal;
          edges[implied] = clause;
          queue[size++] = implied;
        } else if (otherRoot !== root && weights[otherRoot] > 0) {
          this.augment(literal, negate(implied), clause);
        }
      }
    }
    for (let i = 0; i < size; i++) roots[queue[i]] = NONE;
    this.work += work;
    return formula.constant > before;
  }

  /** Also cancels opposite units, which are the shortest chains. */
  private queueUnits(): number {
    const { formula } = this;
    const { variables, weights } = formula;
    let size = 0;
    for (let i = 0; i < formula.variableCount; i++) {
      let literal = variables[i];
      if (weights[literal] < weights[negate(literal)]) literal = negate(literal);
      const common = weights[negate(literal)];
      formula.constant += common;
      if (common === Infinity) break;
      weights[negate(literal)] = 0;
      weights[literal] -= common;
      if (weights[literal] === 0) continue;
      this.roots[literal] = literal;
      this.queue[size++] = literal;
    }
    return size;
  }

  /** `bridge` is (¬left ∨ ¬right), and the two literals lie in different trees. */
  private augment(left: number, right: number, bridge: number): void {
    const { formula } = this;
    const amount = Math.min(formula.weights[bridge], this.capacity(left), this.capacity(right));
    if (amount === 0 || !formula.hasRoom(formula.variableCount)) return;
    formula.constant += amount;
    if (amount === Infinity) return;
    formula.weights[bridge] -= amount;
    formula.mergeBinary(left, right, amount);
    this.reverse(left, amount);
    this.reverse(right, amount);
  }

  private capacity(end: number): number {
    const { weights } = this.formula;
    const root = this.roots[end];
    let least = weights[root];
    for (let literal = end; literal !== root; literal = this.parents[literal]) {
      const weight = weights[this.edges[literal]];
      if (weight < least) least = weight;
      this.work++;
    }
    return least;
  }

  private reverse(end: number, amount: number): void {
    const { formula, parents } = this;
    const root = this.roots[end];
    formula.weights[root] -= amount;
    for (let literal = end; literal !== root; literal = parents[literal]) {
      formula.weights[this.edges[literal]] -= amount;
      formula.mergeBinary(parents[literal], negate(literal), amount);
    }
  }
}
