import {
  type Context,
  literalOf,
  Meter,
  type NodeBound,
  type SearchNode,
  shapeOf,
  type Task,
  type Vectors,
} from '@pincer/core';
import { buildCostMatrix, type CostMatrix } from '../cost-matrix.js';
import { wholeBlocks } from '../kernels/kernels.js';
import { relaxationMetric } from '../relax.js';
import { DEFAULT_SWEEPS, DEFAULT_TOLERANCE } from '../sdp.js';
import { solveRelaxation } from '../solve.js';
import { DenseRelaxation, denseRank } from './dense-relaxation.js';
import { type Rows, rowsOf } from './rows.js';
import { restoreStart, saveStart, type WarmStart } from './warm-start.js';

/** Above this, a dense matrix and a scan of all triangles cost more than they gain. */
const MOST_DENSE_ROWS = 320;
const NUDGE = 0.03;
const LEAST_VIOLATION = 0.02;
const ROUND_SWEEPS = 14;
const POLISH_SWEEPS = 24;
const NEW_TRIANGLES_PER_ROW = 4;
/** Triangles, pentagons and heptagons. */
const ORDERS = [3, 5, 7];
const CLIQUE_TRIES_PER_ROW = 3;
const LEAST_ROUNDS = 2;
const FIRST_NODE_ROUNDS = 10;
const MOST_ROUNDS = 30;
/** A node is split when, at its last round's pace, closing it would take more rounds than this. */
const PATIENCE = 2.5;
/** How much a variable's indecision counts, beside its weight, in the choice of a branch. */
const DOUBT_POWER = 0.3;
/** Costs are whole numbers, so a bound this far above one reaches the next. */
const HAIR = 1 / 32;

export interface BoundSettings {
  readonly triangles: 'below-root' | 'everywhere' | 'nowhere';
  readonly simd: boolean;
}

/** Bounds the root, and very large nodes, as `sdp` does, and all others on a dense matrix. */
export class SemidefiniteBound implements NodeBound {
  work = 0;
  private readonly meter = new Meter();
  private dense: DenseRelaxation | undefined;
  /** One for each ancestor that was bounded, the nearest last. */
  private readonly starts: WarmStart[] = [];
  private lastVectors: Vectors | undefined;
  private advice = -1;
  private isSymmetric = false;

  constructor(
    private readonly context: Context,
    private readonly node: SearchNode,
    private readonly settings: BoundSettings,
  ) {}

  bound(): number {
    this.work = Math.ceil(this.meter.take());
    this.advice = -1;
    this.isSymmetric = false;
    return this.node.cost;
  }

  *tighten(cutoff: number): Task<number> {
    const { node, meter, settings } = this;
    const { formula, values } = node;
    const goal = cutoff - 1 + HAIR;
    let bound = node.cost;
    if (node.size === 0) {
      bound = yield* this.boundSparse(yield* buildCostMatrix(formula, meter), Infinity);
      if (bound >= goal) return Math.ceil(bound);
    }
    const matrix = yield* buildCostMatrix(formula, meter, { values, isShortOnly: true });
    const rows = rowsOf(matrix);
    if (rows.members.length === 1) return Math.max(Math.ceil(bound), node.cost, matrix.constant);
    const isDense = rows.members.length <= MOST_DENSE_ROWS;
    if (isDense && (node.size > 0 || settings.triangles === 'everywhere')) {
      bound = Math.max(bound, yield* this.boundDense(matrix, rows, goal));
      this.advise(matrix, rows, (this.dense as DenseRelaxation).state, (row) => row);
    } else {
      if (node.size > 0) bound = yield* this.boundSparse(matrix, goal);
      this.advise(matrix, rows, this.lastVectors as Vectors, (row) => rows.members[row]);
    }
    // With no linear terms, negating every free variable keeps the cost, so one value will do.
    const hasFields = matrix.starts[matrix.size] > matrix.starts[matrix.size - 1];
    this.isSymmetric = !hasFields && !node.rounded && shapeOf(formula).isQuadratic;
    return Math.max(node.cost, Math.ceil(bound));
  }

  branch(): number {
    return this.advice;
  }

  forced(): number {
    if (!this.isSymmetric) return -1;
    this.isSymmetric = false;
    return this.advice;
  }

