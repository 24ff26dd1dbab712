import { negate, type Task } from '@pincer/core';
import { Totalizer } from '@pincer/sat';
import { canHarden } from '../hardening.js';
import { adaptAtMostOnes } from './at-most-one.js';
import { minimizeCore } from './minimize-core.js';
import { type AnyOracle, addWeight, heaviestFirst } from './oracle.js';
import { Sharing } from './sharing.js';

export interface OllOptions {
  readonly stratify: boolean;
  readonly harden: boolean;
  readonly minimize: boolean;
  readonly exhaust: boolean;
  readonly groups: boolean;
}

/** A soft cardinality constraint: each false literal of a core beyond `allowed` costs `weight`. */
interface Sum {
  readonly totalizer: Totalizer;
  readonly weight: bigint;
  readonly allowed: number;
}

/** A stratum reaches from its heaviest weight down to this part of it. */
const STRATUM_RATIO = 2n;
/** Minimising and exhausting get this much work at the start, and a multiple of the rest. */
const REFINING_ALLOWANCE = 30_000_000;
const REFINING_SHARE = 3;
const EXHAUSTING_CONFLICTS = 2000;
const EXHAUSTING_DECISIONS = 100;
/** A long call is broken off this often, to harden against the solutions of other stages. */
const CALL_WORK = 20_000_000;

/**
 * The OLL algorithm (Morgado, Dodaro and Marques-Silva, "Core-Guided MaxSAT with Soft Cardinality
 * Constraints"), with the core minimisation, core exhaustion and at-most-one detection of Ignatiev,
 * Morgado and Marques-Silva, "RC2: an Efficient MaxSAT Solver".
 *
 * Invariant: every solution that costs less than `cutoff` extends to a model in
 * which `lowerBound` plus the weight of the false soft literals is at most its cost.
 */
export class Oll {
  readonly metrics = { cores: 0, coreLiterals: 0, strata: 0, hardened: 0 };
  private lowerBound: bigint;
  private cutoff: bigint | undefined;
  /** The sum behind each soft literal that has not yet been in a core. */
  private readonly sums = new Map<number, Sum>();
  /**
   * Sums that are relaxed only once no more cores are found (Berg and Järvisalo, "Weight-Aware Core
   * Extraction in SAT-Based MaxSAT Solving").
   */
  private delayed: Sum[] = [];
  private hardenedAtGap: bigint | undefined;
  private groupedAtHardened = -Infinity;
  private refiningWork = 0;
  private failures = 0;
  private skips = 0;
  readonly sharing: Sharing | undefined;

  constructor(
    private readonly oracle: AnyOracle,
    private readonly options: OllOptions,
  ) {
    this.lowerBound = oracle.baseCost;
    const { exchangeLemmas, formula } = oracle.context;
    // Beyond clauses, the solver's first variables are not the formula's.
    if (exchangeLemmas && !formula.structure) this.sharing = new Sharing(oracle);
  }

  *run(): Task {
    const { oracle } = this;
    do {
      yield* oracle.loadSofts();
      this.groupedAtHardened = -Infinity;
      for (let floor = this.nextStratum(); floor !== undefined; floor = this.nextStratum(floor)) {
        this.metrics.strata++;
        yield* this.detectAtMostOnes();
        if (yield* this.solveStratum(floor)) continue;
        oracle.proof?.infeasible();
        oracle.context.prove('infeasible', this.cutoff);
        return;
      }
    } while (!oracle.hasAllSofts);
  }

  /** Looks for at-most-one groups at the start, and again when hardening may have made many. */
  private *detectAtMostOnes(): Task {
    const { oracle, metrics } = this;
    this.harden();
    if (!this.options.groups || metrics.hardened - this.groupedAtHardened < oracle.softs.size)
      return;
    this.groupedAtHardened = metrics.hardened;
    oracle.meter.add(30 * oracle.softs.size);
    const plain = new Set([...oracle.softs.keys()].filter((literal) => !this.sums.has(literal)));
    this.raiseBound(yield* adaptAtMostOnes(oracle, plain));
  }

