import { type Executor, PincerError, type Plugin } from '@pincer/core';
import type { ExecutorOptions } from './threads-node.js';

export async function createExecutor(_options: ExecutorOptions): Promise<Executor> {
  throw new PincerError('usage', 'Threads need Node. In a browser, solve in a Web Worker.');
}

export async function loadPlugins(_modules: readonly string[]): Promise<Plugin[]> {
  throw new PincerError('usage', 'The option modules needs Node. Import them, and use plugins.');
}

export const hasThreads: boolean = false;
