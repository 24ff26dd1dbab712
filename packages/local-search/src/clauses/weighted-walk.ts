import { type Assignment, type Context, SLICE, type Task, variableOf } from '@pincer/core';
import type { Incumbent } from './incumbent.js';
import type { ScoredState } from './scored-state.js';

/** Penalties are whole numbers, and this one stands for 1. */
const UNIT = 2 ** 16;
const SAMPLE = 50;
const GROWTH = 1.001;

/** One try of the search with dynamic clause weights. */
export class WeightedWalk {
  /** The cost to beat, without the formula's constant. */
  target = Infinity;
  private pressure = 0;
  private applied = 0;
  private readonly meanWeight: number;
  private readonly hardStep: number;

  constructor(
    private readonly context: Context,
    private readonly state: ScoredState,
    private readonly incumbent: Incumbent,
  ) {
    const { softWeight, clauseCount, hardCount } = context.formula;
    this.meanWeight = Number(softWeight) / Math.max(1, clauseCount - hardCount);
    this.hardStep = (this.meanWeight > 1 ? 5 : 1) * UNIT;
  }

  *begin(start: Assignment): Task {
    const { state } = this;
    const { hardCount } = state.formula;
    state.penalties.fill(UNIT, 0, hardCount).fill(0, hardCount);
    this.pressure = 0;
    this.applied = 0;
    yield* state.load(start);
    if (hardCount === 0) this.press();
    this.incumbent.noteJump();
    this.incumbent.consider(state.values, state.falsified);
  }

  get isWorn(): boolean {
    return this.pressure > 1e6;
  }

  advance(): void {
    const { state, incumbent } = this;
    const { falsified } = state;
    while (state.work < SLICE && falsified.hard.size + falsified.soft.size > 0) {
      let variable = state.bestImproving(SAMPLE, this.context.random.float());
      if (variable < 0) variable = this.escape();
      state.flip(variable);
      incumbent.noteFlip(variable);
      if (incumbent.consider(state.values, falsified)) {
        this.target = Math.min(this.target, incumbent.cost);
      }
    }
  }

  private escape(): number {
    const { state } = this;
    const { random } = this.context;
    const { hard, soft, heavyCost, lightCost } = state.falsified;
    const { hardCount, weights, starts, literals } = state.formula;
    for (let i = 0; i < hard.size; i++) state.addPenalty(hard.items[i], this.hardStep);
    if (hardCount > 0 && heavyCost + lightCost >= this.target) this.press();
    const clause =
      hard.size > 0
        ? hard.items[random.below(hard.size)]
        : hardCount + soft.items[random.below(soft.size)];
    if (hardCount === 0 && state.penalties[clause] < (UNIT * weights[clause]) / this.meanWeight) {
      state.addPenalty(clause, 1);
    }
    if (random.below(10) === 0) {
      return variableOf(
        literals[starts[clause] + random.below(starts[clause + 1] - starts[clause])],
      );
    }
    const { scores, flippedAt } = state;
    let best = variableOf(literals[starts[clause]]);
    for (let i = starts[clause] + 1; i < starts[clause + 1]; i++) {
      const variable = variableOf(literals[i]);
      const lead = scores[variable] - scores[best];
      if (lead > 0 || (lead === 0 && flippedAt[variable] < flippedAt[best])) best = variable;
    }
    return best;
  }

  private press(): void {
    if (this.isWorn) return;
    this.pressure = GROWTH * (this.pressure + 1);
    if (this.pressure < 1.02 * this.applied) return;
    this.applied = this.pressure;
    const { state } = this;
    const { hardCount, clauseCount, weights } = state.formula;
    const scale = (UNIT * this.pressure) / this.meanWeight;
    for (let clause = hardCount; clause < clauseCount; clause++) {
      state.addPenalty(clause, Math.ceil(scale * weights[clause]) - state.penalties[clause]);
    }
  }
}
