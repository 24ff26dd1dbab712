import { type StandardForm, sumOf } from './standard-form.js';

interface LibraryModel {
  readonly messages: string[];
  readonly tableau: { pivot(row: number, column: number): void };
  loadJson(model: object): LibraryModel;
}

/** The part of javascript-lp-solver that we use. */
export interface Library {
  Model: new (precision: number) => LibraryModel;
  Solve(
    model: LibraryModel,
  ): { feasible: boolean; bounded: boolean } & Record<string, number | undefined>;
}

/** Is told the work of each pivot, and says whether it may be done. */
export type MayPivot = (work: number) => boolean;

export type Outcome = readonly number[] | 'infeasible' | 'unbounded' | 'stopped';

const PRECISION = 1e-9;
const SCALED_BITS = 14;
export const TOLERANCE = 1e-6;
/** A solve with this many pivots for each row and column is taken to be cycling. */
const MOST_PIVOTS = 30;
const STOP = Symbol('stop');

export async function loadLibrary(): Promise<Library> {
  const loaded = (await import('javascript-lp-solver')) as unknown as { default: Library };
  return loaded.default;
}

/**
 * The library compares, and rounds its answers, to an absolute precision. Numbers are scaled to
 * where that is small beside them, yet well above the error of their arithmetic.
 */
function scaleOf(numbers: readonly number[]): number {
  const largest = numbers.reduce((most, number) => Math.max(most, Math.abs(number)), 0);
  return 2 ** (Math.ceil(Math.log2(largest || 1)) - SCALED_BITS);
}

/** The library has no working limit and misses most cycles, so its pivots are counted here. */
function solveWithin(library: Library, model: LibraryModel, form: StandardForm, allow: MayPivot) {
  const { tableau } = model;
  const pivot = tableau.pivot.bind(tableau);
  const pivotWork = 50 + (form.costs.length * form.rows.length) / 4;
  let pivotsLeft = MOST_PIVOTS * (form.costs.length + form.rows.length);
  tableau.pivot = (row, column) => {
    if (pivotsLeft-- <= 0 || !allow(pivotWork)) throw STOP;
    pivot(row, column);
  };
  try {
    const answer = library.Solve(model);
    // A cycle that it does notice is reported as infeasible.
    return model.messages.some((text) => text.startsWith('Cycle')) ? undefined : answer;
  } catch (error) {
    if (error === STOP) return undefined;
    throw error;
  }
}

/** `stopped` stands for a limit, for cycling, or for an answer that breaks a row. */
export function solveForm(library: Library, form: StandardForm, allow: MayPivot): Outcome {
  const costScale = scaleOf(form.costs);
  const sideScale = scaleOf(form.rows.map(({ least }) => least));
  const columns = form.costs.map((cost): Record<string, number> => ({ cost: cost / costScale }));
  const constraints: Record<string, { min: number }> = {};
  form.rows.forEach(({ terms, least }, row) => {
    constraints[`r${row}`] = { min: least / sideScale };
    for (const [column, value] of terms) columns[column][`r${row}`] = value;
  });
  const variables = Object.fromEntries(columns.map((column, i) => [`x${i}`, column]));
  const options = { presolve: false, exitOnCycles: true };
  const model = { optimize: 'cost', opType: 'min', constraints, variables, options };
  const answer = solveWithin(library, new library.Model(PRECISION).loadJson(model), form, allow);
  if (!answer) return 'stopped';
  if (!answer.feasible) return 'infeasible';
  if (!answer.bounded) return 'unbounded';
  // Columns at 0 are left out of the answer.
  const values = columns.map((_, i) => sideScale * Math.max(0, answer[`x${i}`] ?? 0));
  const slack = TOLERANCE * Math.max(1, sideScale);
  const holds = form.rows.every(({ terms, least }) => sumOf(terms, values) >= least - slack);
  return holds ? values : 'stopped';
}
