import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { PincerError } from '@pincer/core';
import { fileError } from './file-error.js';
import { outputClosed } from './terminal.js';

export type Content = string | Iterable<string | Uint8Array>;

let draftCount = 0;

function isSameFile(left: string, right: string): boolean {
  return existsSync(left) && existsSync(right) && realpathSync(left) === realpathSync(right);
}

/** Refuses a path now, so that a long run is not lost to it later. */
export function checkWritable(
  path: string | undefined,
  inputs: readonly string[] = [],
  outputs: readonly (string | undefined)[] = [],
): void {
  if (path === undefined) return;
  const refuse = (cause: string): never => {
    throw new PincerError('usage', `Cannot write ${path}: ${cause}.`);
  };
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (path === '') refuse('the name is empty');
    if (stats?.isDirectory() || path.endsWith('/')) refuse('it is a folder');
    if (stats) accessSync(path, constants.W_OK);
    if (stats && !stats.isFile()) return;
    if (inputs.some((input) => isSameFile(path, input))) refuse('it is also an input');
    const isTaken = (other: string): boolean =>
      resolve(other) === resolve(path) || isSameFile(path, other);
    if (outputs.some((other) => other && isTaken(other))) refuse('it is also another output');
    const folder = dirname(stats ? realpathSync(path) : path);
    if (!statSync(folder).isDirectory()) refuse('a part of the path is not a folder');
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** Where to write a file before it takes its place. A device or a pipe must be written to directly. */
export function placeDraft(
  path: string,
): { draft: string; target: string; mode: number | undefined } | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats && !stats.isFile()) return undefined;
  const target = stats ? realpathSync(path) : path;
  // The draft's name is its own, since the target's may already be as long as a name can be.
  const draft = join(dirname(target), `.pincer-${process.pid}-${draftCount++}.tmp`);
  return { draft, target, mode: stats?.mode };
}

/** Replaces a file in one step, so that a reader or a kill never meets half of it. */
export async function writeAtomically(path: string, content: Content): Promise<void> {
  const { rename, rm, writeFile } = await import('node:fs/promises');
  try {
    const place = placeDraft(path);
    if (!place) return await writeFile(path, content);
    const { draft, target, mode } = place;
    try {
      await writeFile(draft, content, { mode, flush: true });
      await rename(draft, target);
    } finally {
      await rm(draft, { force: true });
    }
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** Writes to a file, or to standard output when the path is missing or `-`. */
export async function writeOutput(path: string | undefined, content: Content): Promise<void> {
  if (path !== undefined && path !== '-') return writeAtomically(path, content);
  for (const piece of typeof content === 'string' ? [content] : content) {
    const failure = await new Promise((resolve) => process.stdout.write(piece, resolve));
    if (failure || outputClosed.aborted) return;
  }
}
