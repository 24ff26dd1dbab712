import type { Executor, Plugin } from '@pincer/core';
import { plugins } from './plugins.js';

export interface ExecutorOptions {
  readonly threads: number;
  /** Paths or package names of plugin modules, as seen from the working folder. */
  readonly modules?: readonly string[];
}

/** In a bundle the file is missing, so the thread fails to start, and the run goes on without it. */
function workerUrl(): URL {
  try {
    // No file of the user's own, beside a bundle, will have this name.
    return new URL(/* webpackIgnore: true */ './pincer-worker.js', import.meta.url);
  } catch {
    return new URL('data:text/javascript,throw new Error("a CommonJS bundle has no worker file")');
  }
}

/** Worker threads that have every built-in plugin. Close the executor when done. */
export async function createExecutor(options: ExecutorOptions): Promise<Executor> {
  const { createWorkerExecutor } = await import('@pincer/workers');
  return createWorkerExecutor({ ...options, entry: { url: workerUrl(), plugins } });
}

export async function loadPlugins(modules: readonly string[]): Promise<Plugin[]> {
  return (await import('@pincer/workers')).loadPlugins(modules);
}

export const hasThreads: boolean = true;
