/** Pairs of a column and its coefficient. */
export type Terms = [column: number, value: number][];

export interface Row {
  readonly terms: Terms;
  readonly lower: number;
  readonly upper: number;
}

export interface Program {
  readonly costs: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  rows: Row[];
}

/** Minimise costs·x over x ≥ 0, where the terms of each row sum to at least its `least`. */
export interface StandardForm {
  readonly costs: readonly number[];
  readonly rows: readonly { readonly terms: Terms; readonly least: number }[];
}

export interface Translation {
  readonly form: StandardForm;
  /** From a solution of the form to the program's values. */
  valuesOf(solution: readonly number[]): Float64Array;
  /** From a solution of the form's dual to the duals of the program's rows. */
  dualsOf(solution: readonly number[]): Float64Array;
}

function negated(terms: Terms): Terms {
  return terms.map(([column, value]) => [column, -value]);
}

export function sumOf(terms: Terms, values: ArrayLike<number>): number {
  return terms.reduce((sum, [column, value]) => sum + value * values[column], 0);
}

/** Writes each column as its origin plus a signed sum of columns that are at least 0. */
export function toStandardForm(program: Program): Translation {
  const costs: number[] = [];
  const rows: { terms: Terms; least: number }[] = [];
  const origins = new Float64Array(program.costs.length);
  const parts = Array.from(program.costs, (cost, column): Terms => {
    const lower = program.lower[column];
    const upper = program.upper[column];
    const part = (sign: number): Terms[number] => [costs.push(sign * cost) - 1, sign];
    if (lower === -Infinity && upper === Infinity) return [part(1), part(-1)];
    origins[column] = lower === -Infinity ? upper : lower;
    if (lower === upper) return [];
    const terms = [part(lower === -Infinity ? -1 : 1)];
    if (upper - lower < Infinity) rows.push({ terms: negated(terms), least: lower - upper });
    return terms;
  });
  const sides = program.rows.map(({ terms: given, lower, upper }) => {
    const shift = sumOf(given, origins);
    const terms = given.flatMap(
      ([column, value]): Terms => parts[column].map(([part, sign]) => [part, sign * value]),
    );
    const own: Terms = [];
    if (lower > -Infinity) own.push([rows.push({ terms, least: lower - shift }) - 1, 1]);
    if (upper < Infinity) {
      own.push([rows.push({ terms: negated(terms), least: shift - upper }) - 1, -1]);
    }
    return own;
  });
  return {
    form: { costs, rows },
    valuesOf: (solution) => origins.map((origin, i) => origin + sumOf(parts[i], solution)),
    dualsOf: (solution) => Float64Array.from(sides, (own) => sumOf(own, solution)),
  };
}

/** The dual, itself in standard form. Its optimum is the negative of the form's. */
export function dualOf(form: StandardForm): StandardForm {
  const rows = form.costs.map((cost) => ({ terms: [] as Terms, least: -cost }));
  form.rows.forEach(({ terms }, row) => {
    for (const [column, value] of terms) rows[column].terms.push([row, -value]);
  });
  return { costs: form.rows.map(({ least }) => -least), rows };
}
