import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  type Executor,
  type Job,
  type JobUpdate,
  PincerError,
  type Placement,
  type RunEvent,
} from '@pincer/core';
import type { Redis } from 'ioredis';
import { Observable } from 'rxjs';
import { describeServer } from './address.js';
import { connect, everyTick, listen } from './connection.js';
import { Dispatcher } from './dispatcher.js';
import {
  keys,
  ownVersion,
  type Presence,
  type Report,
  reportSchema,
  TICK_MILLISECONDS,
  versionMismatch,
} from './protocol.js';
import { isRefusal, probeWrites, unusable } from './refusal.js';
import { listWorkers } from './roster.js';
import { Ticket } from './ticket.js';

/** Jobs on the server for each worker slot: enough that no worker waits, and no more. */
const JOBS_PER_SLOT = 2;
const MOST_LOSSES = 3;
const FIRST_WORKER_MILLISECONDS = 2000;
const CLOSING_MILLISECONDS = 300;
const KEPT_FAILING = 'the job kept failing: its worker or the server was lost';

export interface QueueExecutorOptions {
  /** `redis://[:password@]host[:port]`, or `rediss://…` for TLS. */
  readonly url: string;
  /** Jobs fail after this long with no server or no worker. The default is 10. */
  readonly patienceSeconds?: number;
  /** Workers must have the same. The default is this package's version. */
  readonly version?: string;
}

class Coordinator implements Executor {
  private readonly dispatcher: Dispatcher;
  private readonly waiting = new Set<Ticket>();
  private readonly sent = new Map<string, Ticket>();
  private readonly server: string;
  readonly refusesText = true;
  private readonly version: string;
  private workers: Presence[] = [];
  private ticksWithoutWorkers = 0;
  private reports: Redis | undefined;
  private readonly cleanUps: (() => void)[] = [];
  private isClosed = false;

  constructor(
    private readonly redis: Redis,
    private readonly options: QueueExecutorOptions,
  ) {
    this.server = describeServer(options.url);
    this.version = options.version ?? ownVersion();
    this.dispatcher = new Dispatcher(redis, this.version);
  }

  get capacity(): number {
    return this.workers.reduce((slots, worker) => slots + worker.slots, 0);
  }

  async open(): Promise<void> {
    const channel = keys.reports(this.dispatcher.id);
    const reports = await listen(this.options.url, channel, reportSchema, (report) =>
      this.receive(report),
    );
    this.reports = reports;
    await probeWrites(this.redis);
    for (const end = Date.now() + FIRST_WORKER_MILLISECONDS; !(await this.countWorkers()); ) {
      if (Date.now() > end) throw this.absence();
      await sleep(100);
    }
    const stranger = this.workers.find(({ version }) => version !== this.version);
    if (stranger) throw versionMismatch(this.version, stranger.version);
    this.cleanUps.push(
      everyTick(TICK_MILLISECONDS, () => this.followJobs().catch((error) => this.heed(error))),
      everyTick(TICK_MILLISECONDS, async () => this.checkPatience()),
    );
  }

  place(plugin: string): Placement {
    return this.workers.every(({ plugins }) => plugins.includes(plugin)) ? 'remote' : 'local';
  }

