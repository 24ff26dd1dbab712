import { Worker } from 'node:worker_threads';
import { type Job, type JobUpdate, messageOf, PincerError, type RunEvent } from '@pincer/core';
import type { Observable, Observer, Subscription } from 'rxjs';
import type { FromWorker, ToWorker, WorkerSetup } from './messages.js';

/** A job that outlasts its time limit, or a request to stop, by this much is not yielding. */
const GRACE_MILLISECONDS = 2000;
const LONGEST_TIMER = 2 ** 31 - 1;

export interface ThreadHooks {
  onIdle(thread: Thread): void;
  onExit(thread: Thread): void;
}

/** The job never began, so it can just as well run somewhere else. */
export function cannotStart(reason: string): PincerError {
  return new PincerError('unavailable', `A worker thread cannot start: ${reason}`);
}

/** One worker thread, which runs one job at a time. */
export class Thread {
  /** It has loaded its plugins and answered. */
  hasStarted = false;
  private readonly worker: Worker;
  private observer: Observer<RunEvent> | undefined;
  private updates: Subscription | undefined;
  private watchdog: NodeJS.Timeout | undefined;
  private isBusy = false;
  private hasExited = false;

  constructor(
    entry: URL,
    setup: WorkerSetup,
    private readonly hooks: ThreadHooks,
  ) {
    // A flag such as --input-type is meant for the main script, and would stop the worker loading.
    const execArgv = process.execArgv.some((flag) => flag.startsWith('--input-type'))
      ? []
      : undefined;
    this.worker = new Worker(entry, { workerData: setup, execArgv });
    this.worker.on('message', (message: FromWorker) => this.receive(message));
    this.worker.on('error', (error) => this.crash(`its thread crashed: ${messageOf(error)}`));
    this.worker.on('exit', (code) => this.crash(`its thread exited with code ${code}`));
  }

  /** Returns the function that abandons the job. */
  run(
    job: Job,
    inbound: Observable<JobUpdate> | undefined,
    observer: Observer<RunEvent>,
  ): () => void {
    this.isBusy = true;
    this.observer = observer;
    this.worker.ref();
    this.watch(1000 * (job.limits.seconds ?? Infinity));
    try {
      this.send({ type: 'job', job, sentAt: Date.now() });
    } catch (error) {
      this.finish()?.error(new PincerError('usage', `Cannot send a job: ${messageOf(error)}`));
      return () => {};
    }
    this.updates = inbound?.subscribe((update) => this.send({ type: 'update', update }));
    return () => {
      if (this.observer !== observer) return;
      this.observer = undefined;
      this.updates?.unsubscribe();
      this.send({ type: 'update', update: { type: 'stop' } });
      this.watch(0);
    };
  }

  terminate(): void {
    this.lose(new PincerError('executor', 'its executor was closed'));
  }

  private send(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  private watch(milliseconds: number): void {
    clearTimeout(this.watchdog);
    if (milliseconds + GRACE_MILLISECONDS > LONGEST_TIMER) return;
    const end = (): void =>
      this.lose(new PincerError('executor', 'it did not yield, so its thread was ended'));
    this.watchdog = setTimeout(end, milliseconds + GRACE_MILLISECONDS);
  }

  private receive(message: FromWorker): void {
    this.hasStarted = true;
    if (!this.isBusy) return;
    if (message.type === 'error') {
      this.finish()?.error(new PincerError(message.code, message.message));
    } else if (message.event.type === 'result') {
      const observer = this.finish();
      observer?.next(message.event);
      observer?.complete();
    } else {
      this.observer?.next(message.event);
    }
  }

  /** Frees the thread, and returns whoever still waits for the job's end. */
  private finish(): Observer<RunEvent> | undefined {
    const { observer } = this;
    clearTimeout(this.watchdog);
    this.updates?.unsubscribe();
    this.observer = undefined;
    this.isBusy = false;
    // An idle thread must not keep the process alive.
    this.worker.unref();
    if (this.hasExited) this.hooks.onExit(this);
    else this.hooks.onIdle(this);
    return observer;
  }

  private crash(reason: string): void {
    this.lose(this.hasStarted ? new PincerError('executor', reason) : cannotStart(reason));
  }

  private lose(error: PincerError): void {
    if (this.hasExited) return;
    this.hasExited = true;
    void this.worker.terminate();
    this.finish()?.error(error);
  }
}
