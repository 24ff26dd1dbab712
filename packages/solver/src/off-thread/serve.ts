import { isPincerError, messageOf } from '@pincer/core';
import { Choice } from '../model/expressions/choice.js';
import type { Condition, Expression } from '../model/expressions/expressions.js';
import type { Outcome } from '../model/outcome.js';
import type { Reference } from '../model/saved/format.js';
import { ModelReader } from '../model/saved/read.js';
import { Asker } from '../model/search/ask.js';
import { Statements } from '../model/statements.js';
import { Variables } from '../model/variables.js';
import type { Call, Change, FromThread, Lists, Port, ToThread } from './messages.js';

const LIST_NAMES = ['of', 'weights', 'from', 'to'] as const;

function joined(parts: readonly Lists[]): Lists {
  const last = parts[parts.length - 1];
  const names = LIST_NAMES.filter((name) => last[name]);
  const lists = names.map((name) => [name, parts.flatMap((part): unknown[] => part[name] ?? [])]);
  return { ...last, ...Object.fromEntries(lists) };
}

/** The thread's copy of a model, with what its calls have taught. */
class Copy {
  private readonly statements = new Statements(new Variables());
  private readonly reader = new ModelReader(this.statements, true);
  private readonly asker = new Asker();
  private parts: Lists[] = [];

  apply(change: Change): void {
    if (change.type === 'part') this.parts.push(change.lists);
    if (change.type === 'remove') {
      const [rules, goals] = [new Set(change.requirements), new Set(change.goals)];
      this.statements.remove(
        (_, i) => rules.has(i),
        (_, i) => goals.has(i),
      );
    }
    if (change.type !== 'add') return;
    for (const [i, item] of change.items.entries()) {
      const isWhole = this.parts.length === 0;
      this.reader.add(change.section, isWhole ? item : joined([...this.parts, item as Lists]), i);
      if (!isWhole) this.parts = [];
    }
  }

  async ask(
    call: Call,
    signal: AbortSignal,
    onProgress: (outcome: Outcome) => void,
  ): Promise<Outcome[]> {
    const { controls, start, best, statedCount } = call;
    const resolve = (reference: Reference): Expression => {
      const found = this.reader.resolve(reference, 'A reference');
      return found instanceof Choice ? found.toQuantity() : found;
    };
    const question = Object.assign(this.statements.question(), { statedCount });
    const delay = Math.max(0, Date.now() - call.calledAt) / 1000;
    const timeLimit = controls.timeLimit && Math.max(0, controls.timeLimit - delay);
    const delayed = (outcome: Outcome): Outcome => ({
      ...outcome,
      seconds: outcome.seconds + delay,
    });
    const request = {
      question,
      controls: { ...controls, timeLimit, signal },
      start: start instanceof Uint8Array ? start : (start.map(resolve) as Condition[]),
      best: best && { count: best.count, distinct: best.distinct?.map(resolve) },
    };
    const outcomes = await this.asker.ask(request, (outcome) => onProgress(delayed(outcome)));
    return outcomes.map(delayed);
  }
}

/** The whole of a model thread: keeps copies of models, and answers calls on them side by side. */
export function serveModels(port: Port<FromThread, ToThread>): void {
  const copies = new Map<number, Copy>();
  const stoppers = new Map<number, AbortController>();

  async function answer(copy: Copy, message: Call): Promise<void> {
    const { call } = message;
    const stopper = new AbortController();
    stoppers.set(call, stopper);
    if (message.isStopped) stopper.abort();
    try {
      const report = (outcome: Outcome): void => port.send({ type: 'progress', call, outcome });
      port.send({ type: 'done', call, outcomes: await copy.ask(message, stopper.signal, report) });
    } catch (error) {
      const code = isPincerError(error) ? error.code : 'executor';
      port.send({ type: 'error', call, code, message: messageOf(error) });
    } finally {
      stoppers.delete(call);
    }
  }

  port.listen((message) => {
    if (message.type === 'stop') return stoppers.get(message.call)?.abort();
    if (message.type === 'forget') return void copies.delete(message.model);
    const copy = copies.get(message.model) ?? new Copy();
    copies.set(message.model, copy);
    if (message.type === 'ask') void answer(copy, message);
    else copy.apply(message);
  });
}
