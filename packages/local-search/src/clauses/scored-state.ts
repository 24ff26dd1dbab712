import {
  type Assignment,
  type Formula,
  literalOf,
  Meter,
  negate,
  type Occurrences,
  occurrencesOf,
  overClauses,
  type Random,
  type Task,
  variableOf,
} from '@pincer/core';
import { FalseClauses } from './false-clauses.js';
import { tallyClauses } from './tallies.js';

const FLIP_WORK = 16;
const LOAD_WORK = 500;

/**
 * An assignment with the score of each flip: make minus break, the penalty of the clauses that it
 * would satisfy less that of those it would falsify. Penalties are whole numbers, so scores do not
 * drift while they stay below 2^53.
 */
export class ScoredState {
  readonly values: Assignment;
  readonly falsified: FalseClauses;
  /** Write to it only just before `load`. */
  readonly penalties: Float64Array;
  readonly scores: Float64Array;
  /** When each variable was last flipped, counted in flips. */
  readonly flippedAt: Float64Array;
  flips = 0;
  readonly meter = new Meter();
  /** Every variable with a positive score, and some that have lost it since they were listed. */
  private readonly goodVariables: Int32Array;
  private readonly isListed: Uint8Array;
  private goodCount = 0;
  /** For each clause, the number of its true literals and then the XOR of their variables. */
  private readonly tallies: Int32Array;
  private readonly occurrences: Occurrences;

  constructor(readonly formula: Formula) {
    const { variableCount, clauseCount } = formula;
    this.values = new Uint8Array(variableCount);
    this.falsified = new FalseClauses(formula);
    this.penalties = new Float64Array(clauseCount);
    this.scores = new Float64Array(variableCount);
    this.flippedAt = new Float64Array(variableCount);
    this.goodVariables = new Int32Array(variableCount);
    this.isListed = new Uint8Array(variableCount);
    this.tallies = new Int32Array(2 * clauseCount);
    this.occurrences = occurrencesOf(formula);
  }

  /** Moves to an assignment, and works out everything else anew. */
  *load(assignment: Assignment): Task {
    this.values.set(assignment);
    this.falsified.clear();
    this.scores.fill(0);
    this.isListed.fill(0);
    this.goodCount = 0;
    this.meter.add(LOAD_WORK + this.values.length / 8);
    yield* overClauses(this.formula, (from, to) => this.tally(from, to));
  }

  /**
   * BMS: the highest-scoring of up to `sample` good variables, the oldest among equals, or
   * −1 if there is none. `offset`, from 0 up to 1, places the sample. Variables flipped after
   * `latest` are tabu.
   */
  bestImproving(sample: number, offset: number, latest: number): number {
    const { goodVariables, scores, flippedAt } = this;
    let count = this.goodCount;
    let place = count > sample ? Math.floor(offset * count) : 0;
    let best = -1;
    let bestScore = 0;
    let seen = 0;
    while (seen < sample && seen < count) {
      if (place >= count) place = 0;
      const variable = goodVariables[place];
      const score = scores[variable];
      if (score <= 0) {
        this.isListed[variable] = 0;
        goodVariables[place] = goodVariables[--count];
        continue;
      }
      if (
        score >= bestScore &&
        flippedAt[variable] <= latest &&
        (score > bestScore || flippedAt[variable] < flippedAt[best])
      ) {
        best = variable;
        bestScore = score;
      }
      place++;
      seen++;
    }
    this.goodCount = count;
    this.meter.add(seen);
    return best;
  }

  /** The highest-scoring of all improving flips, with ties broken at random, or −1. */
  steepest(random: Random): number {
    // The full pass also leaves only improving flips in the list.
    let best = this.bestImproving(this.goodCount, 0, this.flips);
    let ties = 0;
    for (let i = 0; i < this.goodCount; i++) {
      const variable = this.goodVariables[i];
      if (this.scores[variable] === this.scores[best] && random.below(++ties) === 0)
        best = variable;
    }
    return best;
  }

  flip(variable: number): void {
    const { tallies, scores, penalties, falsified } = this;
    const { starts, clauses } = this.occurrences;
    const score = scores[variable];
    const made = literalOf(variable, this.values[variable] === 1);
    const broken = negate(made);
    this.values[variable] ^= 1;
    this.flippedAt[variable] = ++this.flips;
    for (let i = starts[made], end = starts[made + 1]; i < end; i++) {
      const clause = clauses[i];
      const trueCount = tallies[2 * clause]++;
      const others = tallies[2 * clause + 1];
      tallies[2 * clause + 1] = others ^ variable;
      if (trueCount === 1) {
        this.raiseScore(others, penalties[clause]);
      } else if (trueCount === 0) {
        falsified.remove(clause);
        this.lowerScoresIn(clause, penalties[clause]);
      }
    }
    for (let i = starts[broken], end = starts[broken + 1]; i < end; i++) {
      const clause = clauses[i];
      const trueCount = --tallies[2 * clause];
      const others = tallies[2 * clause + 1] ^ variable;
      tallies[2 * clause + 1] = others;
      if (trueCount === 1) {
        scores[others] -= penalties[clause];
      } else if (trueCount === 0) {
        falsified.add(clause);
        this.raiseScoresIn(clause, penalties[clause]);
      }
    }
    scores[variable] = 0;
    this.raiseScore(variable, -score);
    this.meter.add(FLIP_WORK + starts[literalOf(variable + 1)] - starts[literalOf(variable)]);
  }

  /** Changes the penalty of one clause, by a whole number of either sign. */
  addPenalty(clause: number, change: number): void {
    this.penalties[clause] += change;
    const trueCount = this.tallies[2 * clause];
    if (trueCount === 0) this.raiseScoresIn(clause, change);
    else if (trueCount === 1) this.raiseScore(this.tallies[2 * clause + 1], -change);
    this.meter.add(1);
  }

  private tally(from: number, to: number): void {
    tallyClauses(this.formula, this.values, this.tallies, from, to);
    for (let clause = from; clause < to; clause++) {
      const trueCount = this.tallies[2 * clause];
      if (trueCount === 1) this.scores[this.tallies[2 * clause + 1]] -= this.penalties[clause];
      if (trueCount > 0) continue;
      this.falsified.add(clause);
      this.raiseScoresIn(clause, this.penalties[clause]);
    }
  }

  private raiseScore(variable: number, change: number): void {
    const score = this.scores[variable] + change;
    this.scores[variable] = score;
    if (score > 0 && this.isListed[variable] === 0) {
      this.isListed[variable] = 1;
      this.goodVariables[this.goodCount++] = variable;
    }
  }

  private raiseScoresIn(clause: number, change: number): void {
    const { starts, literals } = this.formula;
    const end = starts[clause + 1];
    for (let i = starts[clause]; i < end; i++) this.raiseScore(variableOf(literals[i]), change);
    this.meter.add(end - starts[clause]);
  }

  private lowerScoresIn(clause: number, change: number): void {
    const { starts, literals } = this.formula;
    const end = starts[clause + 1];
    for (let i = starts[clause]; i < end; i++) this.scores[variableOf(literals[i])] -= change;
    this.meter.add(end - starts[clause]);
  }
}
