import type { Plugin } from '@pincer/core';
import { FORMATS } from '@pincer/problems';
import { plugins } from '@pincer/solver';

/** The built-in plugins, and those of the `--plugin` modules. */
export async function allPlugins(modules: readonly string[] = []): Promise<readonly Plugin[]> {
  if (modules.length === 0) return plugins;
  const { loadPlugins } = await import('@pincer/workers');
  return [...plugins, ...(await loadPlugins(modules))];
}

/** The names that `--format` takes. */
export async function formatNames(modules?: readonly string[]): Promise<string[]> {
  const added = (await allPlugins(modules)).filter(({ contract }) => contract === 'format');
  return [...new Set([...FORMATS, ...added.map(({ name }) => name)])];
}
