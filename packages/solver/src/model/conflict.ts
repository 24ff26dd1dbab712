import { type Budget, literalOf, negate, type Task } from '@pincer/core';
import { SatSolver } from '@pincer/sat';
import { RULE_WORK } from './compile.js';
import { Encoder } from './encoder.js';
import type { Question } from './question.js';

export interface Conflict {
  /** The requirements and assumptions with these labels cannot all hold. */
  readonly labels: readonly string[];
  /** Without any one of them, the rest can. False only when a limit ended the search for less. */
  readonly isMinimal: boolean;
}

/** Drops one label at a time, and keeps it only if the rest then have a solution. */
function* shrink(question: Question, report: (labels: string[]) => void): Task<true> {
  const solver = new SatSolver(question.bitCount);
  const encoder = new Encoder(solver);
  const guards = new Map<string, number>();
  for (const domain of question.domains) encoder.require(domain);
  for (const { condition, label } of question.requirements) {
    if (!guards.has(label)) guards.set(label, literalOf(solver.addVariable()));
    encoder.require(condition, guards.get(label));
    yield RULE_WORK;
  }
  const needed: number[] = [];
  let untried = [...guards.values()];
  let dropped: number | undefined;
  do {
    if ((yield* solver.solve(needed.concat(untried))) === 'unsatisfiable') {
      const core = new Set(solver.core);
      untried = untried.filter((guard) => core.has(guard));
      const kept = new Set(needed.concat(untried));
      report([...guards].filter(([, guard]) => kept.has(guard)).map(([label]) => label));
      if (dropped !== undefined) solver.addClause([negate(dropped)]);
    } else if (dropped !== undefined) {
      needed.push(dropped);
    }
    dropped = untried.pop();
  } while (dropped !== undefined);
  return true;
}

/** Explains a question that is known to have no solution. */
export async function findConflict(question: Question, budget: Budget): Promise<Conflict> {
  let labels = [...new Set(question.requirements.map(({ label }) => label))];
  const hasEnded = await budget.perform(
    shrink(question, (fewer) => {
      labels = fewer;
    }),
  );
  return { labels, isMinimal: hasEnded ?? false };
}
