import { existsSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { isAbsolute, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, PincerError, type Plugin } from '@pincer/core';

/** The plugins of one module, and the URL by which any thread can import it. */
export interface PluginModule {
  readonly url: string;
  readonly plugins: readonly Plugin[];
}

async function urlOf(specifier: string): Promise<string> {
  if (specifier.startsWith('file:')) return specifier;
  const path = resolve(specifier);
  const isPath = specifier.startsWith('.') || isAbsolute(specifier);
  const isFolder = existsSync(path) && statSync(path).isDirectory();
  if (!isFolder && (isPath || existsSync(path))) return pathToFileURL(path).href;
  const { resolve: resolveImport } = await import('import-meta-resolve');
  const resolveIn = (folder: string, name: string): string =>
    resolveImport(name, pathToFileURL(join(folder, 'index.js')).href);
  if (!isPath) return resolveIn(process.cwd(), specifier);
  // A package's folder: it can import itself by name when it has exports.
  const manifest = JSON.parse(await readFile(join(path, 'package.json'), 'utf8'));
  if (manifest.exports) return resolveIn(path, manifest.name);
  return pathToFileURL(join(path, manifest.main ?? 'index.js')).href;
}

function isPlugin(value: unknown): value is Plugin {
  return typeof value === 'object' && value !== null && 'contract' in value;
}

/** Every export that is a plugin or a list of plugins. */
export async function importPlugins(url: string): Promise<Plugin[]> {
  const exports: object = await import(/* webpackIgnore: true */ /* @vite-ignore */ url);
  return [...new Set(Object.values(exports).flat().filter(isPlugin))];
}

/** Imports paths and package names, as seen from the working folder. */
export async function loadModules(specifiers: readonly string[]): Promise<PluginModule[]> {
  const modules: PluginModule[] = [];
  for (const specifier of specifiers) {
    let module: PluginModule;
    try {
      const url = await urlOf(specifier);
      module = { url, plugins: await importPlugins(url) };
    } catch (cause) {
      const message = `Cannot load the plugin module "${specifier}": ${messageOf(cause)}`;
      throw new PincerError('usage', message, { cause });
    }
    if (module.plugins.length === 0) {
      throw new PincerError('usage', `"${specifier}" exports no plugin and no list of plugins.`);
    }
    modules.push(module);
  }
  return modules;
}

/** The plugins that these modules export. Each is a path or a package name. */
export async function loadPlugins(specifiers: readonly string[]): Promise<Plugin[]> {
  return [...new Set((await loadModules(specifiers)).flatMap((module) => module.plugins))];
}