  retract(size: number): void {
    const { starts } = this;
    while (starts.length > 1 && starts[starts.length - 1].depth > size) starts.pop();
  }

  private *boundSparse(matrix: CostMatrix, goal: number): Task<number> {
    const { context, node } = this;
    const { objective } = node.formula;
    let bound = -Infinity;
    this.lastVectors = yield* solveRelaxation(matrix, context, this.meter, {
      objective,
      tolerance: DEFAULT_TOLERANCE,
      sweeps: DEFAULT_SWEEPS,
      simd: this.settings.simd,
      start: this.lastVectors,
      goal,
      report(progress) {
        bound = progress.bound;
        if (node.size > 0 || node.formula !== context.formula) return;
        context.note({ relaxation: relaxationMetric(objective, bound) });
        if (bound > 0) context.prove(BigInt(Math.ceil(bound)));
      },
    });
    return bound;
  }

  private *boundDense(matrix: CostMatrix, rows: Rows, goal: number): Task<number> {
    const { node, starts, settings } = this;
    const size = rows.members.length;
    if (!this.dense) {
      const stride = wholeBlocks(Math.min(matrix.size, MOST_DENSE_ROWS));
      this.dense = new DenseRelaxation(
        stride,
        denseRank(matrix.size),
        ORDERS,
        this.meter,
        settings.simd,
      );
    }
    const { dense } = this;
    yield* dense.load(matrix, rows);
    const start = starts.at(-1);
    restoreStart(dense, rows, node.values, start);
    yield* dense.nudge(this.context.random, NUDGE);
    let value = yield* dense.improve(ROUND_SWEEPS);
    // The first node has no inequalities to inherit, and all its descendants share its work.
    const leastRounds = start ? LEAST_ROUNDS : FIRST_NODE_ROUNDS;
    for (let round = 1; round <= MOST_ROUNDS; round++) {
      if (value > goal) {
        const isInReach = (yield* dense.polish(POLISH_SWEEPS, goal)) > goal;
        if (isInReach && (yield* dense.proves(goal))) return goal;
        dense.soften();
      }
      if (settings.triangles !== 'nowhere') {
        yield* dense.separate(NEW_TRIANGLES_PER_ROW * size, LEAST_VIOLATION);
        yield* dense.separateCliques(CLIQUE_TRIES_PER_ROW * size, this.context.random);
      }
      const before = value;
      yield* dense.nudge(this.context.random, NUDGE);
      value = yield* dense.improve(ROUND_SWEEPS);
      const isHopeless = goal - value > PATIENCE * Math.abs(value - before);
      if (isHopeless && round >= leastRounds) break;
    }
    const bound = yield* this.certifyOpenNode(dense, goal);
    while (starts.length > 0 && starts[starts.length - 1].depth >= node.size) starts.pop();
    starts.push(saveStart(dense, rows, node.size));
    return bound;
  }

  /** A node that stays open still counts towards the bound of the whole search. */
  private *certifyOpenNode(dense: DenseRelaxation, goal: number): Task<number> {
    const value = Math.min(goal, yield* dense.polish(POLISH_SWEEPS, -Infinity));
    for (let margin = dense.unit / 16; value - margin > this.node.cost; margin *= 4) {
      const bound = Math.ceil(value - margin) - 1 + HAIR;
      if (yield* dense.proves(bound)) return bound;
    }
    return this.node.cost;
  }

  /** Picks a heavily coupled variable that the vectors leave undecided, on the side it leans to. */
  private advise(
    { starts, entries }: CostMatrix,
    { members }: Rows,
    { vectors, rank }: Pick<Vectors, 'vectors' | 'rank'>,
    placeOf: (row: number) => number,
  ): void {
    const truth = placeOf(members.length - 1) * rank;
    let highest = -Infinity;
    for (let row = 0; row < members.length - 1; row++) {
      const variable = members[row];
      const at = placeOf(row) * rank;
      let lean = 0;
      for (let k = 0; k < rank; k++) lean += vectors[at + k] * vectors[truth + k];
      let weight = 0;
      for (let e = starts[variable]; e < starts[variable + 1]; e++) weight += Math.abs(entries[e]);
      const score = weight * (1.001 - Math.abs(lean)) ** DOUBT_POWER;
      if (!(score > highest)) continue;
      highest = score;
      this.advice = literalOf(variable, lean < 0);
    }
  }
}
