import { costOf, formatDecimal, objectiveAt } from '@pincer/core';
import { expect } from 'vitest';
import { readProblem } from '../src/index.js';

export function* allDigits(size) {
  for (let mask = 0; mask < 2 ** size; mask++) {
    yield Uint8Array.from({ length: size }, (_, i) => (mask >> i) & 1);
  }
}

/** The objective of the user's digits in full, or null where a hard clause breaks. */
export function valueAt(problem, digits) {
  const assignment = problem.encode(Uint8Array.from(digits));
  const cost = costOf(problem.formula, assignment);
  if (cost === undefined) return null;
  return formatDecimal(
    problem.objectiveOf?.(assignment) ?? objectiveAt(problem.formula.objective, cost),
  );
}

/** Two problems are the same when their tables are. Variable 1 changes fastest. */
export function tableOf(problem) {
  return Array.from(allDigits(problem.size), (digits) => valueAt(problem, digits));
}

export async function readWarned(source, options = {}) {
  const warnings = [];
  const problem = await readProblem(source, {
    name: 'f',
    ...options,
    onWarning: (text) => warnings.push(text),
  });
  return { problem, warnings };
}

export async function readTable(source, options = {}) {
  return tableOf(await readProblem(source, { name: 'f', ...options }))
    .map(String)
    .join(' ');
}

export function inputError(pattern) {
  return { name: 'PincerError', code: 'input', message: expect.stringMatching(pattern) };
}

export async function* inPieces(bytes, size) {
  for (let start = 0; start < bytes.length; start += size)
    yield bytes.subarray(start, start + size);
}
