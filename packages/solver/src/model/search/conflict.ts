import type { Budget, Task } from '@pincer/core';
import { compile } from '../compile/compile.js';
import type { Conflict } from '../outcome.js';
import type { Question, Rule } from '../question.js';
import { LiveEngine } from '../session/live-engine.js';
import type { Session } from '../session/session.js';
import { ANY_GAP, type Controls, solveWithin } from './controls.js';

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
  /** The literals that switch on each group, once the engine is ready. */
  private selectors: readonly (readonly number[])[] | undefined;

  constructor(
    private readonly question: Question,
    private readonly groups: readonly Rule[][],
    private readonly controls: Controls,
    private readonly budget: Budget,
    private readonly session: Session,
  ) {}

  /** Clause learning is incremental and gives cores, but it stalls on counting. */
  async decide(subset: readonly number[]): Promise<Verdict> {
    const verdict = await this.budget.perform(this.learn(subset));
    return verdict === 'unknown' ? this.solveAnew(subset) : (verdict ?? 'unknown');
  }

  *learn(subset: readonly number[]): Task<Verdict> {
    this.selectors ??= yield* this.prepare();
    const { selectors, conflicts } = this;
    const { solver } = (this.session.explainer as LiveEngine).engine;
    const assumed = subset.flatMap((group) => selectors[group]);
    const answer = yield* solver.solve(assumed, { conflicts });
    if (answer === 'satisfiable') return 'solvable';
    if (answer === 'unsatisfiable') {
      const core = new Set(solver.core);
      return subset.filter((group) => selectors[group].some((literal) => core.has(literal)));
    }
    this.conflicts = Math.max(FEWEST_CONFLICTS, conflicts >> 1);
    return 'unknown';
  }

  private *prepare(): Task<number[][]> {
    const { question, groups, session } = this;
    const { requirements, statedCount } = question;
    if (!session.explainer || session.explainer.misfit(question, requirements)) {
      const stated = requirements.slice(0, statedCount);
      session.explainer = yield* LiveEngine.load(question, stated, () => true);
    }
    const literals = yield* session.explainer.literalsFor(groups.flat());
    let end = 0;
    return groups.map(({ length }) => {
      end += length;
      return [...new Set(literals.slice(end - length, end))];
    });
  }

  /** Asks the pipeline that found the whole to have no solution, with just these rules. */
  private async solveAnew(subset: readonly number[]): Promise<Verdict> {
    const { question, controls } = this;
    const budget = this.budget.portion(SUBSET_SHARE);
    const required = subset.flatMap((group) => this.groups[group].map((rule) => rule.condition));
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
  session: Session,
): Promise<Conflict> {
  const byLabel = new Map<string, Rule[]>();
  for (const rule of question.requirements) {
    if (!byLabel.has(rule.label)) byLabel.set(rule.label, []);
    byLabel.get(rule.label)?.push(rule);
  }
  const labels = [...byLabel.keys()];
  const oracle = new SubsetOracle(question, [...byLabel.values()], controls, budget, session);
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
