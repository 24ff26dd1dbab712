import {
  type Budget,
  type Clauses,
  isTrue,
  MAX_VARIABLES,
  negate,
  type Status,
  type StopReason,
  type Task,
} from '@pincer/core';
import {
  budgetFor,
  checkCount,
  checkKeys,
  checkLiterals,
  checkWeight,
  type MaxSatOptions,
  refuse,
} from './arguments.js';
import { ClauseBase } from './clause-base.js';
import { SubsetSearch } from './minimal-sets.js';
import { type Findings, Optimizer } from './optimizer.js';

export interface MaxSatAnswer {
  readonly status: Status;
  /** The weight of the broken soft clauses, or `null` with no solution. */
  readonly cost: number | null;
  /** No solution costs less. `null` when there is none at all. */
  readonly bound: number | null;
  /** The same two figures, which a double may not hold. */
  readonly exact: { readonly cost: bigint | null; readonly bound: bigint | null };
  /** A literal for each variable from 1 up, such as `[1, -2, 3]`. Empty with no solution. */
  readonly model: readonly number[];
  /** The numbers of the soft clauses that the model breaks. */
  readonly broken: readonly number[];
  /** When infeasible: assumptions that cannot all hold. None, if the hard clauses cannot. */
  readonly core: readonly number[];
  readonly stoppedBy: StopReason;
  readonly work: number;
}

export interface MinimalSets {
  /** Each is the numbers of some soft clauses, in rising order. */
  readonly sets: readonly (readonly number[])[];
  /** It is proved that there are no others. */
  readonly isComplete: boolean;
  /** When a limit came first: one more set of the kind asked for, which may not be minimal. */
  readonly unfinished: readonly number[] | null;
  readonly stoppedBy: StopReason;
  readonly work: number;
}

/** A MaxSAT solver on clauses of DIMACS literals, which keeps what it has learnt between calls. */
export class IncrementalMaxSat {
  readonly #base = new ClauseBase();
  readonly #optimizer = new Optimizer(this.#base);
  #isBusy = false;

  /** The soft clauses are numbered from 0, in their order. */
  constructor(clauses: Clauses = {}) {
    checkKeys(clauses, ['variableCount', 'hard', 'soft']);
    const { variableCount = 0, hard = [], soft = [] } = clauses;
    this.#base.declare(checkCount(variableCount, MAX_VARIABLES));
    for (const clause of hard) this.addHard(clause);
    for (const pair of soft) {
      if (!Array.isArray(pair?.[1])) refuse('Each item of soft is a pair [weight, clause].');
      this.addSoft(pair[1], pair[0]);
    }
  }

  addHard(clause: readonly number[]): void {
    this.#base.addHard(this.#admit(clause, 'A clause'));
  }

  /** Returns the clause's number, by which answers name it and its weight is changed. */
  addSoft(clause: readonly number[], weight: number | bigint = 1): number {
    const exact = checkWeight(weight);
    return this.#base.addSoft(this.#admit(clause, 'A clause'), exact);
  }

  /** A clause of weight 0 plays no part, until it is given a weight again. */
  setWeight(soft: number, weight: number | bigint): void {
    this.#checkIdle();
    const clause = Number.isInteger(soft) ? this.#base.softs[soft] : undefined;
    if (!clause) refuse(`There is no soft clause ${String(soft)}. addSoft returns their numbers.`);
    clause.weight = checkWeight(weight);
  }

  /** The optimum, or the best solution and bound at a limit. The next call goes on from there. */
  async solve(options: MaxSatOptions = {}): Promise<MaxSatAnswer> {
    const budget = budgetFor(options);
    const assumptions = this.#admit(options.assume ?? [], 'assume');
    const findings: Findings = { bound: 0n };
    const before = this.#base.meter.total;
    await this.#perform(this.#optimizer.optimize(assumptions, findings), budget);
    return this.#answerOf(findings, assumptions, budget, before);
  }

