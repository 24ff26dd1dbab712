import { randomUUID } from 'node:crypto';
import type { JobUpdate } from '@pincer/core';
import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { encode } from './codec.js';
import { ignoreFailure } from './connection.js';
import { type Envelope, FORMULA_SECONDS, keys, LEASE_SECONDS, QUEUE } from './protocol.js';
import type { Ticket } from './ticket.js';

/** A result may still be on its way when its job is first seen to be gone. */
const MISSES_BEFORE_LOST = 3;

/** All that a coordinator says to the server. */
export class Dispatcher {
  readonly id: string = randomUUID();
  private readonly queue: Queue<Envelope>;
  private readonly uploads = new Map<string, Promise<unknown>>();
  private readonly withdrawals = new Set<Promise<unknown>>();

  constructor(
    private readonly redis: Redis,
    private readonly version: string,
  ) {
    this.queue = new Queue(QUEUE, {
      connection: redis,
      streams: { events: { maxLen: 100 } },
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    });
    this.queue.on('error', () => {});
  }

  async submit(ticket: Ticket, jobId: string): Promise<void> {
    const wanted = keys.wanted(this.id);
    await Promise.all([
      this.store(ticket),
      this.redis.multi().sadd(wanted, jobId).expire(wanted, LEASE_SECONDS).exec(),
    ]);
    if (ticket.id !== jobId) return;
    const envelope = { version: this.version, coordinator: this.id, body: ticket.body };
    await this.queue.add('job', envelope, { jobId });
    if (ticket.id === jobId) ticket.isQueued = true;
  }

  order({ id, worker }: Ticket, update: JobUpdate | { type: 'cancel' }): void {
    if (!id || !worker) return;
    void ignoreFailure(this.redis.publish(keys.orders(worker), encode({ job: id, update })));
  }

  /** Takes a job back. A worker that misses the order stops when it finds the job unwanted. */
  withdraw(ticket: Ticket): void {
    const { id } = ticket;
    if (!id) return;
    this.order(ticket, { type: 'cancel' });
    const steps = [
      this.redis.srem(keys.wanted(this.id), id),
      ticket.worker || this.queue.remove(id),
    ];
    const done: Promise<unknown> = Promise.allSettled(steps).then(() =>
      this.withdrawals.delete(done),
    );
    this.withdrawals.add(done);
    Object.assign(ticket, { id: undefined, worker: undefined, isQueued: false, timesMissed: 0 });
  }

  /** Renews the leases of queued jobs, and returns those that the server no longer has. */
  async renew(tickets: readonly Ticket[]): Promise<Ticket[]> {
    const hashes = new Set(tickets.map(({ hash }) => hash));
    const renewals = [...hashes].map((hash) =>
      this.redis.expire(keys.formula(hash), FORMULA_SECONDS),
    );
    renewals.push(this.redis.expire(keys.wanted(this.id), LEASE_SECONDS));
    const checks = tickets.map(async (ticket) => {
      const { id } = ticket;
      if (!id || !ticket.isQueued) return;
      const state = await this.queue.getJobState(id);
      if (ticket.id === id) ticket.timesMissed = state === 'unknown' ? ticket.timesMissed + 1 : 0;
    });
    await Promise.all([...renewals, ...checks]);
    return tickets.filter(({ timesMissed }) => timesMissed >= MISSES_BEFORE_LOST);
  }

  async flush(): Promise<void> {
    await Promise.all(this.withdrawals);
  }

  async close(): Promise<void> {
    await ignoreFailure(this.queue.close());
  }

  /** Sends a formula only if the server does not hold it already. */
  private store({ hash, job }: Ticket): Promise<unknown> {
    const upload = async (): Promise<void> => {
      const key = keys.formula(hash);
      if (await this.redis.expire(key, FORMULA_SECONDS)) return;
      await this.redis.set(key, encode(job.formula), 'EX', FORMULA_SECONDS);
    };
    const stored = this.uploads.get(hash) ?? upload().finally(() => this.uploads.delete(hash));
    this.uploads.set(hash, stored);
    return stored;
  }
}
