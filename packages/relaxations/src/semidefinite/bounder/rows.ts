import type { CostMatrix } from '../cost-matrix.js';

/** The variables that a dense matrix covers. The last member stands for true. */
export interface Rows {
  readonly members: Int32Array;
  /** The row of each member, and −1 for any other variable. */
  readonly rowOf: Int32Array;
}

export function rowsOf({ size, starts }: CostMatrix): Rows {
  const rowOf = new Int32Array(size).fill(-1);
  const members: number[] = [];
  for (let variable = 0; variable < size; variable++) {
    const isUsed = variable === size - 1 || starts[variable + 1] > starts[variable];
    if (isUsed) rowOf[variable] = members.push(variable) - 1;
  }
  return { members: Int32Array.from(members), rowOf };
}
