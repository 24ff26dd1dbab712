import { closeSync, constants, openSync, readSync, statSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { PincerError, type Problem } from '@pincer/core';
import { decodeText, readProblem } from '@pincer/problems';
import { allPlugins } from '../plugin-set.js';
import { fileError } from './file-error.js';

type ReadOptions = NonNullable<Parameters<typeof readProblem>[1]>;

/** The command-line options that say how to read a problem. */
export type InputOptions = Pick<ReadOptions, 'format' | 'encoding' | 'couplers' | 'maximize'>;

export function inputOptionsOf(options: InputOptions): InputOptions {
  const { format, encoding, couplers, maximize } = options;
  return { format, encoding, couplers, maximize };
}

const CHUNK_BYTES = 1 << 18;

export function displayName(path: string): string {
  return path === '-' ? 'standard input' : path;
}

/** A read that waits in Node's thread pool keeps the process alive, so a pipe is read as a socket. */
async function openPipe(path: string): Promise<Readable> {
  const { Socket } = await import('node:net');
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  return new Socket({ fd, readable: true, writable: false });
}

async function* readStream(stream: Readable, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  const stop = (): void => void stream.destroy(signal?.reason);
  signal?.addEventListener('abort', stop);
  try {
    signal?.throwIfAborted();
    yield* stream;
  } finally {
    signal?.removeEventListener('abort', stop);
    stream.destroy();
  }
}

async function* readFile(path: string, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  const fd = openSync(path, 'r');
  try {
    for (;;) {
      const chunk = new Uint8Array(CHUNK_BYTES);
      const length = readSync(fd, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
      // Timers and signals get their turn between chunks.
      await new Promise(setImmediate);
      signal?.throwIfAborted();
    }
  } finally {
    closeSync(fd);
  }
}

/** The bytes of a file, or of standard input for `-`. */
export async function* readBytes(path: string, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  try {
    if (path === '-') yield* readStream(process.stdin, signal);
    else if (statSync(path).isFIFO()) yield* readStream(await openPipe(path), signal);
    else yield* readFile(path, signal);
  } catch (error) {
    throw fileError('read', displayName(path), error);
  }
}

/** `plugin` lists the modules that may bring more formats. */
export async function loadProblem(
  path: string,
  options: Omit<ReadOptions, 'name'> & { readonly plugin?: readonly string[] },
): Promise<Problem> {
  const { signal, onWarning } = options;
  const plugins = await allPlugins(options.plugin);
  const settings = { ...inputOptionsOf(options), name: displayName(path), signal, onWarning };
  return readProblem(readBytes(path, signal), { ...settings, plugins });
}

/** Well under the longest string, and far above any solution, pipeline or index. */
const MOST_TEXT_BYTES = 2 ** 28;

export async function readText(path: string, signal?: AbortSignal): Promise<string> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of readBytes(path, signal)) {
    length += chunk.length;
    if (length > MOST_TEXT_BYTES) {
      throw new PincerError('input', `${displayName(path)} is over ${MOST_TEXT_BYTES} bytes long.`);
    }
    chunks.push(chunk);
  }
  return decodeText(Buffer.concat(chunks));
}

export function checkOneStandardInput(paths: readonly (string | undefined)[]): void {
  if (paths.filter((path) => path === '-').length < 2) return;
  throw new PincerError('usage', 'Only one file can come from standard input.');
}
