import { PincerError } from '../errors.js';
import type { GlobalConstraint } from '../structure/globals.js';
import { linearCostOf } from '../structure/linear-cost.js';
import { ALWAYS, digitCountOf, type Structure } from '../structure/structure.js';
import { type Row, StructureBuilder } from '../structure/structure-builder.js';
import { ClauseList, MAX_VARIABLES, withRoom } from './clause-list.js';
import type { Formula } from './formula.js';
import { fromDimacs, literalOf, negate, variableOf } from './literal.js';
import { type Objective, PLAIN_COST } from './objective.js';

const SAFE_LIMIT = BigInt(Number.MAX_SAFE_INTEGER);
const WEIGHT_LIMIT = 2n ** 64n;

/**
 * Collects clauses into a `Formula`. It drops repeated literals, tautologies and weights of 0, and
 * moves the weight of an empty soft clause into the constant. A clause is copied, so one buffer
 * can serve for all: `length` says how much of it to read.
 */
export class FormulaBuilder {
  private readonly hard = new ClauseList();
  private readonly soft = new ClauseList();
  private readonly structure = new StructureBuilder();
  private weights: Float64Array = new Float64Array(16);
  /** The weights that a double cannot hold, by soft clause. */
  private hugeWeights: BigUint64Array | undefined;
  private declaredVariables = 0;
  private constant = 0n;
  private contradictory = false;

  constructor(variableCount = 0) {
    this.ensureVariables(variableCount);
  }

  get variableCount(): number {
    const { declaredVariables, hard, soft, structure } = this;
    return Math.max(
      declaredVariables,
      hard.variableCount,
      soft.variableCount,
      structure.variableCount,
    );
  }

  /** The soft clauses kept so far. */
  get softCount(): number {
    return this.soft.count;
  }

  ensureVariables(count: number): this {
    if (!Number.isInteger(count) || count < 0 || count > MAX_VARIABLES) {
      throw new PincerError(
        'input',
        `A formula has 0 to ${MAX_VARIABLES} variables, not ${count}.`,
      );
    }
    this.declaredVariables = Math.max(this.declaredVariables, count);
    return this;
  }

  /** Returns a variable that no clause has used so far. */
  addVariable(): number {
    this.ensureVariables(this.variableCount + 1);
    return this.declaredVariables - 1;
  }

  addHard(clause: ArrayLike<number>, length: number = clause.length): this {
    if (length === 0) this.contradictory = true;
    else this.hard.add(clause, length);
    return this;
  }

  addSoft(
    clause: ArrayLike<number>,
    weight: number | bigint,
    length: number = clause.length,
  ): this {
    checkWeight(weight);
    if (length === 0) return this.addConstant(weight);
    if (weight === 0 || weight === 0n) this.soft.noteVariables(clause, length);
    else if (this.soft.add(clause, length)) this.storeWeight(this.soft.count - 1, weight);
    return this;
  }

  /** Adds a cost that every assignment pays. */
  addConstant(cost: number | bigint): this {
    if (typeof cost === 'number' || cost < 0n) checkWeight(cost);
    this.constant += BigInt(cost);
    return this;
  }

  /** Returns the column of an integer from 0 to `range`, whose digits start at variable `first`. */
  addInteger(range: number, first: number = this.variableCount): number {
    this.structure.addInteger(range, first);
    return first;
  }

  /** The greatest value of a column. */
  rangeOf(column: number): number {
    return this.structure.rangeOf(column);
  }

  /** Adds up the terms of a repeated column, and drops a row that the ranges alone decide. */
  addRow(row: Row): this {
    const { guard = ALWAYS } = row;
    return this.structure.addRow(row)
      ? this
      : this.addHard(guard === ALWAYS ? [] : [negate(guard)]);
  }

  /** The constraint is kept as it is, so nothing may write to it afterwards. */
  addGlobal(constraint: GlobalConstraint): this {
    this.structure.addGlobal(constraint);
    return this;
  }

  /** Adds all of another formula's integers, rows and global constraints, on the same variables. */
  addStructure(structure: Structure | undefined): this {
    if (!structure) return this;
    const { ranges, rows, globals } = structure;
    for (let column = 0; column < ranges.length; column++) {
      if (ranges[column] > 1) this.addInteger(ranges[column], column);
    }
    rows.guards.forEach((guard, row) => {
      const columns = rows.columns.subarray(rows.starts[row], rows.starts[row + 1]);
      const values = rows.values.subarray(rows.starts[row], rows.starts[row + 1]);
      this.addRow({ columns, values, lower: rows.lower[row], upper: rows.upper[row], guard });
    });
    for (const constraint of globals) this.addGlobal(constraint);
    return this;
  }

