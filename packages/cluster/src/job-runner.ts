import { randomUUID } from 'node:crypto';
import {
  type Executor,
  type Formula,
  isPincerError,
  type Job,
  type JobUpdate,
  messageOf,
  PincerError,
  readPipeline,
} from '@pincer/core';
import type { Redis } from 'ioredis';
import { lastValueFrom, ReplaySubject, Subject, takeUntil, tap } from 'rxjs';
import { ZodError, z } from 'zod';
import { decode, encode } from './codec.js';
import { ignoreFailure } from './connection.js';
import {
  bodySchema,
  type Envelope,
  envelopeSchema,
  keys,
  type Order,
  versionMismatch,
} from './protocol.js';
import { isRefusal } from './refusal.js';
import { fetchFormula } from './stored-formula.js';

interface Running {
  readonly coordinator: string;
  readonly inbound: Subject<JobUpdate>;
  readonly cancelled: Subject<void>;
}

function explain(error: unknown): PincerError {
  if (isPincerError(error)) return error;
  if (isRefusal(error)) {
    return new PincerError('unavailable', `The queue refused a worker: ${messageOf(error)}`);
  }
  const cause = error instanceof ZodError ? z.prettifyError(error) : messageOf(error);
  return new PincerError('input', `The job is malformed: ${cause}`);
}

/** Checks the jobs that a worker takes, runs them, and reports to their coordinators. */
export class JobRunner {
  readonly id: string = randomUUID();
  private readonly running = new Map<string, Running>();
  private lastFormula:
    | { readonly hash: string; readonly formula: Promise<Formula | undefined> }
    | undefined;

  constructor(
    private readonly redis: Redis,
    private readonly executor: Executor,
    private readonly version: string,
    private readonly onWarning: (message: string) => void,
  ) {}

  /** Never rejects: a bad job is reported, and fails alone. */
  async process(job: string, data: unknown): Promise<void> {
    let report = (_: object): unknown => undefined;
    try {
      const envelope = envelopeSchema.parse(data);
      const channel = keys.reports(envelope.coordinator);
      report = (body) => ignoreFailure(this.redis.publish(channel, encode({ job, ...body })));
      await this.run(job, envelope, report);
    } catch (error) {
      const { code, message } = explain(error);
      this.onWarning(`A job failed: ${message}`);
      await report({ type: 'error', code, message });
    }
  }

  obey({ job, update }: Order): void {
    const running = this.running.get(job);
    if (update.type === 'cancel') running?.cancelled.next();
    else running?.inbound.next(update as JobUpdate);
  }

  /** Ends the jobs whose coordinator has died, or has given up on them. */
  async dropUnwanted(): Promise<void> {
    for (const [job, { coordinator, cancelled }] of [...this.running]) {
      if (!(await this.redis.sismember(keys.wanted(coordinator), job))) cancelled.next();
    }
  }

  cancelAll(): void {
    for (const { cancelled } of this.running.values()) cancelled.next();
  }

  private async run(
    id: string,
    envelope: Envelope,
    report: (body: object) => unknown,
  ): Promise<void> {
    const { coordinator, version } = envelope;
    if (version !== this.version) throw versionMismatch(version, this.version);
    const { hasStructure: _, ...body } = bodySchema.parse(decode(envelope.body));
    const pipeline = readPipeline(body.pipeline);
    const [isWanted, formula] = await Promise.all([
      this.redis.sismember(keys.wanted(coordinator), id),
      this.formulaFor(body.formula),
    ]);
    // With no formula, the server has lost data. The coordinator will notice, and send it again.
    if (!isWanted || !formula) return;
    const job: Job = { ...body, formula, pipeline, refusesText: true };
    const running = {
      coordinator,
      inbound: new Subject<JobUpdate>(),
      cancelled: new ReplaySubject<void>(1),
    };
    // BullMQ hands a job out again when its lock was late, and that may be to this same worker.
    this.running.get(id)?.cancelled.next();
    this.running.set(id, running);
    try {
      report({ type: 'taken', worker: this.id });
      const events = this.executor.run(job, running.inbound).pipe(
        takeUntil(running.cancelled),
        tap((event) => report({ type: 'event', event })),
      );
      await lastValueFrom(events, { defaultValue: undefined });
    } finally {
      if (this.running.get(id) === running) this.running.delete(id);
    }
  }

  /** The jobs of one run come together, and share one reading of their formula. */
  private async formulaFor(hash: string): Promise<Formula | undefined> {
    if (this.lastFormula?.hash !== hash) {
      this.lastFormula = { hash, formula: fetchFormula(this.redis, hash) };
    }
    const reading = this.lastFormula;
    let formula: Formula | undefined;
    try {
      formula = await reading.formula;
      return formula;
    } finally {
      if (!formula && this.lastFormula === reading) this.lastFormula = undefined;
    }
  }
}
