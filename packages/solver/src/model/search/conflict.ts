import { loadEngine } from '@pincer/constraints';
import { type Budget, negate, type Task } from '@pincer/core';
import type { SatSolver } from '@pincer/sat';
import { compile } from '../compile/compile.js';
import type { Condition } from '../expressions/expressions.js';
import type { Question } from '../question.js';
import { ANY_GAP, type Controls, solveWithin } from './controls.js';

export interface Conflict {
  /** The requirements and assumptions with these labels cannot all hold. */
  readonly labels: readonly string[];
  /** Without any one of them, the rest can. False only when a limit ended the search for less. */
  readonly isMinimal: boolean;
}

/** Clause learning gets this many conflicts for a subset, and half as many after each stall. */
const FIRST_CONFLICTS = 10_000;
const FEWEST_CONFLICTS = 200;
/** One subset may take this part of what is left. */
const SUBSET_SHARE = 0.5;

/** For a subset with no solution, a part of it that has none either. */
type Verdict = readonly number[] | 'solvable' | 'unknown';

/** Decides whether some of the labelled groups of rules can hold together. */
class SubsetOracle {
  private conflicts = FIRST_CONFLICTS;
  private solver: SatSolver | undefined;
  private selectors: readonly number[] = [];

  constructor(
    private readonly question: Question,
    private readonly groups: readonly Condition[][],
    private readonly controls: Controls,
    private readonly budget: Budget,
  ) {}

  /** Clause learning is incremental and gives cores, but it stalls on counting. */
  async decide(subset: readonly number[]): Promise<Verdict> {
    const verdict = await this.budget.perform(this.learn(subset));
    return verdict === 'unknown' ? this.solveAnew(subset) : (verdict ?? 'unknown');
  }

  *learn(subset: readonly number[]): Task<Verdict> {
    if (!this.solver) {
      const compiled = yield* compile(this.question, { required: [], optional: this.groups });
      this.selectors = compiled.selectors;
      this.solver = (yield* loadEngine(compiled.formula)).solver;
    }
    const { solver, selectors, conflicts } = this;
    for (const selector of selectors) solver.prefer(negate(selector));
    const assumed = subset.map((group) => selectors[group]);
    const answer = yield* solver.solve(assumed, { conflicts });
    if (answer === 'satisfiable') return 'solvable';
    if (answer === 'unsatisfiable') {
      const core = new Set(solver.core);
      return subset.filter((group) => core.has(selectors[group]));
    }
    this.conflicts = Math.max(FEWEST_CONFLICTS, conflicts >> 1);
    return 'unknown';
  }

  /** Asks the pipeline that found the whole to have no solution, with just these rules. */
  private async solveAnew(subset: readonly number[]): Promise<Verdict> {
    const { question, controls } = this;
    const budget = this.budget.portion(SUBSET_SHARE);
    const required = subset.flatMap((group) => this.groups[group]);
    const level = question.levels[0];
    const compiled = await budget.perform(compile(question, { required, level }));
    if (!compiled) return 'unknown';
    const options = { ...controls, gap: ANY_GAP };
    const { status } = await solveWithin(compiled.formula, options, budget);
    if (status === 'unknown') return status;
    return status === 'infeasible' ? subset : 'solvable';
  }
}

/**
 * Explains a question that is known to have no solution. It drops labels in runs, which double
 * while the rest still has no solution and halve when it has one.
 */
export async function findConflict(
  question: Question,
  controls: Controls,
  budget: Budget,
): Promise<Conflict> {
  const byLabel = new Map<string, Condition[]>();
  for (const { condition, label } of question.requirements) {
    if (!byLabel.has(label)) byLabel.set(label, []);
    byLabel.get(label)?.push(condition);
  }
  const labels = [...byLabel.keys()];
  const oracle = new SubsetOracle(question, [...byLabel.values()], controls, budget);
  const all = [...labels.keys()];
  const core = await budget.perform(oracle.learn(all));
  let untried = typeof core === 'object' ? core : all;
  const kept = new Set<number>();
  let isMinimal = true;
  for (let run = 1; untried.length > 0 && !budget.stoppedBy; ) {
    const rest = untried.slice(0, -run);
    const verdict = await oracle.decide([...kept, ...rest]);
    if (typeof verdict === 'object') {
      untried = verdict.filter((group) => !kept.has(group));
      run = Math.min(2 * run, untried.length);
    } else if (run > 1) {
      run >>= 1;
    } else {
      kept.add(untried[rest.length]);
      untried = rest;
      isMinimal &&= verdict === 'solvable';
    }
  }
  const blamed = [...kept, ...untried].sort((left, right) => left - right);
  return {
    labels: blamed.map((group) => labels[group]),
    isMinimal: isMinimal && untried.length === 0,
  };
}
