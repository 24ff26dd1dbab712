import { encodeFormula } from '@pincer/constraints';
import {
  completeTaskNow,
  exactWeight,
  type Formula,
  isPincerError,
  PincerError,
  type Problem,
  toDimacs,
} from '@pincer/core';
import { AwkwardClauses, type ExactClauses } from '../clauses/exact-clauses.js';
import { objectiveNote } from '../clauses/objective-note.js';
import { needsClosingTautology } from '../clauses/places.js';
import { originOf } from '../origin.js';
import { add, formatWeight, magnitude, type Weight, weightOf } from '../weight.js';

export type ClauseForm = 'wcnf' | 'wcnf-old' | 'cnf' | 'sat';

/** Clauses to write. Each weight of `plain` stands for `scale` ÷ 10^`decimals` of itself. */
interface Listing extends ExactClauses {
  readonly scale: bigint;
  readonly decimals: number;
}

export function refuse(format: string, reason: string): never {
  throw new PincerError('usage', `Cannot write ${format}: ${reason}.`);
}

export function isRounded(problem: Problem): boolean {
  return problem.formula.objective.slack !== 0n || originOf(problem).isRounded === true;
}

/** The formula with its rows and other constraints written as clauses, on further variables. */
export function clausesOf(formula: Formula, form: string): Formula {
  try {
    return completeTaskNow(encodeFormula(formula))?.formula ?? formula;
  } catch (error) {
    if (isPincerError(error, 'input')) refuse(form, error.message);
    throw error;
  }
}

function listingOf(problem: Problem, form: ClauseForm): Listing {
  const { clauses } = originOf(problem);
  if (clauses) return { ...clauses, scale: 1n, decimals: 0 };
  const { sense, offset, scale, decimals } = problem.formula.objective;
  if (isRounded(problem)) refuse(form, 'the weights of this problem were rounded');
  const awkward = new AwkwardClauses();
  return {
    plain: clausesOf(problem.formula, form),
    awkward,
    sense,
    offset: weightOf(offset, decimals),
    scale,
    decimals,
  };
}

function spell(literals: Int32Array, start = 0, end: number = literals.length): string {
  let text = '';
  for (let i = start; i < end; i++) text += `${toDimacs(literals[i])} `;
  return `${text}0\n`;
}

function spellClause({ literals, starts }: Formula, clause: number): string {
  return spell(literals, starts[clause], starts[clause + 1]);
}

/** `hardMark` and `mark` give what comes before the literals of a hard clause and a soft one. */
function* clauseLines(
  { plain, awkward, scale, decimals }: Listing,
  hardMark: string,
  mark: (weight: Weight) => string,
): Generator<string> {
  const scaled = (weight: bigint): Weight => weightOf(weight * scale, decimals);
  const isSimple = scale === 1n && decimals === 0 && !plain.hugeWeights;
  if (plain.contradictory) yield `${hardMark}0\n`;
  for (let clause = 0; clause < plain.hardCount; clause++)
    yield hardMark + spellClause(plain, clause);
  for (let clause = plain.hardCount; clause < plain.clauseCount; clause++) {
    const weight = isSimple ? plain.weights[clause] : scaled(exactWeight(plain, clause));
    yield mark(weight) + spellClause(plain, clause);
  }
  for (const [index, weight] of awkward.weights.entries()) {
    yield mark(weight) + spell(awkward.clauseAt(index));
  }
  if (plain.constant > 0n) yield `${mark(scaled(plain.constant))}0\n`;
}

function countClauses({ plain, awkward }: Listing): { hard: number; soft: number } {
  return {
    hard: plain.hardCount + (plain.contradictory ? 1 : 0),
    soft:
      plain.clauseCount - plain.hardCount + awkward.weights.length + (plain.constant > 0n ? 1 : 0),
  };
}

const weightMark = (weight: Weight): string => `${formatWeight(weight)} `;

function* newWcnf(listing: Listing): Generator<string> {
  const { variableCount } = listing.plain;
  yield objectiveNote(listing);
  yield* clauseLines(listing, 'h ', weightMark);
  if (needsClosingTautology(listing.plain)) yield `h ${variableCount} -${variableCount} 0\n`;
}

function* oldWcnf(listing: Listing): Generator<string> {
  const { plain, awkward, scale, decimals } = listing;
  const { hard, soft } = countClauses(listing);
  let top = add(1, weightOf((plain.softWeight + plain.constant) * scale, decimals));
  // Other solvers take a hard clause for a heavy one, so `top` must outweigh rewards as well.
  for (const weight of awkward.weights) top = add(top, magnitude(weight));
  yield objectiveNote(listing);
  yield `p wcnf ${plain.variableCount} ${hard + soft} ${formatWeight(top)}\n`;
  yield* clauseLines(listing, weightMark(top), weightMark);
}

function* cnf(listing: Listing): Generator<string> {
  const { plain } = listing;
  const { hard } = countClauses(listing);
  const emptyCount = Number(plain.constant);
  yield objectiveNote(listing);
  if (hard > 0) yield 'c Every clause is hard: read this file with --format sat.\n';
  yield `p cnf ${plain.variableCount} ${hard + plain.clauseCount - plain.hardCount + emptyCount}\n`;
  yield* clauseLines(listing, '', () => '');
  for (let copy = 1; copy < emptyCount; copy++) yield '0\n';
}

/** The constant is written as that many empty clauses. */
const MOST_EMPTY_CLAUSES = 1_000_000n;

function isUnweighted({ plain, awkward, scale, decimals }: Listing): boolean {
  return (
    awkward.weights.length === 0 &&
    weightOf(scale, decimals) === 1 &&
    plain.constant <= MOST_EMPTY_CLAUSES &&
    plain.softWeight === BigInt(plain.clauseCount - plain.hardCount)
  );
}

export function writeClauses(problem: Problem, form: ClauseForm): Iterable<string> {
  const listing = listingOf(problem, form);
  if (form === 'wcnf') return newWcnf(listing);
  if (form === 'wcnf-old') return oldWcnf(listing);
  const { hard, soft } = countClauses(listing);
  if (form === 'sat' && soft > 0)
    refuse(form, 'it would make the soft clauses hard. Use cnf or wcnf');
  if (form === 'cnf' && hard > 0 && problem.kind !== 'hamiltonian') {
    refuse(form, `it would make the hard clauses soft. Use ${soft > 0 ? 'wcnf' : 'sat or wcnf'}`);
  }
  if (!isUnweighted(listing)) refuse(form, 'it has no place for weights. Use wcnf');
  return cnf(listing);
}
