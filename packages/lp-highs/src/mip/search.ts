import { type Context, SLICE, type Task } from '@pincer/core';
import { loadHighs } from '../load.js';
import { HighsModel } from '../model.js';
import { leastBurstSeconds, runBurst } from './burst.js';
import { LpTree } from './lp-tree.js';
import { cutoffOf, mipModelOf } from './mip-model.js';

/** Where the LP is nearly tight, the plain tree ends sooner than HiGHS can prepare its cuts. */
const FIRST_TREE_WORK = 30_000_000;
const WORK_PER_SECOND = 100_000_000;

/**
 * Only the clock ends a burst reliably: HiGHS can go for seconds between two callbacks. So a stage
 * with a work limit and no time limit, which must be repeatable, has none.
 */
function secondsForBurst({ remaining: { work, seconds } }: Context, longest: number): number {
  if (work < Infinity && seconds === Infinity) return 0;
  return Math.min(longest, seconds, work / WORK_PER_SECOND);
}

/** Yields work that is already done in slices, so that other branches get their turns between. */
function* charge(work: number): Task {
  for (let left = work; left > 0; left -= 10 * SLICE) yield Math.min(left, 10 * SLICE);
}

export function* solveAsMip(context: Context, burstSeconds: number): Task {
  const program = yield* mipModelOf(context.formula);
  const highs = yield* loadHighs();
  const model = new HighsModel(highs, program);
  const tree = new LpTree(context, program, model);
  let bursts = 0;
  let cutoffOfBurst: number | undefined;
  let workUntilBurst = FIRST_TREE_WORK;
  try {
    while (tree.state === 'open') {
      const work = tree.step();
      context.note({ rows: program.rows.lower.length, nodes: tree.nodes, bursts });
      yield* charge(Math.max(1, work));
      workUntilBurst -= work;
      // Only a better start gives a new burst more chance than the last one had.
      if (tree.state !== 'open' || tree.nodes === 0) continue;
      if (workUntilBurst > 0 || cutoffOf(context, program) === cutoffOfBurst) continue;
      const seconds = secondsForBurst(context, burstSeconds);
      if (seconds <= leastBurstSeconds(program)) continue;
      const startedAt = performance.now();
      const isFinished = runBurst(highs, context, program, seconds);
      const burstWork = Math.ceil((WORK_PER_SECOND * (performance.now() - startedAt)) / 1000);
      context.note({ bursts: ++bursts });
      yield* charge(burstWork);
      // With no proof to come from the tree, HiGHS's optimum is the end.
      if (isFinished && !program.isExact) return;
      cutoffOfBurst = cutoffOf(context, program);
      workUntilBurst = burstWork * 2 ** bursts;
    }
  } finally {
    model.dispose();
  }
}
