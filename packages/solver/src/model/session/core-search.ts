import { negate, type Task } from '@pincer/core';
import { type SatSolver, Totalizer } from '@pincer/sat';
import type { GoalSearch, Sink } from './goal-search.js';

/** Wherever all of `premises` are true, one of `softs` is false. That holds whatever the goal. */
export interface Core {
  readonly premises: readonly number[];
  readonly softs: readonly number[];
  /** It counts the false ones. Its clauses only define new variables. */
  totalizer?: Totalizer;
}

/** Each false literal of the core beyond `allowed` costs `weight`. */
interface Excess {
  readonly core: Core;
  readonly weight: bigint;
  readonly allowed: number;
}

/**
 * One call's rewriting of the cost. Invariant: each solution under the call's assumptions extends to
 * a model in which `lower` plus the weight of the false soft literals is at most its cost.
 */
class Reformulation {
  /** What each soft literal costs when it is false. */
  readonly weights: Map<number, bigint>;
  /** The next term of each sum that has been in a core, before it gets a literal. */
  private delayed: Excess[] = [];
  private readonly sums = new Map<number, Excess>();

  constructor(
    private readonly solver: SatSolver,
    softs: ReadonlyMap<number, bigint>,
    public lower: bigint,
  ) {
    this.weights = new Map(softs);
    solver.meter.add(10 * softs.size);
  }

  /** Moves the least weight of the core's literals, all of which have some, to the bound. */
  process(core: Core): void {
    const { weights, sums, delayed } = this;
    const rests = core.softs.map((literal) => weights.get(literal) as bigint);
    let weight = rests[0];
    for (const rest of rests) if (rest < weight) weight = rest;
    core.softs.forEach((literal, i) => {
      if (rests[i] === weight) weights.delete(literal);
      else weights.set(literal, rests[i] - weight);
      const sum = sums.get(literal);
      if (sum) delayed.push({ ...sum, allowed: sum.allowed + 1 });
      sums.delete(literal);
    });
    if (core.softs.length > 1) delayed.push({ core, weight, allowed: 1 });
    this.lower += weight;
    this.solver.meter.add(100 + 30 * core.softs.length);
  }

  /** Makes each delayed term a soft literal, and says whether there was any. */
  relax(): boolean {
    const { weights, delayed } = this;
    this.delayed = [];
    for (const sum of delayed) {
      const { core, weight, allowed } = sum;
      core.totalizer ??= new Totalizer(this.solver, core.softs.map(negate));
      const exceeded = core.totalizer.exceeds(allowed);
      if (exceeded === undefined) continue;
      weights.set(negate(exceeded), weight);
      this.sums.set(negate(exceeded), sum);
    }
    return delayed.length > 0;
  }
}

/**
 * OLL, as in `core-guided`, but with no hardening, so that its cores outlive the call. A call first
 * replays each core whose premises it assumes.
 */
export class CoreSearch implements GoalSearch {
  constructor(
    private readonly solver: SatSolver,
    private readonly softs: ReadonlyMap<number, bigint>,
    private readonly least: bigint,
    /** Shared by every goal on this solver, in the order in which they were found. */
    private readonly cores: Core[],
  ) {}

  *run(assumed: readonly number[], known: bigint, sink: Sink): Task {
    const { solver, cores } = this;
    const { meter } = solver;
    const cost = new Reformulation(solver, this.softs, this.least);
    const { weights } = cost;
    const premises = new Set(assumed);
    for (const core of cores) {
      const applies =
        core.premises.every((literal) => premises.has(literal)) &&
        core.softs.every((literal) => weights.has(literal));
      if (applies) cost.process(core);
      cost.relax();
      if (meter.add(20)) yield meter.take();
    }
    sink.prove(cost.lower);
    let upper = known;
    let floor = nextStratum(weights);
    while (floor !== undefined && cost.lower < upper) {
      const least = floor;
      const isAssumed = (literal: number): boolean => (weights.get(literal) ?? 0n) >= least;
      let softs = [...weights.keys()].filter(isAssumed);
      while ((yield* solver.solve(assumed.concat(softs))) === 'unsatisfiable') {
        const core = this.readCore(premises);
        cores.push(core);
        cost.process(core);
        sink.prove(cost.lower);
        if (cost.lower >= upper) return;
        const spent = new Set(core.softs.filter((literal) => !isAssumed(literal)));
        softs = softs.filter((literal) => !spent.has(literal));
        meter.add(softs.length);
      }
      upper = sink.offer();
      if (!cost.relax()) floor = nextStratum(weights, floor);
    }
  }

  /** A literal that is both assumed and soft is never false, and so counts as a premise. */
  private readCore(premises: ReadonlySet<number>): Core {
    const literals = [...new Set(this.solver.core)];
    return {
      premises: literals.filter((literal) => premises.has(literal)),
      softs: literals.filter((literal) => !premises.has(literal)),
    };
  }
}

/** The least weight of the stratum under `floor`: half of its heaviest. */
function nextStratum(weights: ReadonlyMap<number, bigint>, floor?: bigint): bigint | undefined {
  let heaviest = 0n;
  for (const weight of weights.values()) {
    if (weight > heaviest && (floor === undefined || weight < floor)) heaviest = weight;
  }
  return heaviest === 0n ? undefined : heaviest / 2n + 1n;
}
