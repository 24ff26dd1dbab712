import {
  Budget,
  clauseAt,
  exactWeight,
  FormulaBuilder,
  literalOf,
  negate,
  PincerError,
  type Problem,
} from '@pincer/core';
import { clausesOf } from '@pincer/problems';
import { type SolveOptions, solve } from '@pincer/solver';
import { type Answer, type BrokenClause, digitsOf, type Ranked } from './answer.js';

export interface ExtraOptions {
  readonly best?: number;
  readonly broken?: boolean;
  readonly output: string;
}

/** In these kinds, the user's digits are the formula's first variables. */
const RANKABLE = ['maxsat', 'pseudo-boolean', 'maxcut', 'dicut', 'qubo', 'ising'];

export function checkExtras({ kind }: Problem, { best, broken, output }: ExtraOptions): void {
  const refuse = (message: string): never => {
    throw new PincerError('usage', message);
  };
  if ((best || broken) && output === 'competition') {
    refuse('Competition output has no place for --best or --broken. Use --output json.');
  }
  if (best && !RANKABLE.includes(kind)) {
    refuse(`--best takes a problem of kind ${RANKABLE.join(', ')}, and this one is ${kind}.`);
  }
  if (broken && kind !== 'maxsat') refuse(`--broken takes a file of clauses, and this is ${kind}.`);
}

/** The problem without these solutions. A cut with its sides swapped is the same cut. */
function excluding(problem: Problem, solutions: readonly Ranked[]): Problem {
  const { formula: old } = problem;
  const builder = new FormulaBuilder(old.variableCount).addStructure(old.structure);
  for (let index = 0; index < old.clauseCount; index++) {
    if (index < old.hardCount) builder.addHard(clauseAt(old, index));
    else builder.addSoft(clauseAt(old, index), exactWeight(old, index));
  }
  for (const { assignment } of solutions) {
    const differs = Array.from(assignment ?? '', (digit, i) => literalOf(i, digit === '1'));
    builder.addHard(differs);
    if (problem.kind === 'maxcut') builder.addHard(differs.map(negate));
  }
  const formula = builder.addConstant(old.constant).build(old.objective);
  return { ...problem, formula };
}

/** Solves again without the solutions so far, for as long as each is proved to be the next best. */
async function rank(problem: Problem, first: Answer, count: number, settings: SolveOptions) {
  const { timeLimit = Infinity, workLimit = Infinity } = settings;
  const seconds = timeLimit - (first.seconds - first.readSeconds);
  const budget = new Budget({ seconds, work: workLimit - first.work });
  const solutions: Ranked[] = [];
  let { status, objective, assignment, stoppedBy } = first;
  for (;;) {
    if (assignment !== null) solutions.push({ status, objective, assignment });
    if (status !== 'optimal') return { solutions, listEndedBy: stoppedBy };
    if (solutions.length === count) return { solutions, listEndedBy: 'count' as const };
    const result = await solve(excluding(problem, solutions), {
      ...settings,
      start: undefined,
      timeLimit: settings.timeLimit && budget.seconds,
      workLimit: settings.workLimit && budget.work,
    });
    budget.charge(result.work);
    ({ status, stoppedBy } = result);
    objective = result.exact.objective;
    assignment = result.assignment && digitsOf(result.assignment);
  }
}

function brokenFinder(problem: Problem): <One extends Ranked>(one: One) => One {
  const soft = clausesOf(problem)?.soft ?? [];
  return (one) => {
    const { assignment } = one;
    if (assignment === null) return one;
    const isTrue = (signed: number): boolean =>
      (assignment[Math.abs(signed) - 1] === '1') === signed > 0;
    const broken = soft
      .filter(([, clause]) => !clause.some(isTrue))
      .map(([weight, clause]): BrokenClause => ({ weight: `${weight}`, clause }));
    return { ...one, broken };
  };
}

/** Adds what `--best` and `--broken` ask for. `settings` are those of the answer's own run. */
export async function withExtras(
  problem: Problem,
  answer: Answer,
  { best, broken }: ExtraOptions,
  settings: SolveOptions,
): Promise<Answer> {
  const addBroken = broken ? brokenFinder(problem) : <One>(one: One): One => one;
  if (!best) return addBroken(answer);
  const { solutions, listEndedBy } = await rank(problem, answer, best, settings);
  return { ...addBroken(answer), solutions: solutions.map(addBroken), listEndedBy };
}
