import { type Budget, completeTask, wait } from '@pincer/core';
import type { Evaluator } from '../expressions/evaluate.js';
import { Condition, type Expression } from '../expressions/expressions.js';
import { and, not } from '../expressions/logic.js';
import { type Findings, levelAnswers, type Outcome, outcomeOf } from '../outcome.js';
import type { Question, Rule } from '../question.js';
import { Session } from '../session/session.js';
import { budgetOf, type Controls } from './controls.js';
import { LevelSearch } from './levels.js';
import { compareSolutions } from './standing.js';
import { comparedWith, conditionsOf, type Start } from './start.js';

/** One call of `solve` or `solveBest`. */
export interface Request {
  readonly question: Question;
  readonly controls: Controls;
  readonly start: Start;
  readonly best?: { readonly count: number; readonly distinct?: readonly Expression[] };
}

type Report = ((findings: Findings) => void) | undefined;

async function findAnswer(
  request: Request,
  session: Session,
  budget: Budget,
  report: Report,
): Promise<Findings> {
  const { question, controls, start } = request;
  const findings = await new LevelSearch(question, controls, budget, session, report).run(start);
  if (!findings.isInfeasible) return findings;
  const { findConflict } = await completeTask(wait(import('./conflict.js')));
  const conflict = await findConflict(question, controls, budget, session);
  return { ...findings, conflict, seconds: budget.elapsed };
}

/** That each expression has the value that it has in this solution. */
function valuesOf(expressions: readonly Expression[], solution: Evaluator): Condition[] {
  return expressions.map((one) => {
    if (one instanceof Condition) return solution.holds(one) ? one : not(one);
    return comparedWith('zero', one, solution.amountOf(one));
  });
}

/** Solves again and again, each time without the solutions found so far. */
async function findBest(
  request: Request,
  session: Session,
  budget: Budget,
  report: Report,
): Promise<Findings[]> {
  const { question, controls, start, best: { count = 1, distinct } = {} } = request;
  const found: (Findings & { solution: Evaluator })[] = [];
  const excluded: Rule[] = [];
  let isOrderProved = true;
  while (found.length < count && (found.length === 0 || budget.stoppedBy === undefined)) {
    const share = Math.max(1 / (count - found.length), 1 / 8);
    const search = new LevelSearch(question, controls, budget, session);
    const findings = await search.run(start, excluded, share);
    const { solution } = findings;
    if (!solution) break;
    // Once a rank is in doubt, so are all after it, and only the plain bounds are claimed.
    const bounds = isOrderProved ? findings.bounds : question.levels.map(({ cost }) => cost.least);
    isOrderProved &&= levelAnswers(question, findings).at(-1)?.status === 'optimal';
    found.push({ ...findings, solution, bounds });
    report?.(found[found.length - 1]);
    const values = distinct ? valuesOf(distinct, solution) : conditionsOf(question, solution);
    excluded.push({ condition: not(and(values)), label: '' });
  }
  return found.sort((left, right) => compareSolutions(question, left.solution, right.solution));
}

/** Answers the requests of one model on this thread, and keeps what each teaches for the next. */
export class Asker {
  private idle: Session | undefined;

  /** `onProgress` gets each better solution, or for `solveBest` each further one. */
  async ask(request: Request, onProgress?: (outcome: Outcome) => void): Promise<Outcome[]> {
    const { question, controls, best } = request;
    const budget = budgetOf(controls);
    const report: Report = onProgress && ((findings) => onProgress(outcomeOf(question, findings)));
    // A call that overlaps another gets a session of its own, and one that throws loses it.
    const session = this.idle ?? new Session();
    this.idle = undefined;
    const found = best
      ? await findBest(request, session, budget, report)
      : [await findAnswer(request, session, budget, report)];
    this.idle = session;
    return found.map((findings) => outcomeOf(question, findings));
  }
}
