import {
  type Executor,
  type Job,
  type JobUpdate,
  messageOf,
  PincerError,
  type Placement,
  type Plugin,
  type RunEvent,
} from '@pincer/core';
import { concat, Observable, Subject, type Subscriber } from 'rxjs';
import { roomForThreads } from './address-space.js';
import { loadModules } from './load-plugins.js';
import type { WorkerSetup } from './messages.js';
import { cannotStart, Thread } from './thread.js';

const MOST_THREADS = 256;

export interface WorkerExecutorOptions {
  /** How many jobs run at once. In a run, the calling thread counts as one where it can. */
  readonly threads: number;
  /** Paths or package names of plugin modules. Their plugins always run on a worker. */
  readonly modules?: readonly string[];
  /** A worker module that calls `serveJobs(plugins)`. The calling thread may run these too. */
  readonly entry?: { readonly url: URL; readonly plugins: readonly Plugin[] };
}

interface Waiting {
  readonly subscriber: Subscriber<RunEvent>;
  start(thread: Thread): void;
}

/** Starts threads only when jobs need them, and replaces any that is lost. */
class WorkerPool implements Executor {
  private readonly threads = new Set<Thread>();
  private readonly idle = new Set<Thread>();
  private readonly waiting = new Set<Waiting>();
  private isClosed = false;

  constructor(
    readonly capacity: number,
    private readonly entry: URL,
    private readonly setup: WorkerSetup,
    private readonly placements: ReadonlyMap<string, Placement>,
  ) {}

  place(plugin: string): Placement {
    return this.placements.get(plugin) ?? 'local';
  }

  run(job: Job, inbound?: Observable<JobUpdate>): Observable<RunEvent> {
    return new Observable((subscriber) => {
      if (this.isClosed) throw new PincerError('executor', 'The executor is closed.');
      // While the job waits its turn, the latest update of each type is kept for it.
      const latest = new Map<JobUpdate['type'], JobUpdate>();
      const live = new Subject<JobUpdate>();
      subscriber.add(live.subscribe((update) => latest.set(update.type, update)));
      subscriber.add(inbound?.subscribe((update) => live.next(update)));
      const waiting: Waiting = {
        subscriber,
        start: (thread) =>
          subscriber.add(thread.run(job, concat(latest.values(), live), subscriber)),
      };
      this.waiting.add(waiting);
      subscriber.add(() => this.waiting.delete(waiting));
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const { subscriber } of this.waiting) {
      subscriber.error(new PincerError('executor', 'its executor was closed'));
    }
    for (const thread of this.threads) thread.terminate();
  }

  private dispatch(): void {
    for (const waiting of this.waiting) {
      const [free] = this.idle;
      if (this.isClosed || (!free && this.threads.size >= this.capacity)) return;
      this.waiting.delete(waiting);
      this.idle.delete(free);
      let thread: Thread;
      try {
        thread = free ?? this.spawn();
      } catch (error) {
        waiting.subscriber.error(cannotStart(messageOf(error)));
        continue;
      }
      waiting.start(thread);
    }
  }

  private spawn(): Thread {
    const starting = [...this.threads].filter((thread) => !thread.hasStarted).length;
    if (roomForThreads() <= starting) {
      throw new Error('the limit on virtual memory (ulimit -v) leaves no room for it');
    }
    const thread = new Thread(this.entry, this.setup, {
      onIdle: () => {
        this.idle.add(thread);
        this.dispatch();
      },
      onExit: () => {
        this.idle.delete(thread);
        this.threads.delete(thread);
        this.dispatch();
      },
    });
    this.threads.add(thread);
    return thread;
  }
}

/** The `Executor` on worker threads. */
export async function createWorkerExecutor(options: WorkerExecutorOptions): Promise<Executor> {
  const { threads, entry } = options;
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS) {
    throw new PincerError('usage', `threads must be from 1 to ${MOST_THREADS}, not ${threads}.`);
  }
  const modules = await loadModules(options.modules ?? []);
  const placements = new Map<string, Placement>();
  for (const { name } of modules.flatMap(({ plugins }) => plugins)) placements.set(name, 'remote');
  for (const { name } of entry?.plugins ?? []) placements.set(name, 'anywhere');
  const url = entry?.url ?? new URL(/* webpackIgnore: true */ './worker.js', import.meta.url);
  return new WorkerPool(threads, url, { modules: modules.map(({ url }) => url) }, placements);
}
