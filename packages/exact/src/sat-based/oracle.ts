import {
  type Assignment,
  type Context,
  exactWeight,
  type Formula,
  Incumbent,
  literalOf,
  type Meter,
  negate,
  SLICE,
  shapeOf,
  softCostOf,
  type Task,
} from '@pincer/core';
import { type Answer, type SatBackend, SatSolver, type SolveLimits } from '@pincer/sat';
import type { OllProof } from './proof/oll-proof.js';

/** The weight to pay for each literal that is false. Every weight is positive. */
export type Softs = Map<number, bigint>;

/** Each soft clause takes about 250 bytes, so no more than this many are loaded at a time. */
export const SOFT_BATCH = 200_000;
const WEIGHT_BITS = 64;
/** A call is broken off this often, to take up the solutions of other stages. */
export const CALL_WORK = 20 * SLICE;

/** About how much memory an oracle takes once it has searched for a while. */
export function estimateMegabytes({
  variableCount,
  hardCount,
  clauseCount,
  starts,
}: Formula): number {
  const softCount = Math.min(clauseCount - hardCount, SOFT_BATCH);
  const softLiterals = starts[hardCount + softCount] - starts[hardCount];
  // Binary clauses stay out of the arena, and their watches never move.
  const beyondBinary = Math.max(0, starts[hardCount] - 2 * hardCount);
  const hardBytes = 8 * hardCount + 40 * Math.min(hardCount, beyondBinary) + 4 * beyondBinary;
  return (80 * variableCount + hardBytes + 250 * softCount + 4 * softLiterals) / 2 ** 20;
}

/** An oracle on any SAT engine. */
export type AnyOracle = Oracle<SatBackend>;

export function addWeight(softs: Softs, literal: number, change: bigint): void {
  const before = softs.get(literal);
  const weight = before === undefined ? change : before + change;
  if (weight === 0n) softs.delete(literal);
  else softs.set(literal, weight);
}

/** The soft clauses in their own order, or by falling powers of two if they need several batches. */
function* heaviestBatchFirst({ hardCount, clauseCount, weights }: Formula): Task<Int32Array> {
  const order = new Int32Array(clauseCount - hardCount);
  const rankOf = (clause: number): number =>
    order.length <= SOFT_BATCH ? 0 : WEIGHT_BITS - Math.floor(Math.log2(weights[clause]));
  const places = new Int32Array(WEIGHT_BITS + 2);
  for (let clause = hardCount; clause < clauseCount; clause++) {
    places[rankOf(clause) + 1]++;
    if (clause % SLICE === SLICE - 1) yield SLICE;
  }
  for (let rank = 1; rank < places.length; rank++) places[rank] += places[rank - 1];
  for (let clause = hardCount; clause < clauseCount; clause++) {
    order[places[rankOf(clause)]++] = clause;
    if (clause % SLICE === SLICE - 1) yield SLICE;
  }
  return order;
}

/** A SAT solver that holds a run's formula, and offers every model that it finds. */
export class Oracle<Solver extends SatBackend = SatSolver> {
  /** The work of the search, its solver's included. */
  readonly meter: Meter;
  /** What every solution pays, beside the weights of the soft literals. */
  baseCost: bigint;
  readonly softs: Softs = new Map();
  /** The last model, and its cost. */
  readonly model: Assignment;
  modelCost = 0n;
  private calls = 0;
  private models = 0;
  private loadedSofts = 0;
  private softOrder: Int32Array | undefined;

  constructor(
    readonly context: Context,
    readonly incumbent: Incumbent = new Incumbent(context),
    readonly solver: Solver = new SatSolver() as SatBackend as Solver,
    readonly proof?: OllProof,
  ) {
    this.meter = solver.meter;
    this.baseCost = context.formula.constant;
    this.model = new Uint8Array(context.formula.variableCount);
  }

  get hasAllSofts(): boolean {
    return this.loadedSofts === shapeOf(this.context.formula).softCount;
  }

  get metrics(): Record<string, number> {
    return { conflicts: this.solver.conflicts, satCalls: this.calls, models: this.models };
  }

  /** The variables of soft unit clauses will be assumed, so the solver is told to keep them. */
  *loadHardClauses(): Task {
    const { solver, context } = this;
    const { hardCount, clauseCount, starts, literals } = context.formula;
    solver.diversify(context.random);
    yield* solver.addHardClauses(context.formula);
    for (let clause = hardCount; clause < clauseCount; clause++) {
      if (starts[clause + 1] - starts[clause] === 1) solver.freeze(literals[starts[clause]]);
      if (this.meter.add(1)) yield this.meter.take();
    }
  }

  /** Gives each soft clause of the next batch a literal that implies it, and adds it to `softs`. */
  *loadSofts(onLoaded?: (clause: number) => void): Task {
    const { meter } = this;
    const { formula } = this.context;
    const { starts, literals } = formula;
    this.softOrder ??= yield* heaviestBatchFirst(formula);
    const end = Math.min(this.softOrder.length, this.loadedSofts + SOFT_BATCH);
    while (this.loadedSofts < end) {
      const clause = this.softOrder[this.loadedSofts++];
      let literal = literals[starts[clause]];
      if (starts[clause + 1] - starts[clause] > 1) {
        literal = this.addSelector(literals.subarray(starts[clause], starts[clause + 1]));
        this.proof?.select(clause, literal);
      }
      addWeight(this.softs, literal, exactWeight(formula, clause));
      onLoaded?.(clause);
      if (meter.add(30)) yield meter.take();
    }
  }

  /** A new literal that implies the clause. */
  addSelector(clause: ArrayLike<number>): number {
    const violated = literalOf(this.solver.addVariable());
    const relaxed = new Int32Array(clause.length + 1);
    relaxed.set(clause);
    relaxed[clause.length] = violated;
    this.solver.addClause(relaxed);
    return this.solver.freeze(negate(violated));
  }

  *solve(assumptions: ArrayLike<number>, limits?: SolveLimits): Task<Answer> {
    this.calls++;
    const answer = yield* this.solver.solve(assumptions, limits);
    if (answer === 'satisfiable') this.offerModel();
    else if (answer === 'unsatisfiable') this.proof?.refuted(this.solver.core);
    return answer;
  }

  /** Searches until it or another stage has a solution. Returns false when there is none. */
  *findFirst(): Task<boolean> {
    while (!this.incumbent.best) {
      if ((yield* this.solve([], { work: CALL_WORK })) === 'unsatisfiable') return false;
    }
    return true;
  }

  protected readModel(): void {
    this.solver.readModel(this.model);
  }

  private offerModel(): void {
    const { model } = this;
    this.models++;
    this.readModel();
    const { formula } = this.context;
    this.modelCost = softCostOf(formula, model);
    this.meter.add(formula.clauseCount - formula.hardCount);
    this.incumbent.keep(model, this.modelCost);
    this.incumbent.offer();
  }
}

/** The soft literals from the heaviest to the lightest. Equals keep their order. */
export function heaviestFirst(softs: Softs, literals: Iterable<number> = softs.keys()): number[] {
  const byWeight = new Map<bigint, number[]>();
  for (const literal of literals) {
    const weight = softs.get(literal) ?? 0n;
    const group = byWeight.get(weight);
    if (group) group.push(literal);
    else byWeight.set(weight, [literal]);
  }
  const groups = [...byWeight].sort(([left], [right]) => (left > right ? -1 : 1));
  const sorted: number[] = [];
  for (const [, group] of groups) for (const literal of group) sorted.push(literal);
  return sorted;
}
