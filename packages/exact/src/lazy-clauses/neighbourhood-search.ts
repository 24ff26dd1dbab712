import { CostBound } from '@pincer/constraints';
import {
  type Candidate,
  type Context,
  costOf,
  type Formula,
  type Incumbent,
  rangesOf,
  readColumns,
  type Task,
} from '@pincer/core';
import { Oll } from '../sat-based/oll.js';
import { Arms } from './arms.js';
import { BoundSearch } from './bound-search.js';
import { EngineOracle } from './engine-oracle.js';
import { NEIGHBOURHOODS } from './neighbourhoods.js';
import { Restriction } from './restriction.js';
import type { Selection } from './selection.js';

interface Way {
  readonly name: string;
  readonly select: (selection: Selection) => void;
  readonly method: 'bounds' | 'cores';
}

interface Finding {
  readonly found: Candidate;
  readonly isSolved: boolean;
}

const FIRST_DECISIONS = 60;
/** A round's search gets this much work, and as much again as its set-up took. */
const ROUND_WORK = 100_000;
/** It gets another `ROUND_WORK` for each this many rounds in a row with no gain. */
const STALL_ROUNDS = 100;
const FIXED_WORK = 10_000;
const OLL_OPTIONS = {
  stratify: true,
  harden: true,
  minimize: false,
  exhaust: false,
  groups: false,
};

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
  ) {
    this.restriction = new Restriction(selection);
    this.ranges = rangesOf(context.formula);
    const ways = NEIGHBOURHOODS.flatMap(({ name, prepare }): Way[] => {
      const select = prepare(context.formula);
      return select
        ? (['bounds', 'cores'] as const).map((method) => ({ name, select, method }))
        : [];
    });
    const { length } = selection.roles.decisions;
    this.arms = new Arms(ways, Math.min(1, FIRST_DECISIONS / length), 1 / length);
  }

  *round(best: Candidate): Task {
    const { selection, restriction, incumbent, ranges } = this;
    const { meter } = selection;
    const arm = this.arms.choose(this.context.random);
    const before = meter.total;
    selection.begin(readColumns(ranges, best.assignment), arm.share);
    meter.add(FIXED_WORK + (ranges.length >> 1));
    arm.way.select(selection);
    selection.close();
    const part = yield* restriction.build(best.assignment);
    const assignment = restriction.lower();
    const start = { assignment, cost: costOf(part, assignment) as bigint };
    const { found, isSolved } = yield* this.solve(part, start, arm.way, before);
    const gain = start.cost - found.cost;
    incumbent.keep(restriction.lift(found.assignment), best.cost - gain);
    meter.add(incumbent.offer());
    const isWhole = part.variableCount > ranges.length && selection.rows.length === 0;
    if (isSolved && isWhole) this.context.prove(best.cost - gain);
    this.arms.update(arm, { gain: Number(gain), isSolved, work: meter.total - before });
    this.stalled = gain > 0n ? 0 : this.stalled + 1;
    this.count('rounds');
    if (isSolved) this.count('solved');
    if (gain > 0n) for (const name of [arm.way.name, arm.way.method]) this.count(`${name}Gains`);
    yield meter.take();
  }

  /** It may end on another solution that ties, by which the search crosses plateaus. */
  private *solve(part: Formula, start: Candidate, { method }: Way, beganAt: number): Task<Finding> {
    const { meter, random } = this.selection;
    const best = { assignment: start.assignment, cost: start.cost + 1n, foundBy: 'lcg-lns' };
    // Nothing that is offered or proved about the part holds for the whole.
    const board = { formula: part, random, best, offer: () => {}, prove: () => {} };
    const oracle = yield* EngineOracle.load(board, { meter });
    const search = method === 'cores' ? new Oll(oracle, OLL_OPTIONS).run() : this.bound(oracle);
    const stopAt = 2 * meter.total - beganAt + ROUND_WORK * (1 + this.stalled / STALL_ROUNDS);
    let isSolved = true;
    for (const work of search) {
      yield work;
      isSolved = meter.total < stopAt;
      if (!isSolved) break;
    }
    const found = oracle.incumbent.best as Candidate;
    return { found: found.cost <= start.cost ? found : start, isSolved };
  }

  private *bound(oracle: EngineOracle): Task {
    const search = new BoundSearch(oracle, yield* CostBound.post(oracle.engine, oracle.terms));
    while (yield* search.step(0n));
  }

  private count(metric: string): void {
    this.metrics[metric] = (this.metrics[metric] ?? 0) + 1;
  }
}
