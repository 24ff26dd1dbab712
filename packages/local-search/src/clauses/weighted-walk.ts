import { type Assignment, type Incumbent, type Random, type Task, variableOf } from '@pincer/core';
import { ClauseWeights } from './clause-weights.js';
import type { ScoredState } from './scored-state.js';
import {
  SETTINGS_WITH_HARD_CLAUSES,
  SETTINGS_WITHOUT_HARD_CLAUSES,
  type WalkSettings,
} from './walk-settings.js';
import { hardWeightAt } from './weight-tiers.js';

/** Best from multiple selections (BMS): how many good variables are compared at each step. */
const BMS_SAMPLE = 50;
const ESCAPE_WORK = 8;
/** Settings give way after this many flips with no better solution, or sooner on few variables. */
const TURN_FLIPS = 30_000;
const TURN_FLIPS_PER_VARIABLE = 50;

/**
 * Flips good variables, those of positive score. At a local optimum it updates the clause weights
 * and satisfies a false clause (Chu, Cai and Luo, "NuWLS: Improving Local Search for (Weighted)
 * Partial MaxSAT by New Weighting Techniques").
 */
export class WeightedWalk {
  /** The least cost since `begin`. */
  private recordCost = Infinity;
  /** The count of flips when the walk last came closer to a solution, or found a cheaper one. */
  lastGain = 0;
  private fewestHard = Infinity;
  private readonly weights: ClauseWeights;
  private turn = 0;
  private turnStart = 0;
  private minimaSinceSmoothing = 0;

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
    yield* this.moveTo(start);
  }

  /** Keeps the penalties, which tell the clauses that are hard to satisfy wherever the walk is. */
  *moveTo(start: Assignment): Task {
    yield* this.state.load(start);
    this.recordCost = Infinity;
    this.fewestHard = Infinity;
    this.incumbent.noteJump();
    this.recordProgress();
  }

  /** Its penalties no longer suit the search, so it should begin again. */
  isOutdated(knownCost: number): boolean {
    const { formula, falsified } = this.state;
    return this.weights.isSaturated || hardWeightAt(formula, knownCost) < falsified.hardFrom;
  }

  /** Flips until the state has done a slice of work, or no clause is false. */
  advance(): void {
    const { state, incumbent, random } = this;
    const { hard, soft } = state.falsified;
    const settings = this.chooseSettings();
    while (!state.meter.add(0) && hard.size + soft.size > 0) {
      const draw = random.float();
      const latest = state.flips - 1 - Math.floor(draw * settings.tabuTenure);
      let variable = state.bestImproving(BMS_SAMPLE, draw, latest);
      if (variable < 0)
        variable = this.pickIn(this.updateWeights(settings), settings.noise, latest);
      state.flip(variable);
      incumbent.noteFlip(variable);
      if (hard.size === 0 || hard.size < this.fewestHard) this.recordProgress();
    }
  }

  private chooseSettings(): WalkSettings {
    const patience = Math.min(TURN_FLIPS, TURN_FLIPS_PER_VARIABLE * this.state.values.length);
    if (this.state.flips > Math.max(this.turnStart, this.lastGain) + patience) {
      this.turn++;
      this.turnStart = this.state.flips;
    }
    const choices = this.weights.hasHard
      ? SETTINGS_WITH_HARD_CLAUSES
      : SETTINGS_WITHOUT_HARD_CLAUSES;
    return choices[this.turn % choices.length];
  }

  private recordProgress(): void {
    const { falsified, values, flips } = this.state;
    const cost = falsified.hard.size === 0 ? falsified.heavyCost + falsified.lightCost : Infinity;
    if (falsified.hard.size < this.fewestHard || cost < this.recordCost) this.lastGain = flips;
    this.fewestHard = Math.min(this.fewestHard, falsified.hard.size);
    // Rounding keeps the order of costs, so this spares most exact sums and misses no gain.
    if (cost > this.recordCost) return;
    this.recordCost = cost;
    if (falsified.cost < this.incumbent.cost) this.incumbent.keep(values, falsified.cost);
  }

  /** Changes the penalties at a local minimum, and returns the false clause to satisfy next. */
  private updateWeights(settings: WalkSettings): number {
    const { weights, random } = this;
    const { hard, soft } = this.state.falsified;
    this.state.meter.add(ESCAPE_WORK);
    if (hard.size > 0) {
      weights.raiseFalseHard();
      return hard.items[random.below(hard.size)];
    }
    if (weights.hasHard) weights.raiseSpbWeight();
    const first = random.below(soft.size);
    for (let i = Math.min(settings.raiseCount, soft.size); i > 0; i--) {
      weights.raiseSoft(soft.items[random.below(soft.size)], settings.raiseStep);
    }
    if (++this.minimaSinceSmoothing >= settings.smoothingPeriod) {
      this.minimaSinceSmoothing = 0;
      weights.smooth();
    }
    return soft.items[first];
  }

  /** Prefers a variable that is not tabu (flipped after `latest`), then by score, then by age. */
  private pickIn(clause: number, noise: number, latest: number): number {
    const { scores, flippedAt, formula } = this.state;
    const first = formula.starts[clause];
    const length = formula.starts[clause + 1] - first;
    const draw = this.random.float();
    if (draw < noise) return variableOf(formula.literals[first + this.random.below(length)]);
    let best = variableOf(formula.literals[first]);
    for (let i = first + 1; i < first + length; i++) {
      const variable = variableOf(formula.literals[i]);
      const byAge = flippedAt[best] - flippedAt[variable];
      const isTabuDecisive = flippedAt[variable] > latest !== flippedAt[best] > latest;
      const lead = isTabuDecisive ? byAge : scores[variable] - scores[best] || byAge;
      if (lead > 0) best = variable;
    }
    this.state.meter.add(length);
    return best;
  }
}
