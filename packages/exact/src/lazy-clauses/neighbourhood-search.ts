import {
  type Candidate,
  type Context,
  type Incumbent,
  rangesOf,
  readColumns,
  type Task,
} from '@pincer/core';
import { Arms } from './arms.js';
import { NEIGHBOURHOODS } from './neighbourhoods.js';
import { Restriction } from './restriction.js';
import type { Selection } from './selection.js';

/** What solves a neighbourhood, and how much it is trusted before it has shown any gain. */
export interface Method {
  readonly pipeline: string;
  prior: number;
}

interface Way extends Method {
  readonly name: string;
  readonly select: (selection: Selection) => void;
}

const FIRST_DECISIONS = 60;
const FIRST_SHARE = 0.2;
/** A round's search gets this much work, and a multiple of what it took to restrict the formula. */
const ROUND_WORK = 250_000;
const SET_UP_FACTOR = 4;
/** It gets another `ROUND_WORK` for each this many rounds in a row with no gain. */
const STALL_ROUNDS = 200;
const SPECIAL_PRIOR = 20;
const FIXED_WORK = 20_000;

/** Large-neighbourhood search: each round fixes most of the best solution, and solves the rest. */
export class NeighbourhoodSearch {
  readonly metrics: Record<string, number> = { rounds: 0, solved: 0 };
  private readonly arms: Arms<Way>;
  private readonly restriction: Restriction;
  private readonly ranges: Float64Array;
  private stalled = 0;

  constructor(
    private readonly context: Context,
    private readonly incumbent: Incumbent,
    private readonly selection: Selection,
    methods: readonly Method[],
  ) {
    this.restriction = new Restriction(selection);
    this.ranges = rangesOf(context.formula);
    const ways = NEIGHBOURHOODS.flatMap(({ name, prepare, isSpecial }): Way[] => {
      const select = prepare(context.formula);
      const trust = isSpecial ? SPECIAL_PRIOR : 1;
      return select
        ? methods.map(({ pipeline, prior }) => ({ name, select, pipeline, prior: prior * trust }))
        : [];
    });
    const greatest = Math.max(...ways.map(({ prior }) => prior));
    for (const way of ways) way.prior /= greatest;
    const { length } = selection.roles.decisions;
    this.arms = new Arms(ways, Math.min(FIRST_SHARE, FIRST_DECISIONS / length), 1 / length);
  }

  *round(best: Candidate): Task {
    const { context, selection, restriction, incumbent, ranges } = this;
    const { meter } = selection;
    const arm = this.arms.choose(context.random);
    const before = meter.total;
    selection.begin(readColumns(ranges, best.assignment), arm.share);
    arm.way.select(selection);
    selection.close();
    const part = yield* restriction.build(best.assignment);
    const start = restriction.lower();
    const patience = ROUND_WORK * (1 + this.stalled / STALL_ROUNDS);
    const limits = {
      work: patience + selection.extraWork + SET_UP_FACTOR * (meter.total - before),
    };
    meter.add(FIXED_WORK + (ranges.length >> 1));
    yield meter.take();
    const result = yield* context.solve(part, arm.way.pipeline, undefined, { start, limits });
    const found = result.solution?.assignment ?? start;
    const gain = restriction.costOf(part, start) - restriction.costOf(part, found);
    if (gain >= 0n) incumbent.keep(restriction.lift(found), best.cost - gain);
    meter.add(incumbent.offer());
    const isSolved = result.status === 'optimal';
    if (isSolved && restriction.isWhole) context.prove(best.cost - gain);
    const isEasy = isSolved && result.work < limits.work / 2;
    const work = meter.total - before + result.work;
    this.arms.update(arm, { gain: Number(gain), isSolved, isEasy, work });
    this.stalled = gain > 0n ? 0 : this.stalled + 1;
    this.count('rounds');
    if (isSolved) this.count('solved');
    if (gain > 0n) this.count(`${arm.way.name}Gains`);
  }

  private count(metric: string): void {
    this.metrics[metric] = (this.metrics[metric] ?? 0) + 1;
  }
}
