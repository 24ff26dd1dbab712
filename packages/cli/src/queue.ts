import type { Executor } from '@pincer/core';

export interface QueueOptions {
  readonly queue?: string;
  /** The command's own, which every machine on a queue must share. */
  readonly version: string;
}

/** The executor for `--queue`, if that was given. BullMQ loads only then. */
export async function openQueue({ queue, version }: QueueOptions): Promise<Executor | undefined> {
  if (!queue) return undefined;
  const { createQueueExecutor } = await import('@pincer/cluster');
  return createQueueExecutor({ url: queue, version });
}
