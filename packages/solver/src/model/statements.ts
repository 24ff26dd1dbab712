import { type Condition, quantityOf, weigh } from './expressions/expressions.js';
import { not } from './expressions/logic.js';
import type { Level, Question, Rule, StatedGoal } from './question.js';
import type { Variables } from './variables.js';

function levelsOf(goals: readonly StatedGoal[]): Level[] {
  const byPriority = new Map<number, StatedGoal[]>();
  for (const goal of goals) {
    if (!byPriority.has(goal.priority)) byPriority.set(goal.priority, []);
    byPriority.get(goal.priority)?.push(goal);
  }
  const levels = Array.from(byPriority, ([priority, parts]): Level => {
    const terms = parts.map(({ kind, expression }) =>
      kind === 'prefer' ? not(expression as Condition) : expression,
    );
    const weights = parts.map(({ kind, weight }) => (kind === 'maximize' ? -1 : weight));
    const sense = parts.every(({ kind }) => kind === 'maximize') ? 'maximize' : 'minimize';
    return { priority, sense, cost: weigh(terms, weights) };
  });
  if (levels.length === 0) return [{ priority: 0, sense: 'minimize', cost: quantityOf(0) }];
  return levels.sort((left, right) => right.priority - left.priority);
}

/** All that a model says: its variables, and its rules and goals in the order of their calls. */
export class Statements {
  requirements: Rule[] = [];
  private goals: StatedGoal[] = [];
  /** The goals of the last question, unless they have changed since. */
  private asked: { readonly goals: readonly StatedGoal[]; levels?: Level[] } | undefined;

  constructor(readonly variables: Variables) {}

  addGoal(goal: StatedGoal): void {
    this.goals.push(goal);
    this.asked = undefined;
  }

  /** Removes the rules and goals that a test picks, and says whether there were any. */
  remove(
    picksRule: (rule: Rule, index: number) => boolean,
    picksGoal: (goal: StatedGoal, index: number) => boolean,
  ): boolean {
    const { requirements, goals } = this;
    this.requirements = requirements.filter((rule, i) => !picksRule(rule, i));
    this.goals = goals.filter((goal, i) => !picksGoal(goal, i));
    if (this.goals.length < goals.length) this.asked = undefined;
    return this.goals.length < goals.length || this.requirements.length < requirements.length;
  }

  question(assumptions: readonly Rule[] = []): Question {
    const { variables } = this;
    this.asked ??= { goals: this.goals.slice() };
    const { asked } = this;
    return {
      owner: variables,
      bitCount: variables.bitCount,
      variables: variables.byName,
      variableCount: variables.byName.size,
      integers: variables.integers.slice(),
      choices: variables.choices.slice(),
      domains: variables.domains.slice(),
      requirements: this.requirements.concat(assumptions),
      statedCount: this.requirements.length,
      goals: asked.goals,
      get levels() {
        asked.levels ??= levelsOf(asked.goals);
        return asked.levels;
      },
    };
  }
}
