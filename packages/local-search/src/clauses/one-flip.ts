import {
  type Assignment,
  type Context,
  exactWeight,
  type Formula,
  literalOf,
  Meter,
  negate,
  type Occurrences,
  occurrencesOf,
  overClauses,
  prepareOccurrences,
  type Task,
  variableOf,
} from '@pincer/core';
import { randomize } from './random-assignment.js';
import { tallyClauses } from './tallies.js';

/**
 * Makes improving flips until none is left. Fewer false hard clauses count before any soft weight.
 * It weighs each flip afresh, since cached scores in doubles could not order huge weights.
 */
class HillClimb {
  flips = 0;
  /** Every variable whose flip improves is in this ring. */
  private readonly queue: Int32Array;
  private readonly isQueued: Uint8Array;
  private head = 0;
  private queued: number;
  private readonly tallies: Int32Array;
  private readonly occurrences: Occurrences;
  private readonly meter = new Meter();

  constructor(
    private readonly formula: Formula,
    private readonly values: Assignment,
  ) {
    this.queue = new Int32Array(values.length).map((_, variable) => variable);
    this.isQueued = new Uint8Array(values.length).fill(1);
    this.queued = values.length;
    this.tallies = new Int32Array(2 * formula.clauseCount);
    this.occurrences = occurrencesOf(formula);
  }

  *run(): Task {
    const { formula, values, tallies } = this;
    yield* overClauses(formula, (from, to) => tallyClauses(formula, values, tallies, from, to));
    while (this.queued > 0) yield this.advance();
  }

  /** Works for about a slice, and returns the work done. */
  private advance(): number {
    while (this.queued > 0 && !this.meter.add(0)) {
      const variable = this.queue[this.head];
      this.head = (this.head + 1) % this.queue.length;
      this.queued--;
      this.isQueued[variable] = 0;
      const literal = literalOf(variable, this.values[variable] === 1);
      if (this.improves(literal)) this.makeTrue(literal);
    }
    return this.meter.take();
  }

  private improves(literal: number): boolean {
    const { hardCount, weights, hugeWeights } = this.formula;
    const { starts, clauses } = this.occurrences;
    let hardGain = 0;
    let softGain = 0;
    let hugeGain = 0n;
    // The flip satisfies clauses with no true literal, and breaks those with just its opposite.
    for (let trueCount = 0; trueCount <= 1; trueCount++) {
      const side = trueCount === 0 ? literal : negate(literal);
      const sign = 1 - 2 * trueCount;
      for (let i = starts[side]; i < starts[side + 1]; i++) {
        const clause = clauses[i];
        if (this.tallies[2 * clause] !== trueCount) continue;
        if (clause < hardCount) hardGain += sign;
        else if (hugeWeights) hugeGain += BigInt(sign) * exactWeight(this.formula, clause);
        else softGain += sign * weights[clause];
      }
      this.meter.add(2 + starts[side + 1] - starts[side]);
    }
    if (hardGain !== 0) return hardGain > 0;
    return hugeWeights ? hugeGain > 0n : softGain > 0;
  }

  private makeTrue(literal: number): void {
    const { formula, tallies } = this;
    const { starts, clauses } = this.occurrences;
    const variable = variableOf(literal);
    this.values[variable] ^= 1;
    this.flips++;
    for (let i = starts[literal]; i < starts[literal + 1]; i++) {
      const clause = clauses[i];
      if (tallies[2 * clause]++ === 1) this.enqueue(tallies[2 * clause + 1]);
      tallies[2 * clause + 1] ^= variable;
    }
    for (let i = starts[negate(literal)]; i < starts[negate(literal) + 1]; i++) {
      const clause = clauses[i];
      tallies[2 * clause + 1] ^= variable;
      if (--tallies[2 * clause] > 0) continue;
      for (let j = formula.starts[clause]; j < formula.starts[clause + 1]; j++) {
        this.enqueue(variableOf(formula.literals[j]));
      }
    }
    this.meter.add(starts[literalOf(variable + 1)] - starts[literalOf(variable)]);
  }

  private enqueue(variable: number): void {
    this.meter.add(1);
    if (this.isQueued[variable] === 1) return;
    this.isQueued[variable] = 1;
    this.queue[(this.head + this.queued++) % this.queue.length] = variable;
  }
}

export function* search(context: Context, start?: Assignment): Task<Assignment> {
  yield* prepareOccurrences(context.formula);
  const { formula, random } = context;
  const values =
    start ??
    context.best?.assignment.slice() ??
    randomize(new Uint8Array(formula.variableCount), random);
  const climb = new HillClimb(formula, values);
  try {
    yield* climb.run();
    return values;
  } finally {
    context.note({ flips: climb.flips });
    // Every flip improved, so a climb that is cut short stands at its best.
    context.offer(values);
  }
}
