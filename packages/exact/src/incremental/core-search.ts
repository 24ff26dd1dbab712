import type { Task } from '@pincer/core';
import { adaptAtMostOnes } from '../sat-based/at-most-one.js';
import { minimizeCore } from '../sat-based/minimize-core.js';
import { heaviestFirst } from '../sat-based/oracle.js';
import type { AssumingOracle } from './assuming-oracle.js';
import type { Model } from './clause-base.js';
import type { Core, PricedCores } from './priced-cores.js';

/** Minimising and exhausting get this much work at the start, and a multiple of the rest. */
const REFINING_ALLOWANCE = 30_000_000;
const REFINING_SHARE = 3;
const EXHAUSTING_CONFLICTS = 2000;
/** In mending, a core is left as it is if this many of its price would close the gap. */
const LAST_CORES = 4n;

/**
 * The search mends a proof that a change has opened. Few cores will rest on the new ones, so it
 * spends less on refining them, and it gives up at the first core after `workLimit`.
 */
export interface Mending {
  readonly workLimit: number;
}

/**
 * OLL from whatever the cores already prove, for an oracle that has a solution. Unlike the stage
 * `core-guided`, it never hardens a clause, since the next call may have other weights.
 */
export class CoreSearch {
  private readonly startedAt: number;
  private refiningWork = 0;
  private failures = 0;
  private skips = 0;

  constructor(
    private readonly oracle: AssumingOracle,
    private readonly cores: PricedCores,
    private readonly mending?: Mending,
  ) {
    this.startedAt = oracle.meter.total;
  }

  /** Returns whether the oracle's best solution is proved optimal. */
  *run(): Task<boolean> {
    const { oracle, cores } = this;
    let floor = this.floorFor(oracle.best?.model);
    while (this.goesOn) {
      yield* this.extractCores(floor);
      if (!this.goesOn) break;
      const { model } = oracle;
      for (const core of cores.unrelaxed()) yield* this.relax(core);
      const next = this.floorFor(model);
      if (next < floor) floor = next;
    }
    return this.gap === 0n;
  }

  *detectAtMostOnes(): Task {
    const { solver, meter, softs } = this.oracle;
    const addSelector = (group: ArrayLike<number>): number =>
      this.cores.addAtMostOne(Array.from(group));
    // The cores keep the true account of the weights, so the detection reckons on a copy.
    const reckoner = { solver, meter, softs: new Map(softs), addSelector };
    yield* adaptAtMostOnes(reckoner, new Set(softs.keys()));
  }

  private get gap(): bigint {
    return (this.oracle.best?.cost as bigint) - this.cores.bound;
  }

  private get work(): number {
    return this.oracle.meter.total - this.startedAt;
  }

  private get goesOn(): boolean {
    return this.gap > 0n && this.work <= (this.mending?.workLimit ?? Infinity);
  }

  private get refiningBudget(): number {
    const { work, refiningWork } = this;
    return (REFINING_ALLOWANCE + REFINING_SHARE * (work - refiningWork) - refiningWork) / 2;
  }

  /** Stratification, past the strata that a model satisfies: half the heaviest weight that it pays. */
  private floorFor(model: Model | undefined): bigint {
    const { oracle } = this;
    let heaviest = 0n;
    for (const [literal, weight] of oracle.softs) {
      if (weight > heaviest && !(model && oracle.has(model, literal))) heaviest = weight;
    }
    oracle.meter.add(4 * oracle.softs.size);
    return heaviest / 2n + 1n;
  }

  /** Goes on until a model has all the soft literals that weigh `floor` or more. */
  private *extractCores(floor: bigint): Task {
    const { oracle } = this;
    const { solver, softs, meter, assumed } = oracle;
    const isSoft = (literal: number): boolean => !assumed.has(literal);
    const isLight = (literal: number): boolean => (softs.get(literal) ?? 0n) < floor;
    let open = heaviestFirst(softs).filter((literal) => isSoft(literal) && !isLight(literal));
    meter.add(10 * softs.size);
    while (this.goesOn && (yield* oracle.solve(open)) === 'unsatisfiable') {
      const core = yield* this.minimize(solver.core.filter(isSoft));
      this.cores.add(core, oracle.conditions);
      const spent = new Set(core.filter(isLight));
      open = open.filter((literal) => !spent.has(literal));
      meter.add(open.length);
    }
  }

  private *minimize(core: number[]): Task<number[]> {
    const { oracle, gap } = this;
    const isHeavy = (literal: number): boolean =>
      LAST_CORES * (oracle.softs.get(literal) ?? 0n) >= gap;
    if (core.length <= 2 || (this.mending && core.every(isHeavy))) return core;
    return yield* this.refine(minimizeCore(oracle, core, this.refiningBudget));
  }

  /** Core relaxation, and then core exhaustion if the core is new. */
  private *relax(core: Core): Task {
    const { oracle, cores } = this;
    const exhausts = core.outputs.length === 0 && !this.mending;
    for (let output = cores.relax(core); output !== undefined; output = cores.relax(core)) {
      if (oracle.meter.add(0)) yield oracle.meter.take();
      if (!exhausts || !(yield* this.isRefuted(output))) return;
      cores.add([output], oracle.conditions);
    }
  }

  /** A model costs as much as many cores, so each failure in a row skips more of the next tries. */
  private *isRefuted(output: number): Task<boolean> {
    const limits = { conflicts: EXHAUSTING_CONFLICTS, work: this.refiningBudget };
    if (limits.work <= 0 || !this.goesOn || this.skips-- > 0) return false;
    const isRefuted = (yield* this.refine(this.oracle.solve([output], limits))) === 'unsatisfiable';
    this.failures = isRefuted ? 0 : this.failures + 1;
    this.skips = this.failures >> 2;
    return isRefuted;
  }

  private *refine<Value>(task: Task<Value>): Task<Value> {
    const before = this.work;
    const value = yield* task;
    this.refiningWork += this.work - before;
    return value;
  }
}
