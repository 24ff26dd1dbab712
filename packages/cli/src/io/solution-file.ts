import { type Assignment, costOf, type Problem } from '@pincer/core';
import { readSolution } from '@pincer/problems';
import { displayName, readText } from './input.js';

/** A solution to start from, in the problem's own digits. */
export async function loadSolution(
  path: string,
  problem: Problem,
  { signal, onWarning }: { signal: AbortSignal; onWarning: (message: string) => void },
): Promise<Assignment> {
  const name = displayName(path);
  const { assignment } = readSolution(await readText(path, signal), problem, { name });
  if (costOf(problem.formula, assignment) === undefined) {
    onWarning(`${name} breaks a hard clause, so it serves only as a place to begin.`);
  }
  return problem.decode(assignment);
}

/** A cycle is always saved as JSON, because its digits would hold for one encoding alone. */
export function isJsonSolution(path: string, kind: string | null): boolean {
  return /\.json$/i.test(path) || kind === 'hamiltonian';
}
