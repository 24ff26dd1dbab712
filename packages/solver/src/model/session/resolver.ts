import { CostBound, type CostTerms, type Engine, loadCostTerms } from '@pincer/constraints';
import { ALWAYS, type Assignment, negate, type Objective, type Task } from '@pincer/core';
import { boundOf, formulaCostOf } from '../compile/objective.js';
import type { Evaluator } from '../expressions/evaluate.js';
import { type Exact, subtract } from '../expressions/numbers.js';
import type { Level, Question, Rule } from '../question.js';
import type { Standing } from '../search/standing.js';
import { comparedWith } from '../search/start.js';
import { Bisection } from './bisection.js';
import { type Core, CoreSearch } from './core-search.js';
import type { GoalSearch } from './goal-search.js';
import { LiveEngine } from './live-engine.js';

interface LoadedGoal {
  readonly search: GoalSearch;
  readonly objective: Objective;
  /** The last rule that kept this level at its optimum, whose selector the next call may share. */
  cutoff?: { readonly value: Exact; readonly rule: Rule };
}

/** Cores suit a cost of many terms, when each integer in it takes few enough literals. */
const FEW_TERMS = 3;
const WIDEST_TERM = 100;

/** The weight to pay for each literal that is false, unless cores do not suit this cost. */
function softsOf(
  engine: Engine,
  { literals, integers }: CostTerms,
): Map<number, bigint> | undefined {
  const ranges = integers.map(({ integer, base }) => engine.domains.upper(integer) - base);
  const isShort = integers.length > 0 && literals.length + integers.length <= FEW_TERMS;
  if (isShort || ranges.some((range) => range > WIDEST_TERM)) return undefined;
  const softs = new Map<number, bigint>();
  const add = (literal: number, weight: bigint): void => {
    softs.set(literal, (softs.get(literal) ?? 0n) + weight);
  };
  for (const { literal, weight } of literals) add(negate(literal), weight);
  for (const [i, { integer, weight, base }] of integers.entries()) {
    for (let step = 0; step < ranges[i]; step++) {
      add(engine.literals.atMost(integer, base + step), weight);
    }
  }
  return softs;
}

/** Answers questions on one live engine, a level at a time. */
export class Resolver {
  private readonly goals = new WeakMap<Level, LoadedGoal>();
  private readonly cores: Core[] = [];

  private constructor(readonly live: LiveEngine) {}

  static *load(...loading: Parameters<typeof LiveEngine.load>): Task<Resolver> {
    return new Resolver(yield* LiveEngine.load(...loading));
  }

  /** It may be ended at any yield. `guess` is what a first solution should be near. */
  *solve(question: Question, rules: readonly Rule[], standing: Standing, guess?: Assignment): Task {
    const { live } = this;
    const { engine } = live;
    live.extras = this.cores.length;
    const assumed = [...new Set(yield* live.literalsFor(rules))].filter((one) => one !== ALWAYS);
    const offer = (): void =>
      standing.consider(engine.readModel(new Uint8Array(question.bitCount)), rules);
    if (!standing.solution) {
      live.follow(guess);
      standing.isInfeasible = (yield* engine.solver.solve(assumed)) === 'unsatisfiable';
      if (standing.isInfeasible) return;
      offer();
    }
    live.follow();
    for (const [index, level] of question.levels.entries()) {
      const isLast = index === question.levels.length - 1;
      if (isLast && standing.isSettled(index)) return;
      const goal = yield* this.goalFor(level);
      const bestValue = (): Exact => (standing.solution as Evaluator).amountOf(level.cost);
      const bestCost = (): bigint => formulaCostOf(goal.objective, bestValue());
      if (!standing.isSettled(index)) {
        yield* goal.search.run(assumed, bestCost(), {
          offer() {
            offer();
            return bestCost();
          },
          prove: (lowerBound) => standing.raiseBound(index, boundOf(goal.objective, lowerBound)),
        });
      }
      if (isLast || !standing.isSettled(index)) return;
      assumed.push(...(yield* live.literalsFor([cutoffOf(goal, level, bestValue())])));
    }
  }

  private *goalFor(level: Level): Task<LoadedGoal> {
    const { live, cores } = this;
    const { engine } = live;
    const known = this.goals.get(level);
    if (known) return known;
    const { value } = yield* live.extend({ level }, function* (formula): Task<LoadedGoal> {
      const terms = yield* loadCostTerms(engine, formula);
      const softs = softsOf(engine, terms);
      const search = softs
        ? new CoreSearch(engine.solver, softs, terms.least, cores)
        : new Bisection(engine, yield* CostBound.post(engine, terms));
      return { search, objective: formula.objective };
    });
    this.goals.set(level, value);
    return value;
  }
}

function cutoffOf(goal: LoadedGoal, { cost }: Level, value: Exact): Rule {
  if (!goal.cutoff || subtract(goal.cutoff.value, value) !== 0) {
    goal.cutoff = {
      value,
      rule: { condition: comparedWith('notPositive', cost, value), label: '' },
    };
  }
  return goal.cutoff.rule;
}
