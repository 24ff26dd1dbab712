import { existsSync, readFileSync } from 'node:fs';

/** What V8 and the allocator reserve for one more thread, about 850 MB, and a little to work in. */
const THREAD_BYTES = 2 ** 30;

function figureIn(path: string, pattern: RegExp): number | undefined {
  const digits = existsSync(path) ? pattern.exec(readFileSync(path, 'latin1'))?.[1] : undefined;
  return digits === undefined ? undefined : Number(digits);
}

/**
 * How many more threads fit under `ulimit -v`. This must be known beforehand: when V8 cannot
 * reserve a thread's addresses it aborts the whole process, with no error to catch.
 */
export function roomForThreads(): number {
  const limit = figureIn('/proc/self/limits', /^Max address space +(\d+)/m);
  if (limit === undefined) return Infinity;
  const used = 1024 * (figureIn('/proc/self/status', /^VmSize:\s+(\d+)/m) ?? 0);
  return Math.floor((limit - used) / THREAD_BYTES);
}
