import type { Executor, Plugin } from '@pincer/core';
import { plugins } from './plugins.js';

export interface ExecutorOptions {
  readonly threads: number;
  /** Paths or package names of plugin modules, as seen from the working folder. */
  readonly modules?: readonly string[];
}

/** Worker threads that have every built-in plugin. Close the executor when done. */
export async function createExecutor(options: ExecutorOptions): Promise<Executor> {
  const { createWorkerExecutor } = await import('@pincer/workers');
  const url = new URL('./worker.js', import.meta.url);
  return createWorkerExecutor({ ...options, entry: { url, plugins } });
}

export async function loadPlugins(modules: readonly string[]): Promise<Plugin[]> {
  return (await import('@pincer/workers')).loadPlugins(modules);
}

export const hasThreads: boolean = true;