  run(job: Job, inbound?: Observable<JobUpdate>): Observable<RunEvent> {
    return new Observable((subscriber) => {
      if (this.isClosed) throw new PincerError('executor', 'The executor is closed.');
      const { structure, implied } = job.formula;
      if ((structure || implied) && !this.workers.every((worker) => worker.readsStructure)) {
        throw new PincerError(
          'unavailable',
          'A worker is too old for more than clauses. Update it.',
        );
      }
      const ticket = new Ticket(job, subscriber);
      subscriber.add(
        inbound?.subscribe((update) => {
          ticket.latest.set(update.type, update);
          this.dispatcher.order(ticket, update);
        }),
      );
      subscriber.add(() => {
        this.waiting.delete(ticket);
        this.withdraw(ticket);
        this.sendWaiting();
      });
      this.waiting.add(ticket);
      this.sendWaiting();
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.failAll(new PincerError('executor', 'its executor was closed'));
    await Promise.race([this.dispatcher.flush(), sleep(CLOSING_MILLISECONDS, 0, { ref: false })]);
    for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
    void this.dispatcher.close();
    this.reports?.disconnect();
    this.redis.disconnect();
  }

  private sendWaiting(): void {
    for (const ticket of this.waiting) {
      const isFull = this.sent.size >= JOBS_PER_SLOT * this.capacity;
      const isConnected = this.redis.status === 'ready' && this.reports?.status === 'ready';
      if (this.isClosed || isFull || !isConnected) return;
      const id = randomUUID();
      ticket.id = id;
      this.waiting.delete(ticket);
      this.sent.set(id, ticket);
      this.dispatcher.submit(ticket, id).catch((error: unknown) => {
        if (ticket.id !== id) return;
        if (isRefusal(error)) ticket.subscriber.error(unusable(this.server, error));
        else this.retry(ticket, unusable(this.server, error));
      });
    }
  }

  private withdraw(ticket: Ticket): void {
    if (ticket.id) this.sent.delete(ticket.id);
    this.dispatcher.withdraw(ticket);
  }

  /** BullMQ moves the jobs of a dead worker. This is for jobs that the server itself has lost. */
  private retry(ticket: Ticket, failure: PincerError): void {
    this.withdraw(ticket);
    if (++ticket.timesLost < MOST_LOSSES) this.waiting.add(ticket);
    else ticket.subscriber.error(failure);
  }

  /** An outage may pass, so it is waited out. A refusal would only leave the jobs hanging. */
  private heed(error: unknown): void {
    if (isRefusal(error)) this.failAll(unusable(this.server, error));
  }

  private receive(report: Report): void {
    const ticket = this.sent.get(report.job);
    if (!ticket) return;
    if (report.type === 'taken') {
      ticket.worker = report.worker;
      for (const update of ticket.latest.values()) this.dispatcher.order(ticket, update);
    } else if (report.type === 'error') {
      ticket.subscriber.error(new PincerError(report.code, report.message));
    } else {
      ticket.subscriber.next(report.event as unknown as RunEvent);
      if (report.event.type === 'result') ticket.subscriber.complete();
    }
  }

  /** Keeps the last list that was not empty, so that a restart of the server changes no plan. */
  private async countWorkers(): Promise<number> {
    const workers = await listWorkers(this.redis);
    if (workers.length === 0) return 0;
    this.workers = workers;
    this.ticksWithoutWorkers = 0;
    return workers.length;
  }

  private async followJobs(): Promise<void> {
    await Promise.all([probeWrites(this.redis), this.countWorkers()]);
    for (const ticket of await this.dispatcher.renew([...this.sent.values()])) {
      if (ticket.id) this.retry(ticket, new PincerError('executor', KEPT_FAILING));
    }
    // An order sent while a connection was down is gone, and a stop must not be.
    for (const ticket of this.sent.values()) {
      if (ticket.latest.has('stop')) this.dispatcher.order(ticket, { type: 'stop' });
    }
    this.sendWaiting();
  }

  /** Counts ticks, not time, so that a pause of this process is not blamed on the workers. */
  private checkPatience(): void {
    const { patienceSeconds = 10 } = this.options;
    const seconds = (this.ticksWithoutWorkers++ * TICK_MILLISECONDS) / 1000;
    if (seconds > patienceSeconds) this.failAll(this.absence());
  }

  private absence(): PincerError {
    const message =
      this.redis.status === 'ready'
        ? `The queue at ${this.server} has no workers. Start one with: pincer worker --queue URL`
        : `The queue at ${this.server} has stopped answering.`;
    return new PincerError('unavailable', message);
  }

  private failAll(error: PincerError): void {
    for (const { subscriber } of [...this.waiting, ...this.sent.values()]) subscriber.error(error);
  }
}

/** The `Executor` on a BullMQ queue. It fails at once with no server, or with no worker. */
export async function createQueueExecutor(options: QueueExecutorOptions): Promise<Executor> {
  // A command fails at once while the server is away, and the next tick tries again.
  const redis = await connect(options.url, { enableOfflineQueue: false, maxRetriesPerRequest: 0 });
  const coordinator = new Coordinator(redis, options);
  try {
    await coordinator.open();
    return coordinator;
  } catch (error) {
    await coordinator.close();
    throw unusable(describeServer(options.url), error);
  }
}
