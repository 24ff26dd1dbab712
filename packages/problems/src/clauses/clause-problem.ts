import {
  type Assignment,
  clauseAt,
  exactWeight,
  type Formula,
  FormulaBuilder,
  literalOf,
  negate,
  type Task,
} from '@pincer/core';
import { isPause } from '../input/pause.js';
import type { TracedProblem } from '../origin.js';
import { decimalsOf, powerOfTen, unitsOf } from '../weight.js';
import { type ExactClauses, satisfies } from './exact-clauses.js';
import { chooseScale, exactObjective, type Scale, toleranceOf } from './scale.js';

/** Spelling out a rewarded clause takes literals in the square of its length. */
const LONGEST_SPELLED_OUT = 4;

interface Reduction {
  readonly formula: Formula;
  /** The scale, if weights were rounded to it. */
  readonly rounding?: Scale;
  /** For each variable after the user's own, the clause whose truth it holds. */
  readonly definitions: readonly Int32Array[];
}

/** Makes `weight` the cost of satisfying the clause. Returns whether that took a new variable. */
function chargeWhenTrue(builder: FormulaBuilder, clause: Int32Array, weight: bigint): boolean {
  if (clause.length <= LONGEST_SPELLED_OUT) {
    // A true clause has exactly one first true literal, and clause i is false when that is i.
    for (let i = 0; i < clause.length; i++) {
      builder.addSoft([...clause.subarray(0, i), negate(clause[i])], weight);
    }
    return false;
  }
  const holds = literalOf(builder.addVariable());
  for (const literal of clause) builder.addHard([negate(literal), holds]);
  builder.addHard([...clause, negate(holds)]).addSoft([negate(holds)], weight);
  return true;
}

/**
 * Every weight is made positive first and only then rounded, downwards. So no assignment costs
 * less in truth than in the formula, and a bound on the formula holds as it stands.
 */
function* rescale(clauses: ExactClauses): Task<Reduction> {
  const { plain, awkward, sense } = clauses;
  const scale = yield* chooseScale(clauses);
  const { decimals, unit } = scale;
  const factor = powerOfTen(decimals);
  const builder = new FormulaBuilder(plain.variableCount);
  if (plain.contradictory) builder.addHard([]);
  builder.addConstant((plain.constant * factor) / unit);
  for (let index = 0; index < plain.clauseCount; index++) {
    const clause = clauseAt(plain, index);
    if (index < plain.hardCount) builder.addHard(clause);
    else builder.addSoft(clause, (exactWeight(plain, index) * factor) / unit);
    if (isPause(index)) yield 0;
  }
  const definitions: Int32Array[] = [];
  let rewards = 0n;
  for (const [index, units] of scale.units.entries()) {
    const clause = awkward.clauseAt(index);
    if (units > 0n) {
      builder.addSoft(clause, units / unit);
    } else {
      // To pay −w when false is to pay −w always, and w when true.
      rewards -= units;
      if (chargeWhenTrue(builder, clause, -units / unit)) definitions.push(clause);
    }
    if (isPause(index)) yield 0;
  }
  const offset = unitsOf(clauses.offset, decimals) + (sense === 'minimize' ? -rewards : rewards);
  const formula = builder.build({ sense, scale: unit, offset, decimals });
  return { formula, rounding: scale.isExact ? undefined : scale, definitions };
}

function* reduce(clauses: ExactClauses): Task<Reduction> {
  const { plain, awkward, sense, offset } = clauses;
  if (awkward.weights.length > 0) return yield* rescale(clauses);
  const decimals = decimalsOf(offset);
  const scale = powerOfTen(decimals);
  const objective = { sense, scale, offset: unitsOf(offset, decimals), decimals, slack: 0n };
  return { formula: { ...plain, objective }, definitions: [] };
}

export function* clauseProblem(clauses: ExactClauses): Task<TracedProblem> {
  const { formula, rounding, definitions } = yield* reduce(clauses);
  const size = clauses.plain.variableCount;
  const extend = (digits: Assignment): Assignment => {
    const assignment = new Uint8Array(formula.variableCount);
    assignment.set(digits);
    for (const [index, clause] of definitions.entries()) {
      assignment[size + index] = satisfies(digits, clause) ? 1 : 0;
    }
    return assignment;
  };
  return {
    kind: 'maxsat',
    formula,
    size,
    origin: { clauses },
    decode: (assignment) => (definitions.length > 0 ? assignment.slice(0, size) : assignment),
    encode: (digits) => (definitions.length > 0 ? extend(digits) : digits),
    objectiveOf: rounding && ((assignment) => exactObjective(clauses, rounding, assignment)),
    tolerance: rounding && toleranceOf(clauses),
  };
}