  /**
   * Up to `count` solutions, the cheapest first. They differ in the variables `distinctOn`, which by
   * default are all. If a limit comes first, the last answer is not `optimal`.
   */
  async solveBest(
    count: number,
    options: MaxSatOptions & { readonly distinctOn?: readonly number[] } = {},
  ): Promise<MaxSatAnswer[]> {
    const [base, optimizer] = [this.#base, this.#optimizer];
    const budget = budgetFor(options, ['distinctOn']);
    if (checkCount(count) === 0) return [];
    const assumptions = this.#admit(options.assume ?? [], 'assume');
    const distinct = this.#admit(options.distinctOn ?? base.variableNames(), 'distinctOn');
    const answers: MaxSatAnswer[] = [];
    let findings: Findings = { bound: 0n };
    let before = base.meter.total;
    const record = (): void => {
      answers.push(this.#answerOf(findings, assumptions, budget, before));
      findings = { bound: 0n };
      before = base.meter.total;
    };
    function* enumerate(active: number): Task {
      while (answers.length < count) {
        yield* optimizer.optimize([...assumptions, active], findings);
        const values = findings.best?.model.values;
        if (!values) return;
        const flipped = distinct.map((one) => (isTrue(values, one) ? negate(one) : one));
        base.addHard([negate(active), ...flipped]);
        record();
      }
    }
    if (await this.#perform(base.withActivation(enumerate), budget)) return answers;
    do record();
    while (answers.length < count && answers.at(-1)?.status === 'optimal');
    return answers;
  }

  /** Up to `count` minimal sets of soft clauses that cannot all hold. */
  unsatisfiableSets(count: number, options: MaxSatOptions = {}): Promise<MinimalSets> {
    return this.#findSets(options, (search) => search.findUnsatisfiableSets(checkCount(count)));
  }

  /** Up to `count` minimal sets of soft clauses without which all the others can hold. */
  correctionSets(count: number, options: MaxSatOptions = {}): Promise<MinimalSets> {
    return this.#findSets(options, (search) => search.findCorrectionSets(checkCount(count)));
  }

  async #findSets(
    options: MaxSatOptions,
    find: (search: SubsetSearch) => Task,
  ): Promise<MinimalSets> {
    const budget = budgetFor(options);
    const search = new SubsetSearch(this.#base, this.#admit(options.assume ?? [], 'assume'));
    const before = this.#base.meter.total;
    const hasEnded = await this.#perform(find(search), budget);
    const { sets, isComplete } = search;
    const unfinished = search.unfinished?.toSorted((left, right) => left - right) ?? null;
    const stoppedBy = hasEnded ? 'proof' : (budget.stoppedBy ?? 'time');
    return { sets, isComplete, unfinished, stoppedBy, work: this.#base.meter.total - before };
  }

  #checkIdle(): void {
    if (this.#isBusy) refuse('The solver is in the middle of a call. Await that first.');
  }

  #admit(literals: readonly number[], role: string): number[] {
    this.#checkIdle();
    return checkLiterals(literals, role).map((signed) => this.#base.literalOf(signed));
  }

  /** Returns whether the task ran to its end. */
  async #perform(task: Task, budget: Budget): Promise<boolean> {
    function* toTheEnd(): Task<boolean> {
      yield* task;
      return true;
    }
    this.#isBusy = true;
    this.#base.meter.take();
    try {
      return (await budget.perform(toTheEnd())) ?? false;
    } finally {
      this.#isBusy = false;
    }
  }

  #answerOf(
    { best, bound, failed }: Findings,
    assumptions: readonly number[],
    budget: Budget,
    workBefore: number,
  ): MaxSatAnswer {
    const base = this.#base;
    const isOptimal = best?.cost === bound;
    const used = new Set(failed);
    const core = [...new Set(assumptions)].filter((literal) => used.has(literal));
    return {
      status: failed ? 'infeasible' : isOptimal ? 'optimal' : best ? 'feasible' : 'unknown',
      cost: best ? Number(best.cost) : null,
      bound: failed ? null : Number(bound),
      exact: { cost: best?.cost ?? null, bound: failed ? null : bound },
      model: best ? base.toDimacs(best.model) : [],
      broken: best ? base.brokenBy(best.model) : [],
      core: core.map((literal) => base.signedOf(literal)),
      stoppedBy: failed || isOptimal ? 'proof' : (budget.stoppedBy ?? 'time'),
      work: base.meter.total - workBefore,
    };
  }
}
