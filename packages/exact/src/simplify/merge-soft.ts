import { exactWeight, type Formula, negate, SLICE, type Task } from '@pincer/core';
import { emptyLike, rewrite } from './rewrite.js';
import type { SimplifyProof } from './simplify-proof.js';

const WEIGHT_LIMIT = 2n ** 64n;
const NONE = -1;

function scramble(literal: number): number {
  const mixed = Math.imul(literal + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 3;
}

/** Finds soft clauses with the same literals, in any order, by open addressing. */
class TwinFinder {
  private readonly slots: Int32Array;
  private readonly lastClauseOf: Int32Array;

  constructor(private readonly formula: Formula) {
    const softCount = formula.clauseCount - formula.hardCount;
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * softCount + 2))).fill(NONE);
    this.lastClauseOf = new Int32Array(2 * formula.variableCount).fill(NONE);
  }

  /** The first clause seen that equals this one, which may be the clause itself. */
  firstLike(clause: number): number {
    const { starts, literals } = this.formula;
    const mask = this.slots.length - 1;
    let slot = 0;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      slot = (slot + scramble(literals[i])) & mask;
      this.lastClauseOf[literals[i]] = clause;
    }
    for (; this.slots[slot] !== NONE; slot = (slot + 1) & mask) {
      const other = this.slots[slot];
      if (starts[other + 1] - starts[other] !== starts[clause + 1] - starts[clause]) continue;
      let i = starts[other];
      while (i < starts[other + 1] && this.lastClauseOf[literals[i]] === clause) i++;
      if (i === starts[other + 1]) return other;
    }
    this.slots[slot] = clause;
    return clause;
  }
}

/** Adds up repeated soft clauses. Of two opposite units, one is always paid: that is a constant. */
export function* mergeSoftClauses(formula: Formula, proof?: SimplifyProof): Task<Formula> {
  const { starts, literals } = formula;
  if (formula.softWeight >= WEIGHT_LIMIT) return formula;
  const twins = new TwinFinder(formula);
  const unitOf = new Int32Array(2 * formula.variableCount).fill(NONE);
  const changed = new Map<number, bigint>();
  const isDropped = new Uint8Array(formula.clauseCount);
  const weightOf = (clause: number): bigint => changed.get(clause) ?? exactWeight(formula, clause);
  for (let clause = formula.hardCount; clause < formula.clauseCount; clause++) {
    const first = twins.firstLike(clause);
    if (first !== clause) {
      changed.set(first, weightOf(first) + weightOf(clause));
      isDropped[clause] = 1;
      proof?.noteTwin(clause, first);
    } else if (starts[clause + 1] - starts[clause] === 1) {
      unitOf[literals[starts[clause]]] = clause;
    }
    if (clause % (SLICE / 10) === 0) yield SLICE;
  }
  const into = emptyLike(formula);
  for (let literal = 0; literal < unitOf.length; literal += 2) {
    const positive = unitOf[literal];
    const negative = unitOf[negate(literal)];
    if (positive === NONE || negative === NONE) continue;
    const paid = weightOf(weightOf(positive) < weightOf(negative) ? positive : negative);
    into.addConstant(paid);
    changed.set(positive, weightOf(positive) - paid);
    changed.set(negative, weightOf(negative) - paid);
  }
  if (changed.size === 0) return formula;
  proof?.mergeTwins();
  const reweigh = (clause: number): bigint => (isDropped[clause] ? 0n : weightOf(clause));
  return yield* rewrite(formula, { into, reweigh, proof });
}
