import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import { PincerError } from '@pincer/core';
import { z } from 'zod';

export const QUEUE = 'pincer';

/** Both sides renew their keys this often. A key outlives its owner by `LEASE_SECONDS`. */
export const TICK_MILLISECONDS = 500;
export const LEASE_SECONDS = 15;
export const FORMULA_SECONDS = 120;

/** Every part of a key is a random id or a hash, so no text of a user's gets into one. */
export const keys = {
  workers: 'pincer:workers',
  probe: 'pincer:probe',
  queueProbe: `bull:${QUEUE}:probe`,
  worker: (id: string): string => `pincer:worker:${id}`,
  formula: (hash: string): string => `pincer:formula:${hash}`,
  /** The ids of the jobs that a coordinator still waits for. */
  wanted: (coordinator: string): string => `pincer:wanted:${coordinator}`,
  reports: (coordinator: string): string => `pincer:reports:${coordinator}`,
  orders: (worker: string): string => `pincer:orders:${worker}`,
};

export function hashOf(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

export function ownVersion(): string {
  return createRequire(import.meta.url)('../package.json').version;
}

export function versionMismatch(coordinator: string, worker: string): PincerError {
  return new PincerError(
    'unavailable',
    `The run is from Pincer ${coordinator}, but a worker runs ${worker}. Use one version for all.`,
  );
}

const id = z.uuid();
const assignment = z.instanceof(Uint8Array);
const limit = z.union([z.number().min(0), z.literal(Infinity)]).optional();
const solution = z.object({ assignment, cost: z.bigint(), foundBy: z.string() });

export const presenceSchema = z.object({
  version: z.string(),
  slots: z.int().min(1),
  plugins: z.array(z.string()),
  /** Missing from a worker that knows only clauses. */
  readsStructure: z.boolean().optional(),
});

/** What BullMQ holds. The body is read only when the versions agree. */
export const envelopeSchema = z.object({ version: z.string(), coordinator: id, body: z.string() });

/** Strict, so that a job has no place in which to name a module, a path or a command. */
export const bodySchema = z.strictObject({
  formula: z.hash('sha256'),
  /**
   * Set when the formula has more than clauses. A worker that knows only clauses would drop the
   * rest and prove false bounds, but it refuses a job with this key, as with any that it lacks.
   */
  hasStructure: z.literal(true).optional(),
  pipeline: z.unknown(),
  input: z.union([assignment, z.looseObject({ kind: z.string() })]).optional(),
  seed: z.int(),
  limits: z.strictObject({ work: limit, seconds: limit }),
  feedsAnother: z.boolean().optional(),
});

/** From a coordinator to the worker that has its job. */
export const orderSchema = z.object({
  job: id,
  update: z.discriminatedUnion('type', [
    z.object({ type: z.literal('solution'), solution }),
    z.object({ type: z.literal('bound'), lowerBound: z.bigint(), provedBy: z.string() }),
    z.object({ type: z.literal(['stop', 'cancel']) }),
  ]),
});

const stage = z.looseObject({ id: z.string(), name: z.string() });
const result = z.looseObject({ solution: solution.optional(), lowerBound: z.bigint() });
const event = z.discriminatedUnion('type', [
  z.looseObject({ type: z.literal(['stage-started', 'stage-ended', 'metrics']), stage }),
  z.looseObject({ type: z.literal('solution'), solution }),
  z.looseObject({ type: z.literal('bound'), lowerBound: z.bigint(), provedBy: z.string() }),
  z.looseObject({ type: z.literal('warning'), message: z.string() }),
  z.looseObject({ type: z.literal('result'), result }),
]);

/** From a worker to a job's coordinator. `taken` comes again when a stalled job moves. */
export const reportSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('taken'), job: id, worker: id }),
  z.object({ type: z.literal('event'), job: id, event }),
  z.object({
    type: z.literal('error'),
    job: id,
    code: z.enum(['input', 'usage', 'unsound', 'executor', 'unavailable']),
    message: z.string(),
  }),
]);

export type Presence = z.infer<typeof presenceSchema>;
export type Envelope = z.infer<typeof envelopeSchema>;
export type Order = z.infer<typeof orderSchema>;
export type Report = z.infer<typeof reportSchema>;
