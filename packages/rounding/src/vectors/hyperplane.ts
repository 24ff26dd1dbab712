import {
  type Assignment,
  type Context,
  type Formula,
  inUserTerms,
  isSatisfied,
  isSpent,
  literalOf,
  PincerError,
  type Random,
  type Relaxed,
  shapeOf,
  type Task,
  type Vectors,
} from '@pincer/core';
import { eachIndex } from '../each-index.js';
import { chanceOfFalse } from './expected-cost.js';

interface Trial {
  readonly assignment: Assignment;
  broken: number;
  cost: number;
}

/** Gaussian coordinates, two at a time by the Box-Muller method, favour no direction. */
function drawNormal(rank: number, random: Random): Float64Array {
  const normal = new Float64Array(rank + 1);
  for (let k = 0; k < rank; k += 2) {
    const radius = Math.sqrt(-2 * Math.log(1 - random.float()));
    const angle = 2 * Math.PI * random.float();
    normal[k] = radius * Math.cos(angle);
    normal[k + 1] = radius * Math.sin(angle);
  }
  return normal;
}

function* cutOnce({ formula, random }: Context, { vectors, rank }: Vectors): Task<Trial> {
  const { variableCount, clauseCount, hardCount, weights, literals } = formula;
  const normal = drawNormal(rank, random);
  const isAbove = (index: number): boolean => {
    let height = 0;
    for (let k = 0; k < rank; k++) height += normal[k] * vectors[index * rank + k];
    return height >= 0;
  };
  const trueSide = isAbove(variableCount);
  const assignment = new Uint8Array(variableCount);
  const trial = { assignment, broken: 0, cost: Number(formula.constant) };
  yield* eachIndex(variableCount, rank / 4, (variable) => {
    assignment[variable] = isAbove(variable) === trueSide ? 1 : 0;
  });
  yield* eachIndex(clauseCount, literals.length / clauseCount, (clause) => {
    if (isSatisfied(formula, clause, assignment)) return;
    if (clause < hardCount) trial.broken++;
    else trial.cost += weights[clause];
  });
  return trial;
}

function* expectedCost(formula: Formula, relaxed: Vectors): Task<number> {
  const falsehood = literalOf(formula.variableCount, true);
  let cost = Number(formula.constant);
  yield* eachIndex(formula.clauseCount - formula.hardCount, relaxed.rank, (index) => {
    const clause = formula.hardCount + index;
    cost += formula.weights[clause] * chanceOfFalse(formula, clause, relaxed, falsehood);
  });
  return cost;
}

export function checkedVectors(name: string, formula: Formula, relaxed: Relaxed): Vectors {
  const { rank, vectors } = relaxed as Vectors;
  const count = formula.variableCount + 1;
  if (rank >= 1 && vectors.length === count * rank) return relaxed as Vectors;
  throw new PincerError(
    'usage',
    `${name} needs ${count} vectors, one for each variable and one for true, ` +
      `but was handed ${vectors.length} numbers at rank ${rank}.`,
  );
}

export function* bestCut(context: Context, vectors: Vectors, mostTrials: number): Task<Assignment> {
  const { formula } = context;
  // The chance for a longer clause has no closed form.
  if (shapeOf(formula).longestSoft <= 2 && !isSpent(context.remaining)) {
    const cost = yield* expectedCost(formula, vectors);
    context.note({ expected: inUserTerms(formula.objective, cost) });
  }
  let best: Trial | undefined;
  let total = 0;
  let trials = 0;
  do {
    const trial = yield* cutOnce(context, vectors);
    total += trial.cost;
    trials++;
    context.note({ trials, mean: inUserTerms(formula.objective, total / trials) });
    if (best && (trial.broken - best.broken || trial.cost - best.cost) >= 0) continue;
    best = trial;
    if (trial.broken === 0) context.offer(trial.assignment);
  } while (trials < mostTrials && !isSpent(context.remaining));
  return (best as Trial).assignment;
}
