import { existsSync } from 'node:fs';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatDecimal, isPincerError, objectiveAt, type Problem } from '@pincer/core';
import { readSolution, writeProblem } from '@pincer/problems';
import { loadProblem, readText } from '../io/input.js';
import { digitsOf } from '../solve/answer.js';
import { check, failure } from './check.js';
import { type Ending, runChild } from './child.js';
import { COPIES, fill, hasPlaceholder } from './placeholders.js';
import type { Measurement } from './results-file.js';
import { Transcript } from './transcript.js';
import type { Trial } from './trial.js';

/** For a cut, an energy or rescaled weights, a MaxSAT solver's cost is not the objective. */
function isPlainCost({ kind, formula: { objective }, objectiveOf }: Problem): boolean {
  return (
    kind === 'maxsat' &&
    !objectiveOf &&
    objective.sense === 'minimize' &&
    objective.offset === 0n &&
    objective.decimals === 0
  );
}

function hasNoObjective({ formula }: Problem): boolean {
  return formula.hardCount === formula.clauseCount;
}

/** A copy holds the formula's variables, and then those of any encoding. Users' digits may differ. */
async function inOwnDigits(solution: string, problem: Problem, copyPath: string): Promise<string> {
  const copy = await loadProblem(copyPath, {});
  const values = copy.decode(readSolution(solution, copy).assignment);
  return `v ${digitsOf(problem.decode(values.subarray(0, problem.formula.variableCount)))}`;
}

async function measure(
  problem: Problem,
  { status, values, cost, trace }: Transcript,
  { seconds, wasStopped, description }: Ending,
  copyPath: string | undefined,
): Promise<Measurement> {
  if (!wasStopped && status === undefined && values.length === 0) {
    return failure(`It gave no answer. ${description}`, seconds);
  }
  // With no soft clauses, "satisfiable" is the whole answer.
  const isDecided = status === 'feasible' && !wasStopped && hasNoObjective(problem);
  let solution = values.length > 0 ? values.join('\n') : undefined;
  if (isDecided && solution === undefined) {
    const { objective: terms, constant } = problem.formula;
    const objective = formatDecimal(objectiveAt(terms, constant));
    const { sense } = terms;
    return { status: 'optimal', sense, objective, bound: objective, seconds, unchecked: true };
  }
  if (solution && copyPath && problem.kind !== 'maxsat') {
    try {
      solution = await inOwnDigits(solution, problem, copyPath);
    } catch (error) {
      if (!isPincerError(error, 'input')) throw error;
      return failure(`Its solution cannot be read: ${error.message}`, seconds);
    }
  }
  return check(problem, {
    status: isDecided ? 'optimal' : (status ?? 'unknown'),
    objective: isPlainCost(problem) ? cost : null,
    bound: null,
    solution,
    seconds,
    trace: trace.points,
  });
}

async function runIn(
  folder: string,
  command: readonly string[],
  trial: Trial,
): Promise<Measurement> {
  const { instance, problem, seed, timeLimit: limit = Infinity, signal } = trial;
  const result = join(folder, 'result');
  const values = new Map(
    Object.entries({ file: instance.path, result, seed: `${seed}`, seconds: `${limit}` }),
  );
  let copyPath: string | undefined;
  for (const [placeholder, { format, name }] of COPIES) {
    if (!hasPlaceholder(command, placeholder)) continue;
    copyPath = join(folder, name);
    values.set(placeholder, copyPath);
    try {
      await writeFile(copyPath, writeProblem(problem, format));
    } catch (error) {
      if (!isPincerError(error)) throw error;
      return failure(`{${placeholder}} cannot hold this problem. ${error.message}`, 0);
    }
  }
  const words = command.map((word) => fill(word, values));
  const transcript = new Transcript(limit);
  const onLine = (line: string, seconds: number): void => transcript.read(line, seconds);
  const ending = await runChild(words, { limit, signal, onLine });
  transcript.end(ending);
  if (existsSync(result)) transcript.readResult(await readText(result));
  return measure(problem, transcript, ending, copyPath);
}

/** Runs another solver, with its placeholders filled in. */
export async function runOutside(command: readonly string[], trial: Trial): Promise<Measurement> {
  const folder = await mkdtemp(join(tmpdir(), 'pincer-bench-'));
  try {
    return await runIn(folder, command, trial);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
