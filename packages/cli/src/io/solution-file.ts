import { type Assignment, PincerError, type Problem } from '@pincer/core';
import { readText } from './input.js';

export async function loadSolution(
  path: string,
  problem: Problem,
  { signal }: { signal?: AbortSignal; onWarning?: (message: string) => void },
): Promise<Assignment> {
  const digits = /(?:^v |"assignment": ?")([01]*)/m.exec(await readText(path, signal))?.[1];
  if (digits?.length === problem.size) return Uint8Array.from(digits, Number);
  throw new PincerError('input', `${path}: expected ${problem.size} digits.`);
}
