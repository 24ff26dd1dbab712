import {
  type Assignment,
  type Formula,
  isNegated,
  type Meter,
  type Task,
  variableOf,
} from '@pincer/core';

/** A bucket is summed in blocks that differ in this many variables, and that fit the fastest cache. */
const BLOCK_BITS = 10;

/** A cost for each assignment to the scope. Bit k of an index is the value of the scope's variable k. */
export interface Table {
  readonly scope: readonly number[];
  readonly costs: Float64Array;
}

/** For each assignment to `bits`, the sum of the strides of those that are set. */
function offsetsOf(strides: Int32Array): Int32Array {
  const offsets = new Int32Array(1 << strides.length);
  for (const [bit, stride] of strides.entries()) {
    for (let i = 0; i < 1 << bit; i++) offsets[(1 << bit) + i] = offsets[i] + stride;
  }
  return offsets;
}

function addTable(
  sums: Float64Array,
  costs: Float64Array,
  offsets: Int32Array,
  base: number,
): void {
  for (let i = 0; i < sums.length; i++) sums[i] += costs[base + offsets[i]];
}

/** Adds the weight wherever the bits outside `free` are those of `fixed`. */
function addToCube(sums: Float64Array, fixed: number, free: number, weight: number): void {
  for (let bits = free; bits > 0; bits = (bits - 1) & free) sums[fixed | bits] += weight;
  sums[fixed] += weight;
}

/** The clauses and tables in which a variable is the first to go. */
export class Bucket {
  readonly clauses: number[] = [];
  readonly tables: Table[] = [];
  /** A bit for each assignment to the scope: the variable's best value. */
  private choices = new Uint8Array(0);

  constructor(
    private readonly variable: number,
    private readonly scope: readonly number[],
  ) {}

  /** The least sum over the variable's two values, for each assignment to the scope. */
  *eliminate(formula: Formula, meter: Meter): Task<Table> {
    const { scope } = this;
    // The variable itself is bit 0 of a sum's index.
    const variables = [this.variable, ...scope];
    const lowBits = Math.min(variables.length, BLOCK_BITS);
    const sums = new Float64Array(1 << lowBits);
    const tables = this.tables.splice(0).map((table) => {
      const strides = Int32Array.from(variables, (one) =>
        table.scope.includes(one) ? 1 << table.scope.indexOf(one) : 0,
      );
      return {
        ...table,
        low: offsetsOf(strides.subarray(0, lowBits)),
        high: offsetsOf(strides.subarray(lowBits)),
      };
    });
    const cubes = this.cubesOf(formula, variables);
    const costs = new Float64Array(2 ** scope.length);
    this.choices = new Uint8Array((costs.length + 7) >> 3);
    meter.add(200 + 50 * this.clauses.length + tables.length * (200 + sums.length));
    for (let block = 0; block < 1 << (variables.length - lowBits); block++) {
      sums.fill(0);
      for (const { costs, low, high } of tables) addTable(sums, costs, low, high[block]);
      meter.add(this.addClauses(sums, cubes, block << lowBits, formula.weights));
      this.keepLeast(sums, costs, block << (lowBits - 1));
      if (meter.add(((2 + tables.length) * sums.length) >> 1)) yield meter.take();
    }
    return { scope, costs };
  }

  /** Sets the variable, once its scope is set. */
  choose(assignment: Assignment): void {
    const index = this.scope.reduce((bits, one, bit) => bits | (assignment[one] << bit), 0);
    assignment[this.variable] = (this.choices[index >> 3] >> (index & 7)) & 1;
  }

  /** For each clause, the bits of its variables, and then their values where it is false. */
  private cubesOf({ starts, literals }: Formula, variables: readonly number[]): Int32Array {
    const cubes = new Int32Array(2 * this.clauses.length);
    for (const [k, clause] of this.clauses.entries()) {
      for (let i = starts[clause]; i < starts[clause + 1]; i++) {
        const bit = 1 << variables.indexOf(variableOf(literals[i]));
        cubes[2 * k] |= bit;
        if (isNegated(literals[i])) cubes[2 * k + 1] |= bit;
      }
    }
    return cubes;
  }

  /** Returns the work. */
  private addClauses(
    sums: Float64Array,
    cubes: Int32Array,
    first: number,
    weights: Float64Array,
  ): number {
    const low = sums.length - 1;
    let work = this.clauses.length;
    for (let k = 0; k < this.clauses.length; k++) {
      const bits = cubes[2 * k];
      const values = cubes[2 * k + 1];
      if ((first & bits) !== (values & ~low)) continue;
      addToCube(sums, values & low, low & ~bits, weights[this.clauses[k]]);
      work += sums.length >> 3;
    }
    return work;
  }

  private keepLeast(sums: Float64Array, costs: Float64Array, first: number): void {
    const { choices } = this;
    for (let i = 0, index = first; i < sums.length; i += 2, index++) {
      const choice = +(sums[i + 1] < sums[i]);
      costs[index] = sums[i + choice];
      choices[index >> 3] |= choice << (index & 7);
    }
  }
}
