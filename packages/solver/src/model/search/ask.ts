import { Observable } from 'rxjs';
import { Answer, type Findings } from '../answer.js';
import type { Evaluator } from '../expressions/evaluate.js';
import type { Condition } from '../expressions/expressions.js';
import { and, not } from '../expressions/logic.js';
import type { Question } from '../question.js';
import { findConflict } from './conflict.js';
import { budgetOf, type Controls } from './controls.js';
import { compareSolutions, LevelSearch } from './levels.js';
import { conditionsOf, type Start } from './start.js';

/** The final answer. For `every`, each better solution comes before it, as it is found. */
export function streamAnswers(
  question: Question,
  controls: Controls,
  start: Start,
  which: 'every' | 'final',
): Observable<Answer> {
  return new Observable((subscriber) => {
    const stopper = new AbortController();
    const stop = (): void => stopper.abort();
    if (controls.signal?.aborted) stop();
    controls.signal?.addEventListener('abort', stop, { signal: stopper.signal });
    subscriber.add(stop);
    const budget = budgetOf(controls, stopper.signal);
    const publish = (findings: Findings): void => subscriber.next(new Answer(question, findings));
    async function answer(): Promise<void> {
      const onImprovement = which === 'every' ? publish : undefined;
      const findings = await new LevelSearch(question, controls, budget, onImprovement).run(start);
      const conflict = findings.isInfeasible
        ? await findConflict(question, controls, budget)
        : undefined;
      publish({ ...findings, conflict, seconds: budget.elapsed });
      subscriber.complete();
    }
    answer().catch((error: unknown) => subscriber.error(error));
  });
}

/** Solves again and again, each time without the solutions found so far. */
export async function bestAnswers(
  question: Question,
  controls: Controls,
  start: Start,
  count: number,
): Promise<Answer[]> {
  const budget = budgetOf(controls, controls.signal);
  const found: (Findings & { solution: Evaluator })[] = [];
  const excluded: Condition[] = [];
  let isOrderProved = true;
  while (found.length < count && (found.length === 0 || budget.stoppedBy === undefined)) {
    const share = Math.max(1 / (count - found.length), 1 / 8);
    const findings = await new LevelSearch(question, controls, budget).run(start, excluded, share);
    const { solution } = findings;
    if (!solution) break;
    // Once a rank is in doubt, so are all after it, and only the plain bounds are claimed.
    const bounds = isOrderProved ? findings.bounds : question.levels.map(({ cost }) => cost.least);
    isOrderProved &&= new Answer(question, findings).status === 'optimal';
    found.push({ ...findings, solution, bounds });
    excluded.push(not(and(conditionsOf(question, solution))));
  }
  found.sort((left, right) => compareSolutions(question, left.solution, right.solution));
  return found.map((findings) => new Answer(question, findings));
}
