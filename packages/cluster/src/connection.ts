import { messageOf, PincerError } from '@pincer/core';
import { Redis, type RedisOptions } from 'ioredis';
import type { ZodType } from 'zod';
import { describeServer, parseAddress } from './address.js';
import { decode } from './codec.js';

const CONNECT_MILLISECONDS = 3000;
const RECONNECT_MILLISECONDS = 200;

/** A client that is ready now, and that reconnects by itself from here on. */
export async function connect(url: string, options: RedisOptions = {}): Promise<Redis> {
  const server = describeServer(url);
  let client: Redis | undefined;
  let timer: NodeJS.Timeout | undefined;
  try {
    const opening = new Redis(parseAddress(url).href, {
      ...options,
      connectTimeout: CONNECT_MILLISECONDS,
      disconnectTimeout: 100,
      retryStrategy: () => RECONNECT_MILLISECONDS,
    });
    client = opening;
    await new Promise((resolve, reject) => {
      opening.once('ready', resolve).on('error', reject);
      timer = setTimeout(() => reject(new Error('it did not answer')), CONNECT_MILLISECONDS);
    });
    return opening;
  } catch (error) {
    client?.disconnect();
    // The cause is left out, since it can hold the command that sent the password.
    const reason = messageOf(error) || (error as NodeJS.ErrnoException).code;
    throw new PincerError('unavailable', `Cannot use the queue at ${server}: ${reason}`);
  } finally {
    clearTimeout(timer);
  }
}

/** A second connection that hands on each well-formed message of a channel. */
export async function listen<Message>(
  url: string,
  channel: string,
  schema: ZodType<Message>,
  receive: (message: Message) => void,
): Promise<Redis> {
  const client = await connect(url);
  client.on('message', (_: string, text: string) => {
    const message = parseOrSkip(schema, text);
    if (message) receive(message);
  });
  await client.subscribe(channel).catch((error: unknown) => {
    client.disconnect();
    throw new PincerError(
      'unavailable',
      `Cannot listen at ${describeServer(url)}: ${messageOf(error)}`,
    );
  });
  return client;
}

export function parseOrSkip<Value>(schema: ZodType<Value>, text: string): Value | undefined {
  try {
    return schema.parse(decode(text));
  } catch {
    return undefined;
  }
}

/** For a command whose loss the next tick makes good. */
export function ignoreFailure(command: Promise<unknown>): Promise<unknown> {
  return command.catch(() => {});
}

/** Calls `tick` again and again, never twice at once, and returns the function that stops that. */
export function everyTick(milliseconds: number, tick: () => Promise<void>): () => void {
  let isBusy = false;
  const timer = setInterval(async () => {
    if (isBusy) return;
    isBusy = true;
    await ignoreFailure(tick());
    isBusy = false;
  }, milliseconds);
  return () => clearInterval(timer);
}
