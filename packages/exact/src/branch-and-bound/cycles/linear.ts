import {
  type Context,
  chooseLpEngine,
  FREE,
  type LpModel,
  literalOf,
  type NodeBound,
  RowList,
  type SearchNode,
  type Services,
  shapeOf,
  type Task,
  variableOf,
} from '@pincer/core';
import { type Cycle, CyclePool } from './cycle-pool.js';
import { FALSIFIED, ImplicationGraph, OPEN, SATISFIED } from './implication-graph.js';

/** Added to the length of each edge, so that of equally uncovered cycles the shortest is found. */
const EDGE_LENGTH = 1e-3;
const LEAST_VIOLATION = 1e-3;
/** A walk may use each clause twice, so one of length up to 2 can still be uncovered. */
const LONGEST_WALK = 2;
const MOST_ROUNDS = 100;
const MOST_IDLE_SOLVES = 8;
const TYPICAL_CYCLE_SIZE = 6;

/** The LP of the lightest set of clauses that meets every cycle, over a pool that grows on demand. */
export class CycleLp implements NodeBound {
  readonly work = 0;
  private readonly graph: ImplicationGraph;
  /** The LP's costs are the weights divided by this. */
  private readonly scale: number;
  /** The state of each clause that its column's bounds now stand for. */
  private readonly columnStates: Uint8Array;
  /** For each assigned variable, the trail size that first holds it. */
  private readonly depths: Int32Array;
  private model: LpModel | undefined;
  private pool: CyclePool | undefined;
  private leastSize = Infinity;

  constructor(
    private readonly context: Context,
    private readonly node: SearchNode,
    private readonly services: Services,
  ) {
    this.graph = new ImplicationGraph(node, EDGE_LENGTH);
    this.scale = shapeOf(node.formula).heaviest;
    this.columnStates = new Uint8Array(node.formula.clauseCount).fill(OPEN);
    this.depths = new Int32Array(node.formula.variableCount);
  }

  bound(): number {
    return this.node.cost;
  }

  *tighten(cutoff: number): Task<number> {
    const { node, graph } = this;
    const { hardCount, clauseCount } = node.formula;
    if (hardCount === clauseCount) return node.cost;
    this.model ??= yield* this.openModel();
    this.pool ??= new CyclePool(node, this.model);
    const { model, pool } = this;
    this.moveToNode(model, pool);
    let bound = node.cost;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const isUnbreakable = ({ clauses }: Cycle): boolean =>
        clauses.every((clause) => graph.states[clause] === SATISFIED);
      if (pool.cycles.some(isUnbreakable)) return Infinity;
      graph.lengths.fill(EDGE_LENGTH);
      if (pool.cycles.length > 0) {
        const solution = model.solve(this.context.remaining);
        yield solution.work;
        if (solution.status !== 'optimal') break;
        bound = Math.max(bound, pool.boundFrom(solution.duals, this.scale, graph.states));
        if (bound >= cutoff) break;
        for (const [column, value] of solution.values.entries()) {
          graph.lengths[hardCount + column] += Math.max(0, value);
        }
        pool.remove((cycle) => cycle.idleSolves > MOST_IDLE_SOLVES);
      }
      const uncovered = yield* this.findUncovered();
      if (uncovered.length === 0) break;
      if (uncovered.some(isUnbreakable)) return Infinity;
      pool.add(uncovered);
    }
    return bound;
  }

  retract(size: number): void {
    this.leastSize = Math.min(this.leastSize, size);
  }

  close(): void {
    this.model?.dispose();
  }

  private openModel(): Task<LpModel> {
    const { weights, hardCount } = this.node.formula;
    const costs = weights.slice(hardCount).map((weight) => weight / this.scale);
    const columns = costs.length;
    const size = { columns, rows: columns, entries: TYPICAL_CYCLE_SIZE * columns };
    return chooseLpEngine(this.services, size).open({
      costs,
      lower: new Float64Array(columns),
      upper: new Float64Array(columns).fill(1),
      rows: new RowList().finish(),
    });
  }

  private moveToNode(model: LpModel, pool: CyclePool): void {
    const { formula, trail, size } = this.node;
    const { states } = this.graph;
    this.graph.build();
    pool.remove((cycle) => cycle.trailSize > this.leastSize);
    this.leastSize = Infinity;
    for (let i = 0; i < size; i++) this.depths[variableOf(trail[i])] = i + 1;
    for (let clause = formula.hardCount; clause < formula.clauseCount; clause++) {
      const state = states[clause];
      if (state === this.columnStates[clause]) continue;
      this.columnStates[clause] = state;
      const column = clause - formula.hardCount;
      model.setColumnBounds(column, state === FALSIFIED ? 1 : 0, state === SATISFIED ? 0 : 1);
    }
  }

  private *findUncovered(): Task<Cycle[]> {
    const { graph } = this;
    const found = new Map<string, Cycle>();
    for (let variable = 0; variable < this.depths.length; variable++) {
      if (graph.meter.add(0)) yield graph.meter.take();
      if (!graph.findCycle(literalOf(variable), LONGEST_WALK)) continue;
      const clauses = graph.cycle.slice(0, graph.cycleSize).sort();
      const cover = clauses.reduce((sum, clause) => sum + graph.lengths[clause] - EDGE_LENGTH, 0);
      if (cover > 1 - LEAST_VIOLATION) continue;
      const cycle = this.cycleOf(clauses);
      found.set(cycle.clauses.join(), cycle);
      // Looking covered for the rest of the round, its clauses make later walks go other ways.
      for (const clause of cycle.clauses) graph.lengths[clause] += (1 - cover) / clauses.length / 2;
    }
    yield graph.meter.take();
    return [...found.values()];
  }

  private cycleOf(clauses: Int32Array): Cycle {
    const { formula, values } = this.node;
    let trailSize = 0;
    for (const clause of clauses) {
      for (let i = formula.starts[clause]; i < formula.starts[clause + 1]; i++) {
        const variable = variableOf(formula.literals[i]);
        if (values[variable] !== FREE) trailSize = Math.max(trailSize, this.depths[variable]);
      }
    }
    const soft = clauses.filter((clause) => clause >= formula.hardCount);
    return { clauses: soft, trailSize, idleSolves: 0 };
  }
}
