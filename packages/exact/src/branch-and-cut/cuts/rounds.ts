import type { Task } from '@pincer/core';
import type { Workspace } from '../workspace.js';
import { Covers } from './covers.js';
import { CutList } from './cut-list.js';
import { separateGomory } from './gomory.js';
import { Rounding } from './rounding.js';
import { separateRows } from './single-row.js';

const MOST_ROUNDS = 40;
/** After a trial, cuts earn their work: this much for closing the whole gap. */
const WORK_PER_GAP = 5e7;
const TRIAL_WORK = 3e6;
const MOST_WORK = 40e6;
const GOMORY_ROWS = 100;
const MOST_STALLS = 3;
/** A round that adds less than this part of what all rounds have gained is a stall. */
const LEAST_GAIN = 0.02;

/** Rounds of cuts at the root, with `effort` from 0 to 1. Returns false if the root is closed. */
export function* cutRoot(
  workspace: Workspace,
  effort: number,
  report: (bound: number) => void,
): Task<boolean> {
  const { lp, meter, program, counts, incumbent } = workspace;
  const { simplex, pool } = lp;
  let verdict = yield* lp.solve();
  const cuts = new CutList(workspace);
  const rounding = new Rounding(workspace, cuts);
  const covers = new Covers(workspace, cuts);
  const firstBound = lp.bound;
  const firstCut = pool.rows.count;
  const firstEntries = simplex.rows.entryCount;
  const startWork = meter.total;
  const gap = Math.min(
    incumbent.limit + 1 - firstBound,
    1 + 0.02 * Math.abs(Number(program.offset / program.unit) + firstBound),
  );
  const isCut = (row: number): boolean => pool.active[row] >= program.rows.count;
  for (let round = 0, stalls = 0; round < effort * MOST_ROUNDS && stalls < MOST_STALLS; round++) {
    const earned = Math.min(MOST_WORK, TRIAL_WORK + (WORK_PER_GAP * (lp.bound - firstBound)) / gap);
    const isSpent = meter.total - startWork > effort * earned;
    if (verdict !== 'solved' || lp.fractional.length === 0 || isSpent) break;
    const { bound } = lp;
    rounding.prepare();
    yield* separateRows(workspace, rounding, covers);
    yield* separateGomory(workspace, rounding, GOMORY_ROWS);
    pool.deactivate((row) => isCut(row) && !simplex.isTight(row));
    const added = cuts.flush(200, 1000 + firstEntries / 2);
    if (added === 0) break;
    counts.cuts += added;
    verdict = yield* lp.solve();
    report(lp.bound);
    stalls = lp.bound - bound > LEAST_GAIN * (lp.bound - firstBound) + 1e-6 ? 0 : stalls + 1;
  }
  if (verdict === 'closed') return false;
  // Cuts slow every node down, so they must close enough of the gap to pay for their entries.
  const growth = simplex.rows.entryCount / (firstEntries + program.ranges.length);
  const isWorthless = lp.bound - firstBound < 0.1 * gap * Math.log2(growth);
  pool.deactivate((row) =>
    isWorthless ? pool.active[row] >= firstCut : isCut(row) && !simplex.isTight(row),
  );
  pool.forgetInactive(firstCut);
  return (yield* lp.solve()) !== 'closed';
}