  /** Stratification: the next stratum's least weight, or `undefined` if none is below `floor`. */
  private nextStratum(floor?: bigint): bigint | undefined {
    const { softs, meter } = this.oracle;
    let heaviest = 0n;
    for (const weight of softs.values()) {
      if (weight > heaviest && (floor === undefined || weight < floor)) heaviest = weight;
    }
    meter.add(4 * softs.size);
    if (heaviest === 0n && floor !== undefined) return undefined;
    return this.options.stratify ? heaviest / STRATUM_RATIO + 1n : 1n;
  }

  /** Ends with a model of all soft literals that weigh `floor` or more, or else returns false. */
  private *solveStratum(floor: bigint): Task<boolean> {
    for (;;) {
      if (!(yield* this.extractCores(floor))) return false;
      if (this.delayed.length === 0) return true;
      const { delayed } = this;
      this.delayed = [];
      for (const sum of delayed) yield* this.relaxSum(sum);
    }
  }

  private *extractCores(floor: bigint): Task<boolean> {
    const { oracle } = this;
    const { solver, softs, meter } = oracle;
    const isAssumed = (literal: number): boolean => (softs.get(literal) ?? 0n) >= floor;
    this.harden();
    const assumptions = [...softs.keys()].filter(isAssumed);
    meter.add(10 * softs.size);
    // A unit core undoes the whole trail. More of them often follow, so the assumptions that were
    // already placed sit out while propagation tries the rest.
    let skipped = 0;
    for (;;) {
      if (this.sharing) this.cutoff = this.sharing.exchangeIfDue(this.cutoff);
      const before = solver.conflicts;
      const answer = yield* skipped > 0
        ? oracle.solve(assumptions.slice(skipped), { work: CALL_WORK, conflicts: 0 })
        : oracle.solve(assumptions, { work: CALL_WORK });
      if (answer === 'satisfiable' && skipped === 0) return true;
      const found = solver.core.filter((literal) => softs.has(literal));
      if (answer !== 'unsatisfiable' || (skipped > 0 && found.length > 1)) {
        skipped = 0;
        this.harden();
        continue;
      }
      const core = yield* this.minimize(found, solver.conflicts === before);
      if (core.length === 0) return false;
      this.processCore(core);
      skipped = found.length === 1 ? assumptions.indexOf(core[0]) : 0;
      retire(
        assumptions,
        core.filter((literal) => !isAssumed(literal)),
      );
      meter.add(assumptions.length >> 1);
    }
  }

  private get refiningBudget(): number {
    const searchWork = this.oracle.meter.total - this.refiningWork;
    return REFINING_ALLOWANCE + REFINING_SHARE * searchWork - this.refiningWork;
  }

  /** A core that propagation alone found is shrunk by propagation alone, which needs no models. */
  private *minimize(core: number[], isByPropagation: boolean): Task<number[]> {
    if (!this.options.minimize || core.length <= 2) return core;
    const { softs, context, proof } = this.oracle;
    // The bound that this core gives as it is may already end the run.
    const lightest = softs.get(heaviestFirst(softs, core)[core.length - 1]) ?? 0n;
    if (!proof) context.prove(this.lowerBound + lightest, this.cutoff);
    const conflicts = isByPropagation ? 0 : undefined;
    const before = this.oracle.meter.total;
    const smaller = yield* minimizeCore(this.oracle, core, this.refiningBudget / 2, conflicts);
    this.refiningWork += this.oracle.meter.total - before;
    return smaller;
  }

