import {
  type Assignment,
  type Formula,
  literalOf,
  Meter,
  negate,
  occurrencesOf,
  type Task,
  variableOf,
} from '@pincer/core';
import { IndexSet } from './index-set.js';

/** Scores are 32-bit sums of penalties, so no variable's may add up to more. */
const MOST_TOTAL_PENALTY = 2 ** 29;

/**
 * An assignment with the score of each flip, over the rules of a formula: its clauses of two
 * literals, soft ones too, and its hard units. It does for them what `ScoredState` does for any
 * clause, several times as fast, since a flip reads its neighbours in one run of memory.
 */
export class PairState {
  readonly values: Assignment;
  /** The penalty of the rules that a flip would mend, less that of those it would break. */
  readonly scores: Int32Array;
  readonly flippedAt: Float64Array;
  flips = 0;
  readonly broken: IndexSet;
  readonly meter = new Meter();
  /** By literal. One more variable pads the units, and is always false. */
  private readonly holds: Uint8Array;
  readonly starts: Int32Array;
  /** For each occurrence of a literal: the rule's other literal, its penalty, and the rule. */
  readonly others: Int32Array;
  private readonly penalties: Int32Array;
  private readonly rules: Int32Array;
  /** The two occurrences of each rule. */
  private readonly places: Int32Array;
  private readonly totals: Int32Array;

  constructor(readonly formula: Formula) {
    const { variableCount, clauseCount, literals } = formula;
    this.values = new Uint8Array(variableCount);
    this.scores = new Int32Array(variableCount + 1);
    this.totals = new Int32Array(variableCount);
    this.flippedAt = new Float64Array(variableCount);
    this.broken = new IndexSet(clauseCount);
    this.holds = new Uint8Array(2 * variableCount + 1);
    this.starts = new Int32Array(2 * variableCount + 1);
    this.others = new Int32Array(literals.length);
    this.penalties = new Int32Array(literals.length).fill(1);
    this.rules = new Int32Array(literals.length);
    this.places = new Int32Array(2 * clauseCount);
  }

  /** Call it once. */
  *load(assignment: Assignment): Task {
    this.values.set(assignment);
    for (let v = 0; v < assignment.length; v++) this.holds[literalOf(v, assignment[v] === 0)] = 1;
    for (let literal = 0; literal < 2 * assignment.length; literal++) {
      if (this.meter.add(this.listRules(literal))) yield this.meter.take();
    }
  }

  flip(variable: number): void {
    const { holds, scores, starts, others, penalties, rules, broken } = this;
    const made = literalOf(variable, this.values[variable] === 1);
    const lost = negate(made);
    this.values[variable] ^= 1;
    holds[made] = 1;
    holds[lost] = 0;
    this.flippedAt[variable] = ++this.flips;
    scores[variable] = -scores[variable];
    for (let i = starts[made], end = starts[made + 1]; i < end; i++) {
      const other = others[i];
      if (holds[other] === 1) {
        scores[variableOf(other)] += penalties[i];
      } else {
        scores[variableOf(other)] -= penalties[i];
        broken.remove(rules[i]);
      }
    }
    for (let i = starts[lost], end = starts[lost + 1]; i < end; i++) {
      const other = others[i];
      if (holds[other] === 1) {
        scores[variableOf(other)] -= penalties[i];
      } else {
        scores[variableOf(other)] += penalties[i];
        broken.add(rules[i]);
      }
    }
    this.meter.add(8 + ((starts[literalOf(variable + 1)] - starts[literalOf(variable)]) >> 1));
  }

  raiseBroken(): void {
    const { broken, scores, penalties, places, totals } = this;
    const { starts, literals } = this.formula;
    for (let i = 0; i < broken.size; i++) {
      const rule = broken.items[i];
      const first = starts[rule];
      const end = starts[rule + 1];
      const most = Math.max(
        totals[variableOf(literals[first])],
        totals[variableOf(literals[end - 1])],
      );
      for (let j = first; j < end && most < MOST_TOTAL_PENALTY; j++) {
        penalties[places[2 * rule + j - first]]++;
        scores[variableOf(literals[j])]++;
        totals[variableOf(literals[j])]++;
      }
    }
    this.meter.add(4 * broken.size);
  }

  /** Returns the work. */
  private listRules(literal: number): number {
    const { holds, formula } = this;
    const { starts, literals, hardCount, variableCount } = formula;
    const occurrences = occurrencesOf(formula);
    let place = this.starts[literal];
    for (let i = occurrences.starts[literal]; i < occurrences.starts[literal + 1]; i++) {
      const rule = occurrences.clauses[i];
      const isUnit = starts[rule + 1] - starts[rule] === 1;
      if (isUnit && rule >= hardCount) continue;
      const side = literals[starts[rule]] === literal ? 0 : 1;
      const other = isUnit ? literalOf(variableCount) : literals[starts[rule] + 1 - side];
      this.places[2 * rule + side] = place;
      this.others[place] = other;
      this.rules[place++] = rule;
      if (holds[other] === 1) continue;
      this.scores[variableOf(literal)] += holds[literal] === 1 ? -1 : 1;
      if (holds[literal] === 0 && side === 0) this.broken.add(rule);
    }
    this.starts[literal + 1] = place;
    return 4 + 4 * (place - this.starts[literal]);
  }
}
