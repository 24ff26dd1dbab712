import { negate } from '@pincer/core';
import { ImplicationForest } from './implication-forest.js';
import { NONE } from './node-formula.js';

export const LONGEST_CYCLE = 8;

/**
 * Cycle resolution, which with a chain gives rules 5 and 6 of MaxSatz (Li, Manyà, Mohamedou and
 * Planes, "Exploiting Cycle Structures in Max-SAT").
 *
 * Binary clauses that lead from x to ¬x cost the same, on
 * every assignment, as the unit (¬x) and two ternary clauses for each inner edge a → b: the edge
 * itself when x is false, and the edge turned round when x is true. The unit can start a chain.
 */
export class CycleStructures extends ImplicationForest {
  /** Resolves cycles of up to `longest` clauses in which `apex` is x. Returns whether it did. */
  resolve(apex: number, longest: number): boolean {
    // Each literal that the apex implies is the root of a tree.
    const { queue, roots, parents, edges, formula } = this;
    const { links, binaryHeads, weights } = formula;
    const before = formula.clauseCount;
    let size = 0;
    let work = 0;
    for (let link = binaryHeads[apex]; link !== NONE; link = links[link]) {
      const implied = links[link + 2];
      work++;
      if (weights[links[link + 1]] === 0 || roots[implied] !== NONE) continue;
      if (roots[negate(implied)] !== NONE) continue;
      roots[implied] = implied;
      parents[implied] = apex;
      edges[implied] = links[link + 1];
      queue[size++] = implied;
    }
    for (let head = 0, layerEnd = size, depth = 1; head < size; head++) {
      if (head === layerEnd) {
        layerEnd = size;
        if (2 * ++depth + 1 > longest) break;
      }
      const literal = queue[head];
      const root = roots[literal];
      const grows = 2 * depth + 2 <= longest;
      if (weights[edges[root]] === 0) continue;
      for (let link = binaryHeads[literal]; link !== NONE; link = links[link]) {
        work++;
        const implied = links[link + 2];
        const other = roots[negate(implied)];
        if (other !== NONE) {
          if (other !== root) this.close(apex, literal, negate(implied), links[link + 1]);
        } else if (grows && roots[implied] === NONE && weights[links[link + 1]] > 0) {
          if (implied === apex || implied === negate(apex)) continue;
          roots[implied] = root;
          parents[implied] = literal;
          edges[implied] = links[link + 1];
          queue[size++] = implied;
        }
      }
    }
    for (let i = 0; i < size; i++) roots[queue[i]] = NONE;
    this.work += work;
    return formula.clauseCount > before;
  }

  /** `bridge` is (¬left ∨ ¬right), and the ways from the apex to the two literals are disjoint. */
  private close(apex: number, left: number, right: number, bridge: number): void {
    const { formula } = this;
    const { weights } = formula;
    if (weights[bridge] === 0) return;
    const amount = Math.min(weights[bridge], this.capacity(apex, left), this.capacity(apex, right));
    if (amount === 0 || amount === Infinity || !formula.hasRoom(2 * LONGEST_CYCLE)) return;
    weights[negate(apex)] += amount;
    this.split(apex, left, negate(right), bridge, amount);
    this.splitWay(apex, left, amount);
    this.splitWay(apex, right, amount);
  }

  private capacity(apex: number, end: number): number {
    let least = Infinity;
    for (let literal = end; literal !== apex; literal = this.parents[literal]) {
      const weight = this.formula.weights[this.edges[literal]];
      if (weight < least) least = weight;
    }
    return least;
  }

  private splitWay(apex: number, end: number, amount: number): void {
    const { parents, edges } = this;
    let literal = end;
    for (; parents[literal] !== apex; literal = parents[literal]) {
      this.split(apex, parents[literal], literal, edges[literal], amount);
    }
    this.formula.weights[edges[literal]] -= amount;
  }

  private split(apex: number, from: number, to: number, edge: number, amount: number): void {
    this.formula.weights[edge] -= amount;
    this.formula.addTernary(apex, negate(from), to, amount);
    this.formula.addTernary(negate(apex), from, negate(to), amount);
  }
}
