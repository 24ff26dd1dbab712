import {
  type Assignment,
  type Context,
  readColumns,
  type Solution,
  sizeOf,
  type Task,
} from '@pincer/core';
import { BestPoint } from './best-point.js';
import { fillChoices, liftByRatio, setSafeEnds } from './greedy-start.js';
import { buildRowModel, type RowModel } from './row-model.js';
import { RowState } from './row-state.js';
import { ViolationWalk } from './violation-walk.js';
import { WALK_SETTINGS, type WalkSettings } from './walk-settings.js';

/** A try ends after this much work with no gain, and more for each term of the formula. */
const LEAST_PATIENCE = 3e6;
const PATIENCE_PER_TERM = 50;
/** Offers, and moves to another stage's solution, take about one part in this many of the work. */
const OVERHEAD = 10;
/** At first, a typical cost weighs this much against a typical violation. */
const FIRST_COST_WEIGHT = 0.01;

function typicalCost({ costs, prices }: RowModel): number {
  let total = 0;
  let count = 0;
  for (const list of [costs, prices]) {
    for (let i = 0; i < list.length; i++) {
      total += Math.abs(list[i]);
      if (list[i] !== 0) count++;
    }
  }
  return count > 0 ? total / count : 1;
}

/** A series of tries, each a walk with fresh weights. */
class Tries {
  private readonly state: RowState;
  private readonly best: BestPoint;
  private readonly walk: ViolationWalk;
  private readonly typicalCost: number;
  private adopted: Solution | undefined;
  private count = 0;

  constructor(
    private readonly context: Context,
    model: RowModel,
  ) {
    this.state = new RowState(model);
    this.best = new BestPoint(context, this.state);
    this.walk = new ViolationWalk(this.state, this.best, context.random);
    this.typicalCost = typicalCost(model);
  }

  *run(start: Assignment | undefined): Task {
    const { state, best, walk } = this;
    yield* walk.weights.measure();
    this.resetWeights();
    yield* this.moveTo(start && readColumns(state.model.program.upper, start));
    while (state.violated.size + state.costly.size > 0) {
      const before = best.cost;
      yield* this.runTry(WALK_SETTINGS[this.count % WALK_SETTINGS.length]);
      if (best.cost < before) best.offer();
      this.count++;
      this.resetWeights();
      if (best.cost < Infinity) yield* this.moveTo(best.values);
    }
  }

  private resetWeights(): void {
    this.walk.weights.reset();
    this.state.costWeight = FIRST_COST_WEIGHT / this.typicalCost;
  }

  /** With no point given, it builds one. */
  private *moveTo(point: Float64Array | undefined): Task {
    const { state, best, walk, context } = this;
    const { ranges } = state.model;
    if (!point) yield* setSafeEnds(state);
    else for (let i = 0; i < point.length; i++) state.values[i] = Math.min(point[i], ranges[i]);
    yield* state.recount();
    yield* fillChoices(state, context.random);
    yield* state.recount();
    best.noteJump();
    best.consider();
    yield* liftByRatio(state, walk.picker.jumps, walk.move);
    best.consider();
    best.offer();
  }

  private *runTry(settings: WalkSettings): Task {
    const { context, state, best, walk } = this;
    const { meter } = state;
    const size = sizeOf(context.formula) + state.values.length;
    const patience = (LEAST_PATIENCE + PATIENCE_PER_TERM * size) * Math.sqrt(1 + this.count);
    let offerAt = 0;
    let adoptAt = meter.total + OVERHEAD * size;
    walk.lastGain = meter.total;
    while (meter.total < walk.lastGain + patience) {
      walk.advance(settings);
      const isPerfect = state.violated.size + state.costly.size === 0;
      if (isPerfect || meter.total >= offerAt || best.offeredCost === Infinity) {
        best.offer();
        offerAt = meter.total + OVERHEAD * state.values.length;
      }
      context.note({ steps: walk.picker.clock, tries: this.count + 1 });
      yield meter.take();
      if (isPerfect) return;
      const rival = context.best;
      if (!rival || rival === this.adopted || meter.total < adoptAt) continue;
      if (Number(rival.cost) >= best.offeredCost) continue;
      this.adopted = rival;
      yield* this.moveTo(readColumns(state.model.program.upper, rival.assignment));
      adoptAt = meter.total + OVERHEAD * size;
    }
  }
}

export function* search(context: Context, start?: Assignment): Task<undefined> {
  const model = yield* buildRowModel(context.formula);
  yield* new Tries(context, model).run(start ?? context.best?.assignment);
}
