import { type Assignment, type Random, SLICE, type Task, variableOf } from '@pincer/core';
import { ClauseWeights } from './clause-weights.js';
import type { Incumbent } from './incumbent.js';
import type { ScoredState } from './scored-state.js';
import { TACTICS_WITH_HARD_CLAUSES, TACTICS_WITHOUT_HARD_CLAUSES, type Tactic } from './tactics.js';
import { hardWeightAt } from './weight-tiers.js';

/** How many improving flips are compared at each step. */
const SAMPLE = 50;
const ESCAPE_WORK = 8;
/** A tactic gives way after this many flips with no better solution, or sooner on few variables. */
const TACTIC_FLIPS = 30_000;
const TACTIC_FLIPS_PER_VARIABLE = 50;

/** Takes improving flips. Where there is none, it raises penalties and satisfies a false clause. */
export class WeightedWalk {
  /** The least cost since `begin`. */
  private recordCost = Infinity;
  /** The count of flips when the walk last came closer to a solution, or found a cheaper one. */
  lastGain = 0;
  private fewestHard = Infinity;
  private readonly weights: ClauseWeights;
  private turn = 0;
  private turnStart = 0;
  private minimaSinceFading = 0;

  constructor(
    private readonly state: ScoredState,
    private readonly incumbent: Incumbent,
    private readonly random: Random,
  ) {
    this.weights = new ClauseWeights(state);
  }

  /** Forgets the penalties and moves to `start`. Some known solution costs `knownCost`. */
  *begin(start: Assignment, knownCost: number): Task {
    const { state } = this;
    state.falsified.hardFrom = hardWeightAt(state.formula, knownCost);
    yield* this.weights.reset();
    yield* state.load(start);
    this.recordCost = Infinity;
    this.fewestHard = Infinity;
    this.incumbent.noteJump();
    this.takeStock();
  }

  /** Its penalties no longer suit the search, so it should begin again. */
  isOutdated(knownCost: number): boolean {
    const { formula, falsified } = this.state;
    return this.weights.isWorn || hardWeightAt(formula, knownCost) < falsified.hardFrom;
  }

  /** Flips until the state has done a slice of work, or no clause is false. */
  advance(): void {
    const { state, incumbent, random } = this;
    const { hard, soft } = state.falsified;
    const tactic = this.chooseTactic();
    while (state.work < SLICE && hard.size + soft.size > 0) {
      const draw = random.float();
      const latest = state.flips - 1 - Math.floor(draw * tactic.extraRest);
      let variable = state.bestImproving(SAMPLE, draw, latest);
      if (variable < 0) variable = this.pickIn(this.reweigh(tactic), tactic.noise, latest);
      state.flip(variable);
      incumbent.noteFlip(variable);
      if (hard.size === 0 || hard.size < this.fewestHard) this.takeStock();
    }
  }

  private chooseTactic(): Tactic {
    const patience = Math.min(TACTIC_FLIPS, TACTIC_FLIPS_PER_VARIABLE * this.state.values.length);
    if (this.state.flips > Math.max(this.turnStart, this.lastGain) + patience) {
      this.turn++;
      this.turnStart = this.state.flips;
    }
    const tactics = this.weights.hasHard ? TACTICS_WITH_HARD_CLAUSES : TACTICS_WITHOUT_HARD_CLAUSES;
    return tactics[this.turn % tactics.length];
  }

  private takeStock(): void {
    const { falsified, values, flips } = this.state;
    const cost = falsified.hard.size === 0 ? falsified.heavyCost + falsified.lightCost : Infinity;
    if (falsified.hard.size < this.fewestHard || cost < this.recordCost) this.lastGain = flips;
    this.fewestHard = Math.min(this.fewestHard, falsified.hard.size);
    this.recordCost = Math.min(this.recordCost, cost);
    this.incumbent.consider(values, falsified);
  }

  /** Changes the penalties at a local minimum, and returns the false clause to satisfy next. */
  private reweigh(tactic: Tactic): number {
    const { weights, random } = this;
    const { hard, soft } = this.state.falsified;
    this.state.work += ESCAPE_WORK;
    if (hard.size > 0) {
      weights.raiseFalseHard();
      return hard.items[random.below(hard.size)];
    }
    if (weights.hasHard) weights.raisePressure();
    const first = random.below(soft.size);
    for (let i = Math.min(tactic.raiseCount, soft.size); i > 0; i--) {
      weights.raiseSoft(soft.items[random.below(soft.size)], tactic.raiseStep);
    }
    if (++this.minimaSinceFading >= tactic.fadePeriod) {
      this.minimaSinceFading = 0;
      weights.fadeRaises();
    }
    return soft.items[first];
  }

  /** Prefers a variable last flipped by `latest`, then a high score, then a long rest. */
  private pickIn(clause: number, noise: number, latest: number): number {
    const { scores, flippedAt, formula } = this.state;
    const first = formula.starts[clause];
    const length = formula.starts[clause + 1] - first;
    const draw = this.random.float();
    if (draw < noise) return variableOf(formula.literals[first + this.random.below(length)]);
    let best = variableOf(formula.literals[first]);
    for (let i = first + 1; i < first + length; i++) {
      const variable = variableOf(formula.literals[i]);
      const byRest = flippedAt[best] - flippedAt[variable];
      const isRestDecisive = flippedAt[variable] > latest !== flippedAt[best] > latest;
      const lead = isRestDecisive ? byRest : scores[variable] - scores[best] || byRest;
      if (lead > 0) best = variable;
    }
    this.state.work += length;
    return best;
  }
}
