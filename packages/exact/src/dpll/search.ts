import {
  type Assignment,
  type Context,
  literalOf,
  Meter,
  negate,
  prepareOccurrences,
  type Task,
} from '@pincer/core';
import { CONFLICT, ReducedFormula } from './reduced-formula.js';

/** Only this part of the variables is looked ahead on, or this many if that is more. */
const CANDIDATE_SHARE = 0.1;
const FEWEST_CANDIDATES = 10;
const TENDENCY_ROUNDS = 2;
/** Outcomes of a node, beside a literal to branch on. */
const REFUTED = -1;
const SIMPLIFIED = -2;

/**
 * DPLL that tries both values of the most promising variables at each node, to find failed literals
 * and the branch that shortens most clauses (Heule and van Maaren, "Look-Ahead Based SAT Solvers").
 */
class Tree {
  nodes = 0;
  readonly meter = new Meter();
  readonly clauses: ReducedFormula;
  /** Where each decision whose other branch is still open lies on the trail. */
  private readonly decisions: Int32Array;
  private depth = 0;
  private readonly candidates: Int32Array;
  private readonly ranks: Float64Array;
  private candidateCount = 0;

  constructor(private readonly context: Context) {
    const { variableCount } = context.formula;
    const most = Math.max(FEWEST_CANDIDATES, Math.ceil(CANDIDATE_SHARE * variableCount));
    this.clauses = new ReducedFormula(context.formula, this.meter);
    this.decisions = new Int32Array(variableCount);
    this.candidates = new Int32Array(most);
    this.ranks = new Float64Array(most);
  }

  /** Says whether there is a model, and leaves it on the trail. */
  *search(): Task<boolean> {
    const { clauses, meter } = this;
    if (!this.assumeUnits()) return false;
    while (clauses.trailSize < clauses.trail.length) {
      const outcome = this.lookAhead();
      if (outcome >= 0) {
        this.nodes++;
        this.decisions[this.depth++] = clauses.trailSize;
      }
      const fails = outcome >= 0 ? clauses.assume(outcome) === CONFLICT : outcome === REFUTED;
      if (fails && !this.backtrack()) return false;
      if (meter.add(0)) yield meter.take();
    }
    return true;
  }

  private assumeUnits(): boolean {
    const { clauses } = this;
    const { starts, literals, hardCount, contradictory } = this.context.formula;
    for (let clause = 0; clause < hardCount; clause++) {
      const first = literals[starts[clause]];
      if (starts[clause + 1] - starts[clause] > 1 || clauses.values[first] > 0) continue;
      if (clauses.values[first] < 0 || clauses.assume(first) === CONFLICT) return false;
    }
    return !contradictory;
  }

  /** Moves to the next open branch, if there is one. */
  private backtrack(): boolean {
    const { clauses } = this;
    while (this.depth > 0) {
      const position = this.decisions[--this.depth];
      clauses.undo(position);
      if (clauses.assume(negate(clauses.trail[position])) !== CONFLICT) return true;
    }
    return false;
  }

  private lookAhead(): number {
    const { clauses, candidates } = this;
    const { values } = clauses;
    this.preselect();
    let branch = SIMPLIFIED;
    let bestScore = 0;
    for (let i = 0; i < this.candidateCount; i++) {
      const literal = candidates[i];
      if (values[literal] !== 0) continue;
      const start = clauses.trailSize;
      const ifTrue = clauses.assume(literal);
      // An autarky satisfies every clause that it touches, so it can stay.
      if (ifTrue === 0) continue;
      clauses.undo(start);
      const ifFalse = clauses.assume(negate(literal));
      if (ifTrue === CONFLICT && ifFalse === CONFLICT) return REFUTED;
      if (ifTrue === CONFLICT || ifFalse === 0) continue;
      clauses.undo(start);
      if (ifFalse === CONFLICT) {
        clauses.assume(literal);
      } else if (ifTrue * ifFalse > bestScore) {
        bestScore = ifTrue * ifFalse;
        branch = ifTrue < ifFalse ? literal : negate(literal);
      }
    }
    return branch >= 0 && values[branch] === 0 ? branch : SIMPLIFIED;
  }

  /** Keeps the variables that are most wanted both ways, the best first. */
  private preselect(): void {
    const { clauses, candidates, ranks } = this;
    const { values, tendencies } = clauses;
    for (let round = 0; round < TENDENCY_ROUNDS; round++) clauses.updateTendencies();
    let count = 0;
    let work = 0;
    for (let literal = 0; literal < tendencies.length; literal += 2) {
      if (values[literal] !== 0) continue;
      const rank = tendencies[literal] * tendencies[negate(literal)];
      if (count === ranks.length && rank <= ranks[count - 1]) continue;
      let place = count < ranks.length ? count++ : count - 1;
      for (; place > 0 && ranks[place - 1] < rank; place--, work++) {
        ranks[place] = ranks[place - 1];
        candidates[place] = candidates[place - 1];
      }
      ranks[place] = rank;
      candidates[place] = literal;
    }
    this.candidateCount = count;
    this.meter.add(work + tendencies.length / 2);
  }
}

export function* decide(context: Context): Task<Assignment | undefined> {
  yield* prepareOccurrences(context.formula);
  const tree = new Tree(context);
  try {
    if (yield* tree.search()) {
      const { values, trail } = tree.clauses;
      const model = Uint8Array.from(trail, (_, variable) => +(values[literalOf(variable)] > 0));
      context.offer(model);
      return model;
    }
    context.prove('infeasible');
    return undefined;
  } finally {
    context.note({ nodes: tree.nodes });
  }
}