  /**
   * Makes each unit of a column cost `weight`, by a soft unit clause on each digit. Costs are never
   * negative, so a negative weight also adds a constant, which it returns.
   */
  addCost(column: number, weight: number | bigint): bigint {
    const digits = digitCountOf(this.rangeOf(column));
    const size = BigInt(weight < 0 ? -weight : weight);
    for (let digit = 0; digit < digits; digit++) {
      this.addSoft([literalOf(column + digit, weight > 0)], size << BigInt(digit));
    }
    return weight < 0 ? (size << BigInt(digits)) - size : 0n;
  }

  build(objective: Partial<Objective> = {}): Formula {
    const { hard, soft, constant } = this;
    const clauseCount = hard.count + soft.count;
    const literals = new Int32Array(hard.literalCount + soft.literalCount);
    literals.set(hard.literals.subarray(0, hard.literalCount));
    literals.set(soft.literals.subarray(0, soft.literalCount), hard.literalCount);
    const starts = new Int32Array(clauseCount + 1);
    starts.set(hard.starts.subarray(0, hard.count));
    const softStart = hard.literalCount;
    for (let i = 0; i <= soft.count; i++) starts[hard.count + i] = softStart + soft.starts[i];
    const weights = new Float64Array(clauseCount).fill(Infinity, 0, hard.count);
    weights.set(this.weights.subarray(0, soft.count), hard.count);
    const softWeight = this.sumWeights();
    const structure = this.structure.build(this.variableCount);
    const formula: Formula = {
      variableCount: this.variableCount,
      clauseCount,
      hardCount: hard.count,
      starts,
      literals,
      weights,
      hugeWeights: softWeight + constant > SAFE_LIMIT ? this.listExactWeights() : undefined,
      softWeight,
      constant,
      contradictory: this.contradictory,
      objective: { ...PLAIN_COST, ...objective },
      ...(structure && { structure }),
    };
    if (structure) checkDigits(formula, structure);
    return formula;
  }

  private storeWeight(index: number, weight: number | bigint): void {
    if (index >= this.weights.length) this.weights = withRoom(this.weights, index + 1);
    this.weights[index] = Number(weight);
    if (typeof weight === 'number' || weight <= SAFE_LIMIT) return;
    if (!this.hugeWeights || index >= this.hugeWeights.length) {
      const larger = new BigUint64Array(this.weights.length);
      if (this.hugeWeights) larger.set(this.hugeWeights);
      this.hugeWeights = larger;
    }
    this.hugeWeights[index] = weight;
  }

  private weightAt(index: number): bigint {
    return this.hugeWeights?.[index] || BigInt(this.weights[index]);
  }

  private sumWeights(): bigint {
    let rough = 0;
    for (let i = 0; i < this.soft.count; i++) rough += this.weights[i];
    if (rough <= Number.MAX_SAFE_INTEGER) return BigInt(rough);
    let exact = 0n;
    for (let i = 0; i < this.soft.count; i++) exact += this.weightAt(i);
    return exact;
  }

  private listExactWeights(): BigUint64Array {
    const exact = new BigUint64Array(this.hard.count + this.soft.count);
    for (let i = 0; i < this.soft.count; i++) exact[this.hard.count + i] = this.weightAt(i);
    return exact;
  }
}

/** Engines never branch on an integer's digits, so only a linear cost may name them. */
function checkDigits(formula: Formula, { ranges }: Structure): void {
  const { starts, literals, hardCount, clauseCount } = formula;
  for (let clause = 0; clause < clauseCount; clause++) {
    if (clause >= hardCount && starts[clause + 1] - starts[clause] === 1) continue;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      const variable = variableOf(literals[i]);
      if (ranges[variable] === 1) continue;
      throw new PincerError('input', `A clause names variable ${variable}, an integer's digit.`);
    }
  }
  linearCostOf(formula);
}

function checkWeight(weight: number | bigint): void {
  const isValid =
    typeof weight === 'bigint'
      ? weight >= 0n && weight < WEIGHT_LIMIT
      : Number.isSafeInteger(weight) && weight >= 0;
  if (isValid) return;
  throw new PincerError(
    'input',
    `A weight is a whole number from 0 to 2^64 − 1 (a bigint from 2^53 up), not ${weight}.`,
  );
}

/** Clauses as files write them: variables count from 1, and a minus sign negates. */
export interface Clauses {
  readonly variableCount?: number;
  readonly hard?: readonly (readonly number[])[];
  readonly soft?: readonly (readonly [weight: number | bigint, clause: readonly number[]])[];
}

export function formulaOf({ variableCount, hard = [], soft = [] }: Clauses): Formula {
  const builder = new FormulaBuilder(variableCount);
  for (const clause of hard) builder.addHard(clause.map(checkedLiteral));
  for (const [weight, clause] of soft) builder.addSoft(clause.map(checkedLiteral), weight);
  return builder.build();
}

function checkedLiteral(signed: number): number {
  if (Number.isInteger(signed) && signed !== 0 && Math.abs(signed) <= MAX_VARIABLES) {
    return fromDimacs(signed);
  }
  throw new PincerError(
    'input',
    `A literal is a variable from 1 to ${MAX_VARIABLES}, or its negative, not ${signed}.`,
  );
}
