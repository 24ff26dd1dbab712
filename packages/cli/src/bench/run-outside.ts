import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Problem, Status } from '@pincer/core';
import { writeProblem } from '@pincer/problems';
import { check, failure } from './check.js';
import { type Ending, runChild } from './child.js';
import { isFigure } from './figures.js';
import type { Measurement } from './results-file.js';
import type { Trial } from './trial.js';

const STATUSES = new Map<string, Status>([
  ['OPTIMUM FOUND', 'optimal'],
  ['SATISFIABLE', 'feasible'],
  ['UNSATISFIABLE', 'infeasible'],
  ['UNKNOWN', 'unknown'],
]);

/** What a solver has printed in the MaxSAT Evaluation's protocol. */
class Transcript {
  status: Status | undefined;
  cost: string | null = null;
  values: string[] = [];
  private areValuesOver = false;

  read(line: string, isLate: boolean): void {
    const [, tag, rest = ''] = /^([osv])(?:\s+(.*))?$/.exec(line.trim()) ?? [];
    if (tag === 'v') {
      // A solver may print each solution that it finds. The last one counts.
      if (this.areValuesOver) this.values = [];
      this.values.push(line);
    }
    if (tag !== undefined) this.areValuesOver = tag !== 'v';
    if (tag === 'o' && isFigure(rest.split(/\s/)[0])) this.cost = rest.split(/\s/)[0];
    if (tag !== 's') return;
    const status = STATUSES.get(rest.toUpperCase());
    // A solution may arrive in the grace after the limit, but a proof may not.
    this.status = isLate && status !== 'feasible' ? 'unknown' : status;
  }
}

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

function measure({ problem }: Trial, transcript: Transcript, ending: Ending): Measurement {
  const { values, cost } = transcript;
  const { seconds, wasStopped, description } = ending;
  if (!wasStopped && transcript.status === undefined && values.length === 0) {
    return failure(`It gave no answer. ${description}`, seconds);
  }
  const { formula } = problem;
  // With no soft clauses, "satisfiable" is the whole answer.
  const isDecided =
    transcript.status === 'feasible' && !wasStopped && formula.hardCount === formula.clauseCount;
  return check(problem, {
    status: isDecided ? 'optimal' : (transcript.status ?? 'unknown'),
    objective: isPlainCost(problem) ? cost : null,
    bound: null,
    solution: values.length > 0 ? values.join('\n') : undefined,
    seconds,
  });
}

/** Runs another solver. Its arguments may hold {file}, {wcnf}, {seed} and {seconds}. */
export async function runOutside(command: readonly string[], trial: Trial): Promise<Measurement> {
  const { instance, problem, seed, timeLimit: limit = Infinity, signal } = trial;
  const needsCopy = command.some((word) => word.includes('{wcnf}'));
  const folder = needsCopy ? await mkdtemp(join(tmpdir(), 'pincer-bench-')) : undefined;
  try {
    const wcnf = folder && join(folder, 'problem.wcnf');
    if (wcnf) await writeFile(wcnf, writeProblem(problem, 'wcnf'));
    const values: Record<string, unknown> = { file: instance.path, wcnf, seed, seconds: limit };
    const words = command.map((word) =>
      word.replace(/\{(file|wcnf|seed|seconds)\}/g, (_, name) => String(values[name])),
    );
    const transcript = new Transcript();
    const onLine = (line: string, seconds: number): void => transcript.read(line, seconds > limit);
    return measure(trial, transcript, await runChild(words, { limit, signal, onLine }));
  } finally {
    if (folder) await rm(folder, { recursive: true, force: true });
  }
}
