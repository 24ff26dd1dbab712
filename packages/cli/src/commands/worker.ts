import { once } from 'node:events';
import { createExecutor } from '@pincer/solver';
import { warmUp } from '../bench/run-job.js';
import { EXIT } from '../exit-status.js';
import { interruption } from '../io/interrupt.js';
import { tell, warn } from '../io/terminal.js';
import { allPlugins } from '../plugin-set.js';
import type { QueueOptions } from '../queue.js';
import { count } from '../wording.js';

export interface WorkerOptions extends Required<QueueOptions> {
  readonly threads: number;
  readonly plugin?: string[];
}

export async function worker(options: WorkerOptions): Promise<number> {
  const { queue: url, threads, plugin: modules, version } = options;
  const signal = interruption();
  const plugins = (await allPlugins(modules)).map(({ name }) => name);
  const executor = await createExecutor({ threads, modules });
  try {
    const [{ startQueueWorker }] = await Promise.all([
      import('@pincer/cluster'),
      warmUp(executor, threads, signal),
    ]);
    const joined = await startQueueWorker({ url, executor, plugins, version, onWarning: warn });
    tell(`Taking jobs from ${joined.server} on ${count(threads, 'thread')}. Ctrl-C ends this.`);
    if (!signal.aborted) await once(signal, 'abort');
    await joined.close();
  } finally {
    await executor.close();
  }
  return EXIT.answered;
}
