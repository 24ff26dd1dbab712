import { type Assignment, completeTask } from '@pincer/core';
import { Observable } from 'rxjs';
import { type Answer, AnswerBase, answerOf } from './answer.js';
import { describe, listOf, misuse, ownerOf } from './expressions/arguments.js';
import { Choice } from './expressions/choice.js';
import { conditionOf, type Expression, Quantity, type Truth } from './expressions/expressions.js';
import type { SolveBestOptions } from './options.js';
import type { Outcome } from './outcome.js';
import type { Question, Variable } from './question.js';
import { type Fields, isRecord } from './saved/fields.js';
import { readValues, valuesIn } from './saved/values.js';
import { Asker } from './search/ask.js';
import { followerOf } from './search/controls.js';
import type { Start } from './search/start.js';

function distinctOf({ owner }: Question, items: Iterable<Variable>): Expression[] {
  const expressions = listOf(items, 'distinct').flatMap((item): Expression[] => {
    if (item instanceof Choice) return [...item.conditions.values()];
    return [item instanceof Quantity ? item : conditionOf(item)];
  });
  ownerOf(expressions, owner);
  return expressions;
}

/** A value that does not fit is left out, since the model may have changed since it was saved. */
async function startFromValues(question: Question, values: Fields): Promise<Start> {
  const { bits, conditions, fault } = await completeTask(readValues(question, values));
  question.owner.warnOnce('start', () => fault && `Part of the start is left out: ${fault}.`);
  return bits ?? conditions;
}

/** Turns the calls of one model into requests, for this thread or a worker, and back into answers. */
export class Calls {
  private readonly asker = new Asker();
  private lastBits: Assignment | undefined;

  /** The final answer, alone or after each better solution or after all progress, or the best few. */
  make(
    question: Question,
    options: SolveBestOptions,
    wanted: 'final' | 'solutions' | 'progress' | number,
  ): Observable<Answer> {
    const { assume: _, start, onProgress, worker, distinct, signal, ...limits } = options;
    if (worker !== undefined && typeof worker?.ask !== 'function') {
      misuse(
        `worker is not ${describe(worker)}. Import it: { worker } from '@pincer/solver/worker'.`,
      );
    }
    if (onProgress !== undefined && typeof onProgress !== 'function') {
      misuse(`onProgress must be a function, not ${describe(onProgress)}.`);
    }
    const given = this.startOf(question, start);
    const best =
      typeof wanted === 'number'
        ? { count: wanted, distinct: distinct && distinctOf(question, distinct) }
        : undefined;
    return new Observable((subscriber) => {
      const stopper = followerOf(signal);
      subscriber.add(() => stopper.abort());
      const receive = (outcome: Outcome): Answer => {
        if (!best) this.lastBits = outcome.bits ?? this.lastBits;
        return answerOf(question, outcome);
      };
      const report = (outcome: Outcome): void => {
        if (subscriber.closed) return;
        const answer = receive(outcome);
        try {
          onProgress?.(answer);
        } catch (error) {
          subscriber.error(error);
        }
        const isWanted =
          wanted === 'progress' || (wanted === 'solutions' && !outcome.isSameSolution);
        if (isWanted) subscriber.next(answer);
      };
      const answer = async (): Promise<void> => {
        const begin = isRecord(given) ? await startFromValues(question, given) : given;
        const request = {
          question,
          controls: { ...limits, signal: stopper.signal },
          start: begin,
          best,
        };
        const isWatched =
          wanted === 'solutions' || wanted === 'progress' || onProgress !== undefined;
        const outcomes = await (worker ?? this.asker).ask(request, isWatched ? report : undefined);
        for (const outcome of outcomes) if (!subscriber.closed) subscriber.next(receive(outcome));
        subscriber.complete();
      };
      answer().catch((error: unknown) => subscriber.error(error));
    });
  }

  private startOf({ owner }: Question, start: SolveBestOptions['start']): Start | Fields {
    if (start === undefined || start === null) return this.lastBits ?? [];
    if (start instanceof AnswerBase) return start.bitsFor(owner) ?? [];
    if (isRecord(start)) return valuesIn(start);
    const conditions = listOf(start as readonly Truth[], 'start').map(conditionOf);
    ownerOf(conditions, owner);
    return conditions;
  }
}