  /** Weight splitting: one literal of a core is false, so their least weight goes to the bound. */
  private processCore(core: readonly number[]): void {
    const { solver, softs, meter } = this.oracle;
    const lightest = heaviestFirst(softs, core)[core.length - 1];
    const weight = softs.get(lightest) ?? 0n;
    for (const literal of core) {
      addWeight(softs, literal, -weight);
      const sum = this.sums.get(literal);
      if (sum) this.delayed.push({ ...sum, allowed: sum.allowed + 1 });
      this.sums.delete(literal);
    }
    const violations = core.map(negate);
    this.sharing?.noteCore(violations);
    const totalizer = core.length > 1 ? new Totalizer(solver, violations) : undefined;
    this.oracle.proof?.core(core, weight, totalizer);
    if (totalizer) this.delayed.push({ totalizer, weight, allowed: 1 });
    else solver.addClause(violations);
    this.metrics.cores++;
    this.metrics.coreLiterals += core.length;
    meter.add(200 + 50 * core.length);
    this.raiseBound(weight);
  }

  /** Core relaxation: makes the sum's next literal soft, after core exhaustion if it is new. */
  private *relaxSum(sum: Sum): Task {
    const { solver, softs, meter, proof } = this.oracle;
    const { totalizer, weight } = sum;
    for (let { allowed } = sum; ; allowed++) {
      const exceeded = totalizer.exceeds(allowed);
      if (exceeded !== undefined) proof?.relax(totalizer, allowed);
      if (meter.add(0)) yield meter.take();
      if (exceeded === undefined) return;
      if (sum.allowed > 1 || !(yield* this.exhaustCore(exceeded))) {
        addWeight(softs, negate(exceeded), weight);
        this.sums.set(negate(exceeded), { totalizer, weight, allowed });
        return;
      }
      proof?.core([negate(exceeded)], weight);
      solver.addClause([exceeded]);
      this.raiseBound(weight);
    }
  }

  /** One step of core exhaustion: whether the sum's output `literal` is true in every model. */
  private *exhaustCore(literal: number): Task<boolean> {
    const work = this.refiningBudget / 2;
    if (!this.options.exhaust || work <= 0) return false;
    // A model costs as much as many cores, so each failure in a row skips more of the next tries.
    if (this.skips-- > 0) return false;
    const { oracle } = this;
    const before = oracle.meter.total;
    const answer = yield* oracle.solve([negate(literal)], {
      conflicts: EXHAUSTING_CONFLICTS,
      decisions: EXHAUSTING_DECISIONS,
      work,
    });
    this.refiningWork += oracle.meter.total - before;
    this.failures = answer === 'unsatisfiable' ? 0 : this.failures + 1;
    this.skips = this.failures >> 2;
    return answer === 'unsatisfiable';
  }

  /** By the invariant, a false soft literal costs its weight on top of the bound. */
  private harden(): void {
    const { solver, softs, incumbent, meter, proof } = this.oracle;
    const { best } = incumbent;
    if (!this.options.harden || !best) return;
    const gap = best.cost - this.lowerBound;
    if (gap === this.hardenedAtGap) return;
    this.hardenedAtGap = gap;
    const hardened: number[] = [];
    for (const [literal, weight] of softs) {
      if (canHarden(weight, this.lowerBound, best.cost)) hardened.push(literal);
    }
    if (hardened.length > 0) proof?.harden(hardened, best.assignment);
    for (const literal of hardened) {
      solver.addClause([literal]);
      softs.delete(literal);
      this.sums.delete(literal);
      if (this.cutoff === undefined || best.cost < this.cutoff) this.cutoff = best.cost;
      this.metrics.hardened++;
    }
    meter.add(4 * softs.size);
  }

  private raiseBound(weight: bigint): void {
    this.lowerBound += weight;
    this.oracle.proof?.bound(this.lowerBound);
    this.oracle.context.prove(this.lowerBound, this.cutoff);
  }
}

/** Removes `spent`, whose items come in the order that they have in `assumptions`. */
function retire(assumptions: number[], spent: readonly number[]): void {
  let removed = 0;
  for (let i = 0; i < assumptions.length; i++) {
    if (removed < spent.length && assumptions[i] === spent[removed]) removed++;
    else assumptions[i - removed] = assumptions[i];
  }
  assumptions.length -= removed;
}
