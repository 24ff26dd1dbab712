import { Budget, type Clauses, PincerError } from '@pincer/core';
import { clausesOf } from '@pincer/problems';
import { IncrementalMaxSat } from '@pincer/solver';
import { EXIT } from '../exit-status.js';
import { displayName, type InputOptions, loadProblem } from '../io/input.js';
import { interruption } from '../io/interrupt.js';
import { print, warn } from '../io/terminal.js';

export interface ConflictOptions extends InputOptions {
  readonly timeLimit?: number;
  readonly workLimit?: number;
  readonly output: 'text' | 'json';
}

type Clause = readonly number[];
type Status = keyof typeof HEADINGS;
type Conflict = { status: Status } & Required<Pick<Clauses, 'hard' | 'soft'>>;

const HEADINGS = {
  minimal: 'These clauses cannot all hold. Without any one of them, the rest can.',
  unsatisfiable: 'These clauses cannot all hold. The search stopped before the set was minimal.',
  satisfiable: 'There is no conflict: all the clauses can hold.',
  unknown: 'The search stopped before it found a conflict.',
};

/** A minimal part of `optional` that cannot hold beside `fixed`, as indices. */
async function narrow(fixed: readonly Clause[], optional: readonly Clause[], budget: Budget) {
  const solver = new IncrementalMaxSat({ hard: fixed, soft: optional.map((one) => [1, one]) });
  const limits = { timeLimit: budget.seconds, workLimit: budget.work, signal: budget.signal };
  const { sets, unfinished, isComplete, work } = await solver.unsatisfiableSets(1, limits);
  budget.charge(work);
  const indices: readonly number[] | null = sets[0] ?? unfinished;
  return { indices, isMinimal: sets.length > 0, isSatisfiable: isComplete && !indices };
}

/**
 * First a minimal set of soft clauses beside all the hard ones, and then the hard ones that they need. So
 * if the hard clauses have no solution, the conflict is among them alone.
 */
async function findConflict({ hard, soft }: Required<Clauses>, budget: Budget): Promise<Conflict> {
  // A clause of negative weight is one that the user would like to break.
  const wanted = soft.filter(([weight]) => weight > 0);
  const none = { indices: [], isMinimal: true, isSatisfiable: false };
  const clauseOf = ([, clause]: (typeof soft)[number]): Clause => clause;
  const first = wanted.length > 0 ? await narrow(hard, wanted.map(clauseOf), budget) : none;
  const nothing = (isSatisfiable: boolean): Conflict => {
    return { status: isSatisfiable ? 'satisfiable' : 'unknown', hard: [], soft: [] };
  };
  if (!first.indices) return nothing(first.isSatisfiable);
  const blamed = first.indices.map((index) => wanted[index]);
  const second = await narrow(blamed.map(clauseOf), hard, budget);
  if (!second.indices && first === none) return nothing(second.isSatisfiable);
  return {
    status: first.isMinimal && second.isMinimal ? 'minimal' : 'unsatisfiable',
    hard: second.indices?.map((index) => hard[index]) ?? hard,
    soft: blamed,
  };
}

function textOf({ status, hard, soft }: Conflict): string {
  const lines = [...hard.map((clause) => ['h', clause] as const), ...soft].map(([mark, clause]) =>
    [mark, ...clause, 0].join(' '),
  );
  return [`c ${HEADINGS[status]}`, ...lines].join('\n');
}

/** Written by hand, because JSON.stringify takes no bigint. */
function jsonOf({ status, hard, soft }: Conflict): string {
  const weighted = soft.map(([weight, clause]) => `{"weight":${weight},"clause":[${clause}]}`);
  return `{"status":"${status}","hard":${JSON.stringify(hard)},"soft":[${weighted}]}`;
}

export async function conflict(file: string, options: ConflictOptions): Promise<number> {
  const problem = await loadProblem(file, { ...options, onWarning: warn });
  const clauses = clausesOf(problem);
  if (!clauses) {
    const reason = `${displayName(file)} is read as ${problem.kind}`;
    throw new PincerError('usage', `conflict takes a file of clauses, and ${reason}.`);
  }
  const { timeLimit: seconds = Infinity, workLimit: work = Infinity } = options;
  const budget = new Budget({ seconds, work }, undefined, interruption());
  const found = await findConflict(clauses, budget);
  print(options.output === 'json' ? jsonOf(found) : textOf(found));
  return EXIT.answered;
}
