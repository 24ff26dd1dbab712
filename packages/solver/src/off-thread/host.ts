import { completeTask, PincerError, type Task } from '@pincer/core';
import type { Owner } from '../model/expressions/arguments.js';
import type { Outcome } from '../model/outcome.js';
import type { Request } from '../model/search/ask.js';
import type { FromThread, Thread } from './messages.js';
import { Mirror } from './mirror.js';

/** An idle thread keeps its copies of models, and what it learnt of them, for this long. */
const IDLE_MILLISECONDS = 60_000;
/** A stage such as `mip` may not yield for seconds. A stopped call waits this long for its end. */
const GRACE_MILLISECONDS = 250;

interface Waiting {
  receive(message: FromThread): void;
  lose(error: PincerError): void;
}

interface Guest {
  readonly model: number;
  readonly mirror: Mirror;
}

/** One thread as its callers see it: the models that it has, and the calls that it owes. */
export class Host {
  isLost = false;
  /** The calls that the thread has not ended. A stopped one may have been answered already. */
  readonly calls = new Map<number, Waiting>();
  private readonly guests = new WeakMap<Owner, Guest>();
  private readonly farewells = new FinalizationRegistry<number>((model) => this.forget(model));
  private count = 0;
  private awaited = 0;
  private hasAnswered = false;
  private idleTimer: ReturnType<typeof setTimeout> | undefined;
  /** Calls are sent one after another, since two may change the same copy. */
  private sending: Promise<void> = Promise.resolve();

  constructor(private readonly thread: Thread) {
    thread.listen((message) => {
      this.hasAnswered = true;
      const waiting = this.calls.get(message.call);
      if (message.type !== 'progress') this.end(message.call);
      waiting?.receive(message);
    });
    thread.onLoss((reason) => this.lose(reason));
  }

  holds(owner: Owner): boolean {
    return this.guests.has(owner);
  }

  async ask(request: Request, onProgress?: (outcome: Outcome) => void): Promise<Outcome[]> {
    const { thread } = this;
    const { question, controls, best } = request;
    const call = this.count++;
    const calledAt = Date.now();
    const settled = new AbortController();
    let grace: ReturnType<typeof setTimeout> | undefined;
    clearTimeout(this.idleTimer);
    thread.hold(++this.awaited > 0);
    try {
      return await new Promise<Outcome[]>((resolve, reject) => {
        const found: Outcome[] = [];
        const settle = (reason: Outcome['stoppedBy']): void => {
          const stoppedBy = found[0].levels.at(-1)?.status === 'optimal' ? 'proof' : reason;
          const seconds = (Date.now() - calledAt) / 1000;
          resolve(best ? found : [{ ...found[0], stoppedBy, seconds }]);
        };
        const startGrace = (): void => {
          if (found.length === 0 || !controls.signal?.aborted || settled.signal.aborted) return;
          grace ??= setTimeout(settle, GRACE_MILLISECONDS, 'signal');
        };
        this.calls.set(call, {
          receive(message) {
            if (message.type === 'done') return resolve(message.outcomes);
            if (message.type === 'error')
              return reject(new PincerError(message.code, message.message));
            found[best ? found.length : 0] = message.outcome;
            onProgress?.(message.outcome);
            startGrace();
          },
          lose(error) {
            if (found.length === 0) return reject(error);
            question.owner.warnOnce('thread', () => `${error.message} This is its best answer.`);
            settle('finished');
          },
        });
        const stop = (): void => {
          thread.send({ type: 'stop', call });
          startGrace();
        };
        controls.signal?.addEventListener('abort', stop, { signal: settled.signal });
        this.sending = this.sending
          .then(() => completeTask(this.send(call, calledAt, request)))
          .catch((error: unknown) => {
            this.end(call);
            reject(error);
          });
      });
    } finally {
      settled.abort();
      clearTimeout(grace);
      thread.hold(--this.awaited > 0);
    }
  }

  private *send(call: number, calledAt: number, request: Request): Task {
    const {
      question,
      start,
      best,
      controls: { signal, ...controls },
    } = request;
    const { model, mirror } = this.guestFor(request);
    yield* mirror.update(question);
    const hints = start instanceof Uint8Array ? start : yield* mirror.referencesTo(start);
    const distinct = best?.distinct && (yield* mirror.referencesTo(best.distinct));
    this.thread.send({
      type: 'ask',
      model,
      call,
      calledAt,
      controls,
      statedCount: question.statedCount,
      isStopped: signal?.aborted === true,
      start: hints,
      best: best && { count: best.count, distinct },
    });
  }

  private guestFor({ question }: Request): Guest {
    const known = this.guests.get(question.owner);
    if (known?.mirror.canBecome(question)) return known;
    if (known) this.forget(known.model);
    const model = this.count++;
    const guest = { model, mirror: new Mirror((change) => this.thread.send({ ...change, model })) };
    this.guests.set(question.owner, guest);
    this.farewells.register(guest, model);
    return guest;
  }

  private forget(model: number): void {
    if (!this.isLost) this.thread.send({ type: 'forget', model });
  }

  private end(call: number): void {
    this.calls.delete(call);
    if (this.calls.size > 0 || this.isLost) return;
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => this.lose('it was idle'), IDLE_MILLISECONDS);
    (this.idleTimer as { unref?(): void }).unref?.();
  }

  private lose(reason: string): void {
    if (this.isLost) return;
    this.isLost = true;
    this.thread.terminate();
    const error = this.hasAnswered
      ? new PincerError('executor', `The worker was lost: ${reason}.`)
      : cannotStart(reason);
    for (const waiting of this.calls.values()) waiting.lose(error);
    this.calls.clear();
  }
}

export function cannotStart(reason: string): PincerError {
  const advice = 'A bundle must have model-worker.js beside it, or name its place with workerAt.';
  return new PincerError('unavailable', `The worker cannot start: ${reason}. ${advice}`);
}
