import { isPincerError, messageOf, PincerError } from '@pincer/core';
import type { Redis } from 'ioredis';
import { keys } from './protocol.js';

/** Replies of a server that will be back by itself. */
const PASSING = /^(LOADING|BUSY|TRYAGAIN)\b/;
const PROBE_SCRIPT = "return redis.call('SET', KEYS[1], '', 'EX', 1)";

/** A transaction fails with a bare EXECABORT, and keeps the reason with its first failed command. */
function causeOf(error: unknown): unknown {
  return (error as { previousErrors?: unknown[] } | undefined)?.previousErrors?.[0] ?? error;
}

/** The server answered and said no: it is full, read-only, or its access rules forbid a command. */
export function isRefusal(error: unknown): boolean {
  const cause = causeOf(error);
  return cause instanceof Error && cause.name === 'ReplyError' && !PASSING.test(cause.message);
}

/** Any failure of a command, as an error that names the server and quotes its reason. */
export function unusable(server: string, error: unknown): PincerError {
  if (isPincerError(error)) return error;
  const [reason] = messageOf(causeOf(error)).split(' script: ');
  return new PincerError('unavailable', `Cannot use the queue at ${server}: ${reason}`);
}

/** Rejects unless the server takes each kind of write that a job needs: key, script and message. */
export async function probeWrites(redis: Redis): Promise<void> {
  await Promise.all([
    redis.set(keys.probe, '', 'EX', 1),
    redis.eval(PROBE_SCRIPT, 1, keys.queueProbe),
    redis.publish(keys.reports('probe'), ''),
    redis.publish(keys.orders('probe'), ''),
  ]);
}
