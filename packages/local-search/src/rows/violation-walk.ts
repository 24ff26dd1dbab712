import type { Random } from '@pincer/core';
import type { BestPoint } from './best-point.js';
import { CompoundMove } from './compound-move.js';
import { MovePicker } from './move-picker.js';
import type { RowState } from './row-state.js';
import { RowWeights } from './row-weights.js';
import type { WalkSettings } from './walk-settings.js';

/** A change of energy below this share of a bump is taken for rounding. */
const TOLERANCE = 1e-9;
/** The cost's weight stays within this factor of a bump's. */
const WIDEST_RATIO = 1e30;

/** Descends on the energy. Where it is stuck, the row or the cost that it worked on gains weight. */
export class ViolationWalk {
  readonly picker: MovePicker;
  readonly move: CompoundMove;
  readonly weights: RowWeights;
  /** The work done when the walk last found a better solution. */
  lastGain = 0;

  constructor(
    private readonly state: RowState,
    private readonly best: BestPoint,
    private readonly random: Random,
  ) {
    this.picker = new MovePicker(state, random);
    this.move = new CompoundMove(state, this.picker, best);
    this.weights = new RowWeights(state);
  }

  /** Walks for a slice of work. */
  advance(settings: WalkSettings): void {
    const { state, best, random, picker } = this;
    const { violated, costly, meter } = state;
    while (!meter.add(8)) {
      picker.clock++;
      const mindsCost = best.cost < Infinity && costly.size > 0;
      if (violated.size > 0 && !(mindsCost && random.float() < settings.costShare)) {
        this.repair(settings);
      } else if (costly.size > 0) this.cheapen(settings);
      else return;
      if (best.consider()) this.lastGain = meter.total;
    }
  }

  private repair(settings: WalkSettings): void {
    const { state, picker, random, weights } = this;
    const row = state.violated.items[random.below(state.violated.size)];
    for (let tries = 0; tries < settings.tries; tries++) {
      if (!picker.pickForRow(row, tries === 0 ? settings.samples : 1)) break;
      const change = this.attempt(settings, 0);
      if (change < -TOLERANCE * weights.increment) return;
      if (change < Infinity) break;
    }
    // No weight frees a walk from a local minimum of one row, as of an equation with no unit term.
    if (random.float() < settings.noise && picker.pickForRow(row, 1))
      this.attempt(settings, Infinity);
    weights.bump(row, 1 + settings.decay);
    if (state.cost < this.best.cost) this.scaleCostWeight(1 / (1 + settings.easing));
  }

  private cheapen(settings: WalkSettings): void {
    const { state, picker, random } = this;
    const samples = 1 + random.below(settings.costSamples);
    const change = picker.pickForCost(samples) ? this.attempt(settings, 0) : Infinity;
    if (change < 0 || state.cost < this.best.cost) return;
    this.scaleCostWeight(1 + (state.violated.size === 0 ? settings.pressure : settings.eagerness));
  }

  private attempt({ depth, samples, tenure }: WalkSettings, allowance: number): number {
    return this.move.attempt(depth, samples, allowance, 1 + this.random.below(tenure + 1));
  }

  private scaleCostWeight(factor: number): void {
    const { state, weights } = this;
    const ratio = (state.costWeight * factor) / weights.increment;
    if (ratio < WIDEST_RATIO && ratio > 1 / WIDEST_RATIO) state.costWeight *= factor;
  }
}
