import { type Budget, resultFrom, type Status } from '@pincer/core';
import { observe, type SolveOptions } from '../../solve.js';
import { compile } from '../compile/compile.js';
import type { Condition } from '../expressions/expressions.js';
import type { Question } from '../question.js';

export interface Conflict {
  /** The requirements and assumptions with these labels cannot all hold. */
  readonly labels: readonly string[];
  /** Without any one of them, the rest can. False only when a limit ended the search for less. */
  readonly isMinimal: boolean;
}

/** Explains a question that is known to have no solution. */
export async function findConflict(
  question: Question,
  { seed, threads }: SolveOptions,
  budget: Budget,
): Promise<Conflict> {
  const groups = new Map<string, Condition[]>();
  for (const { condition, label } of question.requirements) {
    if (!groups.has(label)) groups.set(label, []);
    groups.get(label)?.push(condition);
  }
  async function statusOf(labels: readonly string[]): Promise<Status> {
    const required = labels.flatMap((label) => groups.get(label) ?? []);
    const compiled = await budget.perform(compile(question, { required }));
    if (!compiled) return 'unknown';
    const { seconds: timeLimit, work: workLimit } = budget.remaining;
    const options = { seed, threads, timeLimit, workLimit, signal: budget.signal };
    const result = await resultFrom(observe(compiled.formula, options));
    budget.charge(result.work);
    return result.status;
  }
  let untried = [...groups.keys()];
  const needed: string[] = [];
  for (let step = Math.ceil(untried.length / 2); untried.length > 0; ) {
    const rest = untried.slice(0, -step);
    const status = await statusOf(rest.concat(needed));
    if (status === 'unknown') break;
    if (status === 'infeasible') untried = rest;
    else if (step === 1) needed.unshift(untried.pop() as string);
    step = status === 'infeasible' ? Math.min(2 * step, untried.length) : Math.ceil(step / 2);
  }
  return { labels: untried.concat(needed), isMinimal: untried.length === 0 };
}
