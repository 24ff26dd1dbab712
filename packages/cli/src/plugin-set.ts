import type { Plugin } from '@pincer/core';
import { plugins } from '@pincer/solver';

/** The built-in plugins, and those of the `--plugin` modules. */
export async function allPlugins(modules: readonly string[] = []): Promise<readonly Plugin[]> {
  if (modules.length === 0) return plugins;
  const { loadPlugins } = await import('@pincer/workers');
  return [...plugins, ...(await loadPlugins(modules))];
}
