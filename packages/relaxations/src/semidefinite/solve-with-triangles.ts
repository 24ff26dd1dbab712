import type { Context, Meter, Task, Vectors } from '@pincer/core';
import { DenseRelaxation, denseRank } from './bounder/dense-relaxation.js';
import { type Rows, rowsOf } from './bounder/rows.js';
import type { CostMatrix } from './cost-matrix.js';
import { wholeBlocks } from './kernels/kernels.js';
import { acceptableGap, type Settings, solveRelaxation, watchLimits } from './solve.js';

const ROUND_SWEEPS = 30;
const POLISH_SWEEPS = 48;
const NEW_TRIANGLES_PER_ROW = 4;
/** An inequality counts as met when it is broken by less than this many tolerances. */
const VIOLATION_PER_TOLERANCE = 10;
/** The nudge is this part of the worst violation, so it fades as the vectors settle. */
const NUDGE = 0.05;
/** The rounds between two certificates grow by this factor. */
const GROWTH = 1.3;
const MOST_ROUNDS = 500;

/** The best bound above `floor` that the multipliers prove, to within `precision` or a third. */
function* certify(dense: DenseRelaxation, floor: number, precision: number): Task<number> {
  const value = yield* dense.polish(POLISH_SWEEPS, -Infinity);
  for (let margin = precision; value - margin > floor; margin *= 3) {
    if (yield* dense.proves(value - margin)) return value - margin;
  }
  return floor;
}

/** A variable in no term lies on true's vector, where it breaks no inequality. */
function vectorsOf({ state }: DenseRelaxation, { members, rowOf }: Rows): Vectors {
  const { rank } = state;
  const vectors = new Float32Array(rowOf.length * rank);
  for (const [variable, place] of rowOf.entries()) {
    const row = place < 0 ? members.length - 1 : place;
    vectors.set(state.vectors.subarray(row * rank, (row + 1) * rank), variable * rank);
  }
  return { kind: 'vectors', rank, vectors };
}

/**
 * Solves the plain relaxation, and goes on from there with the triangle inequalities that its
 * vectors break. True's vector is a row like any other, so its triangles are among them.
 */
export function* solveWithTriangles(
  matrix: CostMatrix,
  context: Context,
  meter: Meter,
  settings: Settings,
): Task<Vectors> {
  const isOver = watchLimits(context, 0);
  let bound = -Infinity;
  let sweeps = 0;
  const start = yield* solveRelaxation(matrix, context, meter, {
    ...settings,
    report(progress) {
      ({ bound, sweeps } = progress);
      settings.report(progress);
    },
  });
  const rows = rowsOf(matrix);
  const size = rows.members.length;
  const rank = Math.max(start.rank, settings.rank ? 0 : denseRank(size));
  const dense = new DenseRelaxation(wholeBlocks(size), rank, [3], meter, settings.simd);
  yield* dense.load(matrix, rows);
  for (const [row, member] of rows.members.entries()) {
    const vector = start.vectors.subarray(member * start.rank, (member + 1) * start.rank);
    dense.state.vectors.set(vector, row * rank);
  }
  yield* dense.nudge(context.random, 0);
  const { isSimd, totalWeight, families } = dense;
  const allowed = VIOLATION_PER_TOLERANCE * settings.tolerance;
  const separate = (): Task<number> => dense.separate(NEW_TRIANGLES_PER_ROW * size, allowed / 2);
  let violation = yield* separate();
  let isTimeToCertify = watchLimits(context, 0.5);
  for (let round = 1, due = 2; sweeps < settings.sweeps && !isOver(); round++) {
    const count = Math.min(ROUND_SWEEPS, settings.sweeps - sweeps);
    sweeps += count;
    yield* dense.nudge(context.random, NUDGE * violation);
    const value = yield* dense.improve(count);
    violation = yield* separate();
    const isLast = sweeps >= settings.sweeps || round === MOST_ROUNDS || isOver();
    if (round < due && !isLast && !isTimeToCertify()) continue;
    due = GROWTH * round;
    isTimeToCertify = watchLimits(context, 0.5);
    const gap = acceptableGap(settings, { value, totalWeight }) + 8 * matrix.roundingError;
    if (!isOver()) bound = yield* certify(dense, bound, gap / 8);
    const metrics = { triangles: families[0].count, violation };
    settings.report({ bound, value, sweeps, rank, isSimd, metrics });
    if (isLast || (value - bound <= gap && violation <= allowed)) break;
  }
  return vectorsOf(dense, rows);
}
