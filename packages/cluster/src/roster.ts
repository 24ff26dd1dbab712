import type { Redis } from 'ioredis';
import { encode } from './codec.js';
import { parseOrSkip } from './connection.js';
import { keys, type Presence, presenceSchema } from './protocol.js';

const PRESENCE_SECONDS = 4;

/** Tells coordinators, for the next few seconds, that this worker is there. */
export async function announce(redis: Redis, id: string, presence: Presence): Promise<void> {
  await redis
    .multi()
    .set(keys.worker(id), encode(presence), 'EX', PRESENCE_SECONDS)
    .sadd(keys.workers, id)
    .expire(keys.workers, PRESENCE_SECONDS)
    .exec();
}

export async function listWorkers(redis: Redis): Promise<Presence[]> {
  const ids = await redis.smembers(keys.workers);
  const texts = ids.length > 0 ? await redis.mget(ids.map(keys.worker)) : [];
  const departed = ids.filter((_, i) => texts[i] === null);
  if (departed.length > 0) await redis.srem(keys.workers, departed);
  return texts.flatMap((text) => parseOrSkip(presenceSchema, text ?? '') ?? []);
}
